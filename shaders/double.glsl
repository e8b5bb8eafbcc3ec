// Complex numbers in float64, and their way into and out of integer textures.
#define real double
#define complex dvec2

uvec4 pack(dvec2 z) { return uvec4(unpackDouble2x32(z.x), unpackDouble2x32(z.y)); }
dvec2 unpack(uvec4 words) { return dvec2(packDouble2x32(words.xy), packDouble2x32(words.zw)); }

// The exponent of a normal number, with a mantissa from 1 to 2. It is 1024 for infinity and NaN.
int exponentOf(double x) { return int(unpackDouble2x32(x).y >> 20 & 0x7ffu) - 1023; }
const int SUBNORMAL = -1023; // the exponent of 0

// 0 where it would be subnormal.
double twoTo(int exponent) { return packDouble2x32(uvec2(0u, uint(clamp(exponent, -1023, 1023) + 1023) << 20)); }

uint topHalf(double x) { return unpackDouble2x32(x).y; }
