// The moves of a perturbed pixel: one step, a rebase, a skip.

uniform real pixelFraction, bailoutSquared;
uniform int pixelExponent, limit;

const int RUNNING = 0, WAITING = 1, TRAPPED = 2, GONE = 3;

// z is entryAt(track, index) + delta. Once the pixel is GONE, delta is all of z.
struct Pixel {
    int fate, n, track, index;
    Wide delta;
    Wide slope; // the derivative of z by the position in pixels
};

Wide pixelSize() { return Wide(complex(2.0 * pixelFraction, 0.0), pixelExponent - 1); }

// z^k, Z^k and (z^k - Z^k) / (z - Z), which is built up with no subtraction.
struct Powers {
    complex z, Z, quotient;
};

Powers takeBit(Powers k, complex z, complex Z, int bit) {
    if (POWER >> bit < 2) return k;
    precise complex both = k.z + k.Z;
    k = Powers(square(k.z), square(k.Z), POWER >> bit < 4 ? both : times(k.quotient, both));
    if ((POWER >> bit & 1) == 0) return k;
    precise complex quotient = times(k.quotient, z) + k.Z;
    return Powers(times(k.z, z), times(k.Z, Z), quotient);
}

complex quotientOf(complex z, complex Z) {
    Powers k = Powers(z, Z, complex(1.0, 0.0));
    return takeBit(takeBit(takeBit(takeBit(k, z, Z, 3), z, Z, 2), z, Z, 1), z, Z, 0).quotient;
}

Wide plusDrift(Wide w, Wide drift) {
    if (JULIA == 1) return wide(w.m, w.e);
    return sum(w, drift);
}

// z and Z are in units of 2^e.
void advance(inout Pixel p, Wide dc, complex z, complex Z, int e) {
#if DISTANCE
    p.slope = plusDrift(Wide(real(POWER) * times(raise(z, POWER - 1), p.slope.m), p.slope.e + (POWER - 1) * e), pixelSize());
#endif
    p.delta = plusDrift(Wide(times(quotientOf(z, Z), p.delta.m), p.delta.e + (POWER - 1) * e), dc);
    p.n += 1;
    p.index += 1;
}

// Takes single steps as far as the next entry where a skip may start.
void walk(inout Pixel p, Wide dc) {
    do {
        Entry entry = entryAt(p.track, p.index);
        Track track = trackOf(p.track);
        int e = max(entry.Z.e, p.delta.e);
        complex Z = inUnits(entry.Z, e), delta = inUnits(p.delta, e);
        precise complex z = Z + delta;

        // By this size delta is about to be as large as z^POWER, so rebasing costs it no digits.
        bool large = norm(z) <= real((POWER - 1) * (POWER - 1)) * norm(delta);
        bool gone = norm(z) * twoTo(2 * e) > bailoutSquared;
#if !DOUBLE
        // Near c = -2 orbits linger just inside a bailout of 2, where rounding z would hide a small delta.
        if (!large) gone = dot(Z + z, delta) * twoTo(2 * e) > -entry.excess;
#endif
        gone = gone && p.n > 0;
        bool atEnd = p.index == track.last;
        if (gone || large || (atEnd && track.end == ESCAPED)) {
            p.delta = wide(z, e);
            p.track = CRITICAL;
            p.index = 0;
            z = p.delta.m;
            Z = complex(0.0);
            e = p.delta.e;
        } else if (atEnd && track.end == LOOPS) {
            p.index = track.loop;
        } else if (atEnd) {
            p.fate = WAITING;
        }
        if (gone || p.n == limit) p.fate = gone ? GONE : TRAPPED;
        if (p.fate != RUNNING) break;
        advance(p, dc, z, Z, e);
    } while ((p.index & (SHORTEST_SKIP - 1)) != 1);
}

// Takes the longest skip, if there is one. No pixel escapes during a skip.
bool leap(inout Pixel p, Wide dc) {
    Skip skip = longestSkip(p.track, p.index, p.delta.e, dc.e);
    if (skip.steps == 0) return false;
    p.delta = apply(skip, p.track, p.delta, dc);
    if (DISTANCE == 1) p.slope = apply(skip, p.track, p.slope, pixelSize());
    p.n += skip.steps;
    p.index += skip.steps;
    return true;
}
