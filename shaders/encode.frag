#version 410 core
// Turns sums of samples in linear light into sRGB. A pixel with no sample is transparent.
#include "srgb.glsl"

uniform sampler2D sums; // alpha counts the samples
layout(location = 0) out vec4 color;

void main() {
    vec4 sum = texelFetch(sums, ivec2(gl_FragCoord.xy), 0);
    color = vec4(srgbOf(sum.rgb / max(sum.a, 1.0)), min(sum.a, 1.0));
}
