#version 410 core
// Lets through the pixels that bear a mark, to be counted, or masked in the depth buffer.

uniform usampler2D state0;
uniform uint mark;

void main() {
    if (texelFetch(state0, ivec2(gl_FragCoord.xy), 0).w != mark) discard;
}
