// Reference orbits and their skips, as gpu/orbit.go uploads them. The twin of
// internal/deep's Orbit. A Julia set has two tracks, on alternate rows.

const int CRITICAL = 0, START = JULIA;
const int OPEN = 0, ESCAPED = 1, LOOPS = 2; // deep.End
const int SHORTEST_SKIP = 8;
const int ROW_BITS = 13;

struct Track {
    int last, end, loop;
};

uniform Track criticalTrack, startTrack;
uniform int tolerance;
uniform usampler2D entryMantissas, entryExponents; // the exponent, the excess
uniform usampler2D skipAs, skipBs, skipExponents; // AExp, BExp, Reach, ReachC

Track trackOf(int track) {
    if (track == CRITICAL) return criticalTrack;
    return startTrack;
}

uvec4 fetch(usampler2D table, int track, int index) {
    return texelFetch(table, ivec2(index & ((1 << ROW_BITS) - 1), (index >> ROW_BITS << JULIA) + track), 0);
}

struct Entry {
    Wide Z;
    float excess; // |Z|^2 less the bailout's square, worked out in float64
};

Entry entryAt(int track, int index) {
    uvec4 rest = fetch(entryExponents, track, index);
    return Entry(Wide(unpack(fetch(entryMantissas, track, index)), int(rest.x)), uintBitsToFloat(rest.y));
}

struct Skip {
    int steps; // 0 if there is none
    int place, aExponent, bExponent;
};

Skip longestSkip(int track, int index, int deltaExponent, int dcExponent) {
    Skip skip = Skip(0, 0, 0, 0);
    if ((index & (SHORTEST_SKIP - 1)) != 1 || index >= trackOf(track).last) return skip;
    for (int steps = SHORTEST_SKIP; ((index - 1) & (steps - 1)) == 0; steps *= 2) {
        int place = ((index - 1) >> 2) + (steps >> 3) - 1; // deep.SkipIndex
        ivec4 exponents = ivec4(fetch(skipExponents, track, place));
        if (deltaExponent > exponents.z + tolerance || dcExponent > exponents.w + tolerance) break;
        skip = Skip(steps, place, exponents.x, exponents.y);
    }
    return skip;
}

// A * delta + B * dc. A Julia set has no dc.
Wide apply(Skip skip, int track, Wide delta, Wide dc) {
    Wide first = Wide(times(unpack(fetch(skipAs, track, skip.place)), delta.m), skip.aExponent + delta.e);
    if (JULIA == 1) return wide(first.m, first.e);
    return sum(first, Wide(times(unpack(fetch(skipBs, track, skip.place)), dc.m), skip.bExponent + dc.e));
}
