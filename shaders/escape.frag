#version 410 core
// The escape-time loop in float64. cpuref/escape.go is its twin: without
// SHORTCUTS the two round every operation alike, and agree in every pixel.
// variant POWER 2..16
// variant JULIA 0..1
// variant DISTANCE 0..1
// variant SHORTCUTS 0..1
#include "pass.glsl"
#include "double.glsl"
#include "complex.glsl"
#include "result.glsl"

uniform dvec2 centre, right, down, corner; // scenes.Grid
uniform dvec2 juliaConstant;
uniform double pixelSize, bailoutSquared, cycleTolerance;
uniform int limit;

uniform usampler2D state0, state1, state2, state3;
layout(location = 0) out uvec4 next0; // n
layout(location = 1) out uvec4 next1; // z
layout(location = 2) out uvec4 next2; // landmark
layout(location = 3) out uvec4 next3; // derivative

struct Orbit {
    int n;
    dvec2 z;
    dvec2 derivative; // of z by the position in pixels
};

dvec2 pointOfPixel() {
    precise dvec2 place = dvec2(pixel()) + corner;
    precise dvec2 point = place.x * right + (place.y * down + centre);
    return point;
}

void advance(inout Orbit orbit, dvec2 c) {
#if DISTANCE
    orbit.derivative = double(POWER) * times(raise(orbit.z, POWER - 1), orbit.derivative);
    if (JULIA == 0) orbit.derivative.x += pixelSize;
#endif
    precise dvec2 z = raise(orbit.z, POWER) + c;
    orbit.z = z;
    orbit.n += 1;
}

// Iterates for some rounds, and says whether z escaped. z itself stays finite,
// as (2^50)^16 is; where its norm overflows, infinity compares as it should.
bool escape(inout Orbit orbit, dvec2 c, int rounds) {
    int last = orbit.n + min(rounds, limit - orbit.n);
    while (orbit.n < last) {
        advance(orbit, c);
        if (norm(orbit.z) > bailoutSquared) return true;
    }
    return false;
}

#if SHORTCUTS
#include "shortcuts.glsl"
#endif

uvec4 dataOf(Orbit orbit) {
    // A derivative that overflowed belongs to a pixel at no distance from the set.
    bool finite = max(exponentOf(orbit.derivative.x), exponentOf(orbit.derivative.y)) < 1023;
    dvec2 derivative = finite ? orbit.derivative : dvec2(twoTo(1022));
    return outside(orbit.n, orbit.z, 0, derivative, 0, bailoutSquared);
}

void main() {
    dvec2 point = pointOfPixel();
    dvec2 c = JULIA == 1 ? juliaConstant : point;
    Orbit orbit = JULIA == 1 ? Orbit(0, point, dvec2(pixelSize, 0.0)) : Orbit(0, dvec2(0.0), dvec2(0.0));
    dvec2 landmark = orbit.z;
    if (!firstPass) {
        orbit.n = int(load(state0).x);
        orbit.z = unpack(load(state1));
        if (SHORTCUTS == 1) landmark = unpack(load(state2));
        if (DISTANCE == 1) orbit.derivative = unpack(load(state3));
    }

#if SHORTCUTS
    bool escaped = escapeQuickly(orbit, c, landmark);
#else
    bool escaped = escape(orbit, c, steps);
#endif

    next0 = escaped ? dataOf(orbit) : orbit.n == limit ? INSIDE : uvec4(uint(orbit.n), 0u, 0u, 0u);
    next1 = pack(orbit.z);
    next2 = pack(landmark);
    next3 = pack(orbit.derivative);
}
