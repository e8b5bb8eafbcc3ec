#version 410 core
// Copies finished colours to the window. Without a GPU this runs on the cores
// that compute, for every pixel of every frame, so it makes one fetch and no more.

in vec3 sampled; // texel and opacity

uniform sampler2D picture;
uniform vec2 texelSize;
uniform vec4 limits; // the least and greatest texel centres that may be read

out vec4 color;

void main() {
    color = texture(picture, clamp(sampled.xy, limits.xy, limits.zw) * texelSize) * sampled.z;
}
