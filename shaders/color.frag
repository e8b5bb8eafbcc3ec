#version 410 core
// Colours one sample of a 2D picture. cpuref/color.go is its twin.
#include "look.glsl"

struct Pixel {
    uint count;
    float fraction, toSet;
};

const ivec2 RIGHT = ivec2(1, 0), DOWN = ivec2(0, 1);

Pixel pixelAt(ivec2 away) {
    uvec4 words = texelFetch(data0, clamp(texel() + away, ivec2(0), textureSize(data0, 0) - 1), 0);
    return Pixel(words.x, uintBitsToFloat(words.y), uintBitsToFloat(words.z));
}

#include "color_phase.glsl"
#include "color_relief.glsl"

bool differs(Pixel here, ivec2 away) { return (pixelAt(away).count == 0u) != (here.count == 0u); }

// Whether the five-point Laplacian of "inside" is other than zero.
bool onEdge(Pixel here) {
    return differs(here, -RIGHT) || differs(here, RIGHT) || differs(here, -DOWN) || differs(here, DOWN);
}

const float INK_WIDTH = 0.75; // in pixels

// Draws all that is within INK_WIDTH of the set in the interior's colour.
vec3 inked(vec3 ground, float toSet) {
    float bare = toSet > 0.0 ? min(toSet / INK_WIDTH, 1.0) : 0.0;
    return mix(interior, ground, bare * bare);
}

vec3 lightOfPixel(Pixel here) {
    if (coloring == EDGE && onEdge(here)) return white;
    if (here.count == 0u) return interior;
    vec3 light = coloring == MONO ? paper : coloring == EDGE ? vec3(0.0) : paletteAt(phase(here.count, here.fraction));
    if (coloring == DISTANCE) light = inked(light, here.toSet);
    if (slope != 0.0) light = shaded(light, here);
    return light;
}

void main() {
    if (!isFinished(texelFetch(data0, texel(), 0))) discard;
    emit(lightOfPixel(pixelAt(ivec2(0))));
}
