// What gpu/look.go gives every colour shader: the fields of look.Look, and a job's data.
// The shader writes one sample of a pixel, in linear light.
#include "data.glsl"
#include "srgb.glsl"

// The colourings, in the order of gpu/look.go.
const int SMOOTH = 0, BANDS = 1, MONO = 2, EDGE = 3, POWER = 4, LOG = 5, HISTOGRAM = 6, DISTANCE = 7, STEPS = 8;

uniform int coloring;
uniform sampler2D table;
uniform vec3 interior, white, paper; // in linear light
uniform uint offset;
uniform float density, exponent;

uniform usampler2D data0, data1;
uniform ivec2 shift; // from the canvas's texels to the data's
layout(location = 0) out vec4 sampleLight;

ivec2 texel() { return ivec2(gl_FragCoord.xy) + shift; }

// The light of the entry nearest to a phase. A cycle is 2^32, so sums wrap as the palette does.
vec3 paletteAt(uint phase) {
    int bits = findMSB(textureSize(table, 0).x);
    return lightOf(texelFetch(table, ivec2((phase + (1u << (31 - bits))) >> (32 - bits), 0), 0).rgb);
}

// The phase of a number of cycles, to 24 bits.
uint wrap(float cycles) {
    precise float scaled = (cycles - floor(cycles)) * 16777216.0;
    return uint(int(scaled)) << 8;
}

// A sample is rounded to 8 bits of sRGB before it joins the others, as cpuref's are.
void emit(vec3 light) { sampleLight = vec4(lightOf(srgbOf(light)), 1.0); }
