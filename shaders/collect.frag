#version 410 core
// Copies a tile's finished pixels to its job's data. Passes write to two sides
// in turn, and a pixel's data is on the side where it finished.
// variant PLANES 1..2
#include "data.glsl"

uniform ivec2 corner; // of the tile, in the job's data
uniform usampler2D front0, back0;
layout(location = 0) out uvec4 data0;
#if PLANES == 2
uniform usampler2D front1, back1;
layout(location = 1) out uvec4 data1;
#endif

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy) - corner;
    uvec4 front = texelFetch(front0, at, 0), back = texelFetch(back0, at, 0);
    data0 = isFinished(front) ? front : isFinished(back) ? back : uvec4(0u);
#if PLANES == 2
    data1 = isFinished(front) ? texelFetch(front1, at, 0) : texelFetch(back1, at, 0);
#endif
}
