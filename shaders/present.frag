#version 410 core
// Copies finished colours to the window. Without a GPU this runs on the cores that compute,
// for every pixel of every frame. Keep it to one fetch at an unaltered coordinate and a
// product: llvmpipe draws just that with a fixed-point rasteriser, in a third of the time.
// variant FADING 0..1

in vec2 place;
in vec4 opacity;

uniform sampler2D picture;

out vec4 color;

void main() {
#if FADING
    color = texture(picture, place) * opacity;
#else
    color = texture(picture, place);
#endif
}
