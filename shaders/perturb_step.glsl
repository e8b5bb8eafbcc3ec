// The twin of cpuref/perturb_step.go: the moves of a perturbed pixel.

// z^k, ref^k and (z^k - ref^k) / (z - ref).
struct Powers {
    complex z, ref, secant;
};

Powers takeBit(Powers k, complex z, complex ref, int bit) {
    if (POWER >> bit < 2) return k;
    precise complex both = k.z + k.ref;
    k = Powers(square(k.z), square(k.ref), POWER >> bit < 4 ? both : times(k.secant, both));
    if ((POWER >> bit & 1) == 0) return k;
    precise complex factor = times(k.secant, z) + k.ref;
    return Powers(times(k.z, z), times(k.ref, ref), factor);
}

// (z^POWER - ref^POWER) / (z - ref) without the cancellation.
complex secant(complex z, complex ref) {
    Powers k = Powers(z, ref, complex(1.0, 0.0));
    return takeBit(takeBit(takeBit(takeBit(k, z, ref, 3), z, ref, 2), z, ref, 1), z, ref, 0).secant;
}

// Takes the longest skip that is accurate for the pixel, if there is one. No pixel escapes during it.
bool skip(inout Pixel p) {
    Skip longest = longestSkip(p.track, p.index, p.delta.e, p.dc.e);
    if (longest.steps == 0) return false;
    p.delta = apply(longest, p.delta, p.dc);
    if (DISTANCE == 1) p.derivative = apply(longest, p.derivative, pixelSize());
    add(p.contraction, contractionOf(longest));
    p.index += longest.steps;
    p.count += longest.steps;
    return true;
}

// The pixel's z and its two parts, in units of the larger part: 2^unit.
struct Parts {
    complex z, ref, delta;
    int unit;
};

Parts partsOf(Wide ref, Wide delta) {
    int unit = max(ref.e, delta.e);
    precise complex z = inUnits(ref, unit) + inUnits(delta, unit);
    return Parts(z, inUnits(ref, unit), inUnits(delta, unit), unit);
}

// Takes the derivative one step on from z * 2^unit.
void differentiate(inout Pixel p, complex z, int unit) {
#if DISTANCE
    complex slope = real(POWER) * raise(z, POWER - 1);
    p.derivative = plusDrift(Wide(times(slope, p.derivative.m), p.derivative.e + (POWER - 1) * unit), pixelSize());
#endif
}

void rescaledStep(inout Pixel p, Parts at) {
    p.delta = plusDrift(Wide(times(secant(at.z, at.ref), p.delta.m), p.delta.e + (POWER - 1) * at.unit), p.dc);
    differentiate(p, at.z, at.unit);
    // The Mandelbrot set's first step, from 0, would stay the flattest for ever.
    if (p.count > 0) add(p.contraction, contractionAt(at.z, at.unit));
    p.index += 1;
    p.count += 1;
}

// From this size on, delta is about to be as large as z itself, so a rebase costs it no digits.
bool deltaIsLarge(Parts at) { return norm(at.z) <= real((POWER - 1) * (POWER - 1)) * norm(at.delta); }

bool escaped(Parts at, Entry entry) {
#if !DOUBLE
    // Near c = -2 orbits linger on a bailout of 2, where rounding z to float32 would hide delta.
    if (!deltaIsLarge(at)) return dot(at.ref + at.z, at.delta) * twoTo(2 * at.unit) > entry.room;
#endif
    return norm(at.z) * twoTo(2 * at.unit) > bailoutSquared;
}

void rebase(inout Pixel p, inout Parts at) {
    p.track = CRITICAL;
    p.index = 0;
    p.delta = wide(at.z, at.unit);
    at = Parts(p.delta.m, complex(0.0), p.delta.m, p.delta.e);
}

// Takes steps at any size, as far as the next entry where a skip may start. Only these end in an escape.
void rescaledSteps(inout Pixel p) {
    do {
        Entry entry = entryAt(p.track, p.index);
        Parts at = partsOf(entry.z, p.delta);
        bool gone = p.count > 0 && escaped(at, entry);
        Track track = trackOf(p.track);
        bool atEnd = p.index == track.last;

        if (gone || deltaIsLarge(at) || (atEnd && track.end == ESCAPED)) rebase(p, at);
        else if (atEnd && track.end == LOOPS) p.index = track.loop;
        else if (atEnd) p.fate = WAITING;

        if (gone || p.count == limit) p.fate = gone ? GONE : TRAPPED;
        if (p.fate != RUNNING) break;
        rescaledStep(p, at);
    } while ((p.index & (SHORTEST_SKIP - 1)) != 1);
}

const int PLAIN_RUN = POWER == 2 ? 32 : 16;
// The least delta, and the least derivative of a step, whose product and squares are far from underflow.
const int PLAIN_EXPONENT = DOUBLE == 1 ? -400 : -50, FLATTEST_EXPONENT = -50;

// Takes steps in plain floats until the pixel needs anything else, and says whether it took any.
// They round as rescaled steps do, in a quarter of the time.
bool plainSteps(inout Pixel p) {
    if (p.delta.e < PLAIN_EXPONENT || p.delta.e > 2) return false;
    const float HALF = float(POWER - 1) / 2.0, GAIN = pow(float(POWER), 1.0 / HALF); // (|z|^2 * GAIN)^HALF is a step's derivative
    real leastNorm = twoTo(2 * FLATTEST_EXPONENT / (POWER - 1)), greatestNorm = min(0.99 * bailoutSquared, 16.0);
    complex delta = inUnits(p.delta, 0), dc = inUnits(p.dc, 0);
    float product = 1.0, least = 1.0;
    int first = p.count, last = min(first + PLAIN_RUN, limit);
    while (p.count < last) {
        complex ref = inUnits(entryAt(p.track, p.index).z, 0);
        precise complex z = ref + delta;
        real size = norm(z), deltaSize = norm(delta);
        bool maySkip = (p.index & (SHORTEST_SKIP - 1)) == 1 && p.count > first && deltaSize < twoTo(2 * tolerance + 8);
        if (maySkip || size > greatestNorm || size < leastNorm || deltaSize < twoTo(2 * PLAIN_EXPONENT)
            || product < 1e-7 || product > 1e30 || p.index == trackOf(p.track).last) break;
        if (deltaIsLarge(Parts(z, ref, delta, 0))) {
            p.track = CRITICAL;
            p.index = 0;
            delta = z;
            ref = complex(0.0);
        }
        precise complex next = times(secant(z, ref), delta) + dc;
        delta = next;
        differentiate(p, z, 0);
        product *= float(size) * GAIN;
        least = min(least, float(size) * GAIN);
        p.index += 1;
        p.count += 1;
    }
    p.delta = wide(delta, 0);
    add(p.contraction, Contraction(HALF * log2(least), HALF * (log2(product) - log2(least))));
    return p.count > first;
}
