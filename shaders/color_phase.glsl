// The twin of cpuref/color_phase.go. It avoids the driver's log2 and exp2, so
// that both sides pick the same entry of a palette that has hard edges.

uniform bool even;
uniform uint start, stepHigh, stepLow;
uniform int originCount;
uniform float originFraction, taper, cycles;
uniform float knots[65];
uniform int lastKnot;

// Where x lies among the rising knots, from 0 at the first to the index of the last.
float rank(float x) {
    int low = 0, high = lastKnot;
    if (x <= knots[low]) return 0.0;
    if (x >= knots[high]) return float(high);
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (knots[middle] <= x) low = middle; else high = middle;
    }
    precise float place = float(low) + (x - knots[low]) / (knots[high] - knots[low]);
    return place;
}

// log2(1 + m) on [0, 1], within 2.4e-6 of its size.
float log2Series(float m) {
    precise float sum = ((((((0.0173976854 * m - 0.0866698433) * m + 0.204850155) * m - 0.333567209) * m
        + 0.476338927) * m - 0.721041188) * m + 1.44269147) * m;
    return sum;
}

// 2^m - 1 on [0, 1], within 1.1e-6.
float exp2Series(float m) {
    precise float sum = ((((0.00184173802 * m + 0.00909298017) * m + 0.0557232711) * m + 0.240194036) * m + 0.693147974) * m;
    return sum;
}

int octave(float x) { return (floatBitsToInt(x) >> 23) - 127; }
float twoTo(int whole) { return intBitsToFloat((whole + 127) << 23); }

float log2OnePlus(float x) {
    precise float sum = 1.0 + x;
    float scale = twoTo(-octave(sum));
    precise float result = float(octave(sum)) + log2Series(x * scale + (scale - 1.0));
    return result;
}

float seriesLog2(float x) {
    x = max(x, 1e-30);
    precise float result = float(octave(x)) + log2Series(x * twoTo(-octave(x)) - 1.0);
    return result;
}

float seriesExp2(float x) {
    x = clamp(x, -40.0, 40.0);
    precise float result = (1.0 + exp2Series(x - floor(x))) * twoTo(int(floor(x)));
    return result;
}

// Places an escaped pixel in the palette.
uint phase(uint count, float fraction) {
    if (coloring == BANDS) fraction = 0.0;
    if (even) {
        uint carry, unused;
        umulExtended(count, stepLow, carry, unused);
        precise float back = fraction * density;
        return start + count * stepHigh + carry - wrap(back);
    }
    precise float above = float(int(count) - originCount) - (fraction + originFraction);
    precise float t = above * density, curve;
    if (coloring == HISTOGRAM) curve = rank(above);
    else if (coloring == POWER) curve = seriesExp2(seriesLog2(abs(t)) * exponent);
    else curve = log2OnePlus(coloring == LOG ? abs(t) : abs(t) * taper);
    precise float turned = curve * cycles;
    return offset + wrap(t < 0.0 && coloring != HISTOGRAM ? -turned : turned);
}
