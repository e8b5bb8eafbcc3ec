// The twin of cpuref/perturb_interior.go, which gives the reasons.

// The binary logarithm of the derivative of a pixel's latest steps, since it was
// last above 1. The flattest step is kept apart, as its size could swamp a float32 sum.
struct Contraction {
    float flattest, others;
};

const Contraction NO_CONTRACTION = Contraction(0.0, 0.0);

// How many halvings below 1/n^2 a derivative has to fall.
const int CONTRACTION_MARGIN = 12;

void add(inout Contraction c, Contraction next) {
    c = Contraction(min(c.flattest, next.flattest), c.others + next.others + max(c.flattest, next.flattest));
    if (c.flattest + c.others > 0.0) c = NO_CONTRACTION;
}

bool provesInterior(Contraction c, int count) {
    return -c.others > float(CONTRACTION_MARGIN + 2 * (findMSB(count) + 1));
}

// The contraction of one step from z * 2^e.
Contraction contractionAt(complex z, int e) {
    float log2Z = 0.5 * log2(max(float(norm(z)), 1e-30)) + float(e);
    return Contraction(log2(float(POWER)) + float(POWER - 1) * log2Z, 0.0);
}
