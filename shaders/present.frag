#version 410 core
// Copies finished colours to the window. Without a GPU this runs on the cores that compute,
// for every pixel of every frame. Keep it to one fetch at an unaltered coordinate and a
// product: llvmpipe draws just that with a fixed-point rasteriser, in a third of the time.
// That rasteriser blends a shade inexactly, so the axes and the panel are kept from it.
// variant KIND 0..2

in vec2 place;
in vec4 opacity;

uniform sampler2D picture;

out vec4 color;

void main() {
#if KIND == 0 // opaque
    color = texture(picture, place);
#elif KIND == 1 // fading
    color = texture(picture, place) * opacity;
#else // overlay
    color = texelFetch(picture, ivec2(place * vec2(textureSize(picture, 0))), 0);
#endif
}
