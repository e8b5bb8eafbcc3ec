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

void rescaledStep(inout Pixel p, Parts at) {
    int raised = (POWER - 1) * at.unit;
    p.delta = plusDrift(Wide(times(secant(at.z, at.ref), p.delta.m), p.delta.e + raised), p.dc);
#if DISTANCE
    complex slope = real(POWER) * raise(at.z, POWER - 1);
    p.derivative = plusDrift(Wide(times(slope, p.derivative.m), p.derivative.e + raised), pixelSize());
#endif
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

// Takes single steps as far as the next entry where a skip may start.
void walk(inout Pixel p) {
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
