// Complex numbers in float32, with the same names as double.glsl.
#define real float
#define complex vec2

uvec4 pack(vec2 z) { return uvec4(floatBitsToUint(z), 0u, 0u); }
vec2 unpack(uvec4 words) { return uintBitsToFloat(words.xy); }

// The exponent of a normal number, with a mantissa from 1 to 2.
int exponentOf(float x) { return (floatBitsToInt(x) >> 23 & 0xff) - 127; }
const int SUBNORMAL = -127; // the exponent of 0

// 0 where it would be subnormal.
float twoTo(int exponent) { return intBitsToFloat((clamp(exponent, -127, 127) + 127) << 23); }

// The top half of a float64 of the same positive value.
uint topHalf(float x) { return (floatBitsToUint(x) >> 3) + ((1023u - 127u) << 20); }
