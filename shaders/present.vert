#version 410 core
// Places a piece of a texture in the window. Positions are in pixels from the top left.

layout(location = 0) in vec2 position;
layout(location = 1) in vec3 source; // texel and opacity

uniform vec2 viewSize;
uniform vec2 pictureSize;

out vec2 place;
out float opacity;

void main() {
    place = source.xy / pictureSize;
    opacity = source.z;
    gl_Position = vec4(vec2(2.0, -2.0) * position / viewSize + vec2(-1.0, 1.0), 0.0, 1.0);
}
