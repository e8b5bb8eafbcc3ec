// The distance estimate. cpuref/bulb_orbit.go is its twin, and gives the reasons.

// bulb.Shape. The levels are counted back from the iteration limit, and the last is 0.
uniform float power, escape;
uniform float levels[40];
uniform int limit;

#if WHOLE_POWER >= 2
struct Raised {
    vec2 polar, azimuth; // (z + i rho)^k, and the direction of (x + iy)^k
    float lower;         // r^(k-1)
};

// Squares, and multiplies by the first power where the whole power has the bit set.
void takeBit(inout Raised p, Raised first, float r, int bit) {
    precise float lower = p.lower * p.lower * r, higher = lower * r;
    p = Raised(complexSquare(p.polar), complexSquare(p.azimuth), lower);
    if ((WHOLE_POWER & bit) != 0) {
        p = Raised(complexProduct(p.polar, first.polar), complexProduct(p.azimuth, first.azimuth), higher);
    }
}

// Returns v^n and r^(n-1), with no trigonometry. There is no loop, since llvmpipe counts every round.
vec4 raise(vec3 v, float r2) {
    precise float r = sqrt(r2), rho = sqrt(v.x * v.x + v.y * v.y + TINY);
    precise vec2 direction = v.xy * (1.0 / rho);
    Raised first = Raised(vec2(v.z, rho), direction, 1.0), p = first;
    if (WHOLE_POWER >= 16) takeBit(p, first, r, 8);
    if (WHOLE_POWER >= 8) takeBit(p, first, r, 4);
    if (WHOLE_POWER >= 4) takeBit(p, first, r, 2);
    takeBit(p, first, r, 1);
    precise vec4 raised = vec4(p.polar.y * p.azimuth, p.polar.x, p.lower);
    return raised;
}
#else
// Returns v^n and r^(n-1).
vec4 raise(vec3 v, float r2) {
    precise float rho = sqrt(v.x * v.x + v.y * v.y);
    precise vec2 turns = vec2(turnsOf(v.z, rho), turnsOf(v.x, v.y)) * power;
    precise float logLower = binaryLog(r2 + TINY) * mad(power, 0.5, -0.5);
    float lower = binaryExp(logLower);
    precise vec2 polar = onCircle(turns.x) * (lower * sqrt(r2));
    precise vec4 raised = vec4(polar.y * onCircle(turns.y), polar.x, lower);
    return raised;
}
#endif

// Returns the distance from c to the shape, or 0 inside, and the least r^2 of the orbit.
vec2 estimate(vec3 c) {
    const float GREATEST_DERIVATIVE = 1e24, QUARTER_LN2 = 0.17328679513998632;
    precise vec3 v = c;
    precise float dr = 1.0, r2 = dot3(c, c), trap = r2;
    int left = limit;
    for (; left > 0 && r2 <= escape; left--) {
        vec4 raised = raise(v, r2);
        v = raised.xyz + c;
        dr = min(raised.w * power * dr + 1.0, GREATEST_DERIVATIVE);
        r2 = dot3(v, v);
        trap = min(trap, r2);
    }
    precise float above = max(binaryLog(r2 + TINY) - levels[min(left, levels.length() - 1)], 0.0);
    precise float away = above * QUARTER_LN2 * sqrt(r2) / dr;
    return vec2(away, trap);
}
