// The data of a finished 2D pixel. The smooth fraction is the twin of cpuref/fraction.go,
// to the bit where division is exact, so that a palette's hard edges fall on the same pixels.

const uvec4 INSIDE = uvec4(0u, 0u, 0u, FINISHED);

// |z * 2^exponent|^2 as the top half of a float64, whose sign bit serves as one more bit of exponent.
uint normCode(complex z, int exponent) {
    int own = exponentOf(largerPart(z));
    return topHalf(norm(z * twoTo(-own))) + uint(2 * (own + exponent) << 20);
}

// The logarithm of a positive float of any layout, by four terms of 2 atanh((m - 1) / (m + 1)).
float log2Code(uint code, int mantissaBits, int bias) {
    const uint ONE = 0x3f800000u, ROOT_HALF = 0x3f350500u;
    code += (ONE - ROOT_HALF) >> (23 - mantissaBits);
    float mantissa = uintBitsToFloat((code << (32 - mantissaBits) >> 9) + ROOT_HALF);
    precise float t = (mantissa - 1.0) / (mantissa + 1.0);
    precise float s = t * t;
    precise float result = (((0.412198583 * s + 0.577078016) * s + 0.961796694) * s + 2.88539008) * t
        + float(int(code >> mantissaBits) - bias);
    return result;
}

float log2Norm(uint code) { return log2Code(code, 20, 1023); }
float log2Float(float x) { return log2Code(floatBitsToUint(x), 23, 127); }

// z and its derivative by the position in pixels each come with an exponent.
uvec4 outside(int count, complex z, int zExponent, complex derivative, int derivativeExponent, real bailoutSquared) {
    const float LN2 = 0.693147181;
    precise float perLogBailout = 1.0 / log2Norm(topHalf(bailoutSquared)), perLogPower = 1.0 / log2Float(float(POWER));
    float logNorm = log2Norm(normCode(z, zExponent));
    precise float fraction = log2Float(logNorm * perLogBailout) * perLogPower;
    float pixels = 0.0;
#if DISTANCE
    int own = exponentOf(largerPart(z)), other = exponentOf(largerPart(derivative));
    float ratio = length(vec2(z * twoTo(-own))) / max(length(vec2(derivative * twoTo(-other))), 1e-3);
    int scale = clamp(own + zExponent - other - derivativeExponent, -120, 100);
    pixels = ldexp(0.5 * LN2 * logNorm * ratio, scale);
#endif
    return uvec4(uint(count), floatBitsToUint(fraction), floatBitsToUint(pixels), FINISHED);
}
