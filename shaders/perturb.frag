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
#include "perturb_interior.glsl"
#include "orbit.glsl"

// A pixel's offset from the reference is (place.x * right + place.y * down + offset) * 2^pixelExponent,
// where place is its distance from anchor, plus corner.
uniform ivec2 anchor;
uniform complex corner, right, down, offset;
uniform real pixelFraction, bailoutSquared;
uniform int pixelExponent, limit;
uniform vec2 roughReference;

uniform usampler2D state0, state1, state2, state3;
layout(location = 0) out uvec4 next0; // count, index and track, delta.e, mark
layout(location = 1) out uvec4 next1; // delta.m
layout(location = 2) out uvec4 next2; // contraction, derivative.e
layout(location = 3) out uvec4 next3; // derivative.m

const int RUNNING = 0, WAITING = 1, TRAPPED = 2, GONE = 3;

// The state after count steps: z is entryAt(track, index).z + delta. Once the pixel is GONE, delta is all of z.
struct Pixel {
    int fate, track, index, count;
    Wide delta, dc;
    Wide derivative; // of z by the position in pixels
    Contraction contraction;
};

Wide pixelSize() { return Wide(complex(2.0 * pixelFraction, 0.0), pixelExponent - 1); }

#include "perturb_step.glsl"

Pixel start() {
    precise complex place = complex(pixel() - anchor) + corner;
    precise complex m = place.x * right + (place.y * down + offset);
    Wide own = wide(m, pixelExponent);
    if (JULIA == 1) return Pixel(RUNNING, START, 0, 0, own, ZERO, pixelSize(), NO_CONTRACTION);
    return Pixel(RUNNING, START, 0, 0, ZERO, own, ZERO, NO_CONTRACTION);
}

void resume(inout Pixel p) {
    ivec4 place = ivec4(load(state0));
    uvec4 rest = load(state2);
    p.count = place.x;
    p.index = place.y >> 1;
    p.track = place.y & JULIA;
    p.delta = Wide(unpack(load(state1)), place.z);
    p.contraction = Contraction(uintBitsToFloat(rest.x), uintBitsToFloat(rest.y));
    if (DISTANCE == 1) p.derivative = Wide(unpack(load(state3)), int(rest.z));
}

void suspend(Pixel p) {
    next0 = uvec4(uvec3(ivec3(p.count, p.index << 1 | p.track, p.delta.e)), p.fate == WAITING ? STALLED : 0u);
    next1 = pack(p.delta.m);
    next2 = uvec4(floatBitsToUint(vec2(p.contraction.flattest, p.contraction.others)), uint(p.derivative.e), 0u);
    next3 = pack(p.derivative.m);
}

// The margin covers the rounding of c to float32, so long as dc is not huge.
bool wellInCardioidOrDisc(Wide dc) {
    const float MARGIN = 1e-5;
    vec2 c = roughReference + vec2(inUnits(dc, 0));
    float x = c.x - 0.25, q = x * x + c.y * c.y;
    return dc.e < 2 && (q * (q + x) < 0.25 * c.y * c.y - MARGIN || distance(c, vec2(-1.0, 0.0)) < 0.25 - MARGIN);
}

void main() {
    Pixel p = start();
    if (!firstPass) resume(p);
    else if (JULIA == 0 && POWER == 2 && wellInCardioidOrDisc(p.dc)) p.fate = TRAPPED;

    // Each move is charged about what it costs in plain steps, and SHORTEST_SKIP at least.
    for (int left = steps; left > 0 && p.fate == RUNNING;) {
        if (p.count > limit || provesInterior(p.contraction, p.count)) {
            p.fate = TRAPPED;
        } else if (skip(p)) {
            left -= SHORTEST_SKIP;
        } else {
            if (!plainSteps(p)) rescaledSteps(p);
            left -= PLAIN_RUN;
        }
    }

    suspend(p);
    if (p.fate == TRAPPED) next0 = INSIDE;
    if (p.fate == GONE) next0 = outside(p.count, p.delta.m, p.delta.e, p.derivative.m, p.derivative.e, bailoutSquared);
}
