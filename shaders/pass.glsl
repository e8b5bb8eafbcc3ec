// What gpu/workspace.go gives every kernel. A pass reads a pixel's state from
// the samplers state0, state1... and writes it to the outputs of those numbers.
// It never sees a finished pixel. No result may depend on how the steps are split into passes.
#include "data.glsl"

uniform ivec2 origin;   // the picture's column and row at texel (0, 0)
uniform bool firstPass; // there is no state yet
uniform int steps;      // how many steps to take at most

ivec2 texel() { return ivec2(gl_FragCoord.xy); }
ivec2 pixel() { return origin + texel(); }
uvec4 load(usampler2D state) { return texelFetch(state, texel(), 0); }
