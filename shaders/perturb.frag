#version 410 core
// Iterates each pixel's difference from a reference orbit, with rebasing and
// skips. cpuref/perturb.go is its twin. Every number has an exponent of its own,
// so the same text serves float32 and float64 at any depth.
// variant POWER 2..16
// variant JULIA 0..1
// variant DISTANCE 0..1
// variant DOUBLE 0..1
#include "pass.glsl"
#if DOUBLE
#include "double.glsl"
#else
#include "single.glsl"
#endif
#include "complex.glsl"
#include "result.glsl"
#include "wide.glsl"
#include "orbit.glsl"
#include "perturb_step.glsl"

// A pixel's offset from the reference is (place.x * right + place.y * down + offset) * 2^pixelExponent,
// where place is its distance from anchor, plus corner.
uniform ivec2 anchor;
uniform complex corner, right, down, offset;
uniform int cycleExponent;
uniform vec2 roughReference;

uniform usampler2D state0, state1, state2, state3, state4;
layout(location = 0) out uvec4 next0; // n, position, delta.e, mark
layout(location = 1) out uvec4 next1; // delta.m
layout(location = 2) out uvec4 next2; // the landmark's n, position and delta.e; slope.e
layout(location = 3) out uvec4 next3; // the landmark's delta.m
layout(location = 4) out uvec4 next4; // slope.m

// An earlier state of the pixel.
struct Landmark {
    int n, position;
    Wide delta;
};

int positionOf(Pixel p) { return p.index << 1 | p.track; }

Wide offsetOfPixel() {
    precise complex place = complex(pixel() - anchor) + corner;
    precise complex m = place.x * right + (place.y * down + offset);
    return wide(m, pixelExponent);
}

// The margin covers the rounding of c to float32.
bool wellInCardioidOrDisc(Wide dc) {
    vec2 c = roughReference + vec2(inUnits(dc, 0));
    float x = c.x - 0.25, q = x * x + c.y * c.y;
    return dc.e < 3 && q < 2.0 && (q * (q + x) < 0.25 * c.y * c.y - 1e-5 || distance(c, vec2(-1.0, 0.0)) < 0.25 - 1e-5);
}

// A pixel that comes back to its landmark is in a cycle. The landmark moves up
// whenever n has doubled (Brent's method), so a cycle of any length is found.
bool inCycle(Pixel p, inout Landmark landmark) {
    bool back = p.n > landmark.n && positionOf(p) == landmark.position && p.delta.e == landmark.delta.e
        && largerPart(p.delta.m - landmark.delta.m) <= twoTo(cycleExponent - p.delta.e);
    if (p.n >> 1 >= landmark.n) landmark = Landmark(p.n, positionOf(p), p.delta);
    return back;
}

void resume(inout Pixel p, inout Landmark landmark) {
    ivec4 own = ivec4(load(state0)), other = ivec4(load(state2));
    p.n = own.x;
    p.index = own.y >> 1;
    p.track = own.y & JULIA;
    p.delta = Wide(unpack(load(state1)), own.z);
    landmark = Landmark(other.x, other.y, Wide(unpack(load(state3)), other.z));
    if (DISTANCE == 1) p.slope = Wide(unpack(load(state4)), other.w);
}

void main() {
    Wide dc = offsetOfPixel();
    Pixel p = Pixel(RUNNING, 0, START, 0, ZERO, ZERO);
    if (JULIA == 1) {
        p.delta = dc;
        p.slope = pixelSize();
        dc = ZERO;
    }
    Landmark landmark = Landmark(0, -1, ZERO);
    if (!firstPass) resume(p, landmark);
    else if (JULIA == 0 && POWER == 2 && wellInCardioidOrDisc(dc)) p.fate = TRAPPED;

    for (int left = steps; left > 0 && p.fate == RUNNING; left -= SHORTEST_SKIP) {
        if (p.n > limit || inCycle(p, landmark)) p.fate = TRAPPED;
        else if (!leap(p, dc)) walk(p, dc);
    }

    next0 = uvec4(ivec4(p.n, positionOf(p), p.delta.e, 0));
    if (p.fate == WAITING) next0.w = STALLED;
    if (p.fate == TRAPPED) next0 = INSIDE;
    if (p.fate == GONE) next0 = outside(p.n, logarithmOf(p.delta.m, p.delta.e), logarithmOf(p.slope.m, p.slope.e));
    next1 = pack(p.delta.m);
    next2 = uvec4(ivec4(landmark.n, landmark.position, landmark.delta.e, p.slope.e));
    next3 = pack(landmark.delta.m);
    next4 = pack(p.slope.m);
}
