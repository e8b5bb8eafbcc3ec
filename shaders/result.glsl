// The data of a finished 2D pixel.

uniform float log2Bailout;

const uvec4 INSIDE = uvec4(0u, 0u, 0u, FINISHED);

// slope is the derivative of z by the position in pixels.
uvec4 outside(int count, Logarithm z, Logarithm slope) {
    const float LN2 = 0.6931471805599453;
    float log2Z = float(z.whole) + z.rest;
    float fraction = log2(log2Z / log2Bailout) / log2(float(POWER));
    float pixels = 0.0;
#if DISTANCE
    pixels = LN2 * log2Z * exp2(clamp(float(z.whole - slope.whole) + (z.rest - slope.rest), -126.0, 110.0));
#endif
    return uvec4(uint(count), floatBitsToUint(fraction), floatBitsToUint(pixels), FINISHED);
}
