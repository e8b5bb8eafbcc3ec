#version 410 core
// Lets finished pixels through to the depth buffer, which keeps later passes off them.
#include "data.glsl"

uniform usampler2D state0;

void main() {
    if (!isFinished(texelFetch(state0, ivec2(gl_FragCoord.xy), 0))) discard;
}
