// The savings of escape.frag. A pixel found to be inside jumps to the iteration limit.

// Escape is tested once in a stride, and the stride in which it happened is replayed.
const int STRIDE = 8;

bool inCardioidOrDisc(dvec2 c) {
    double x = c.x - 0.25, q = norm(dvec2(x, c.y));
    return q * (q + x) < 0.25 * c.y * c.y || norm(dvec2(c.x + 1.0, c.y)) < 0.0625;
}

// NaN is told by its bits, because drivers may assume that a comparison never meets one.
bool bounded(dvec2 z) {
    double size = norm(z);
    return size <= bailoutSquared && exponentOf(size) < 1024;
}

// An orbit that comes back to its landmark is in a cycle. The landmark moves up
// after 1, 2, 4... strides (Brent's method), so a cycle of any length is found.
bool escapeQuickly(inout Orbit orbit, dvec2 c, inout dvec2 landmark) {
    bool inside = JULIA == 0 && POWER == 2 && firstPass && inCardioidOrDisc(c);
    bool replay = false;
    for (int left = inside ? 0 : steps; left > 0; left -= STRIDE) {
        Orbit ahead = orbit;
        advance(ahead, c); advance(ahead, c); advance(ahead, c); advance(ahead, c);
        advance(ahead, c); advance(ahead, c); advance(ahead, c); advance(ahead, c);
        replay = ahead.n > limit || !bounded(ahead.z);
        inside = !replay && largerPart(ahead.z - landmark) < cycleTolerance;
        if (replay || inside) break;
        orbit = ahead;
        if ((orbit.n & (orbit.n - 1)) == 0) landmark = orbit.z;
    }
    if (inside) orbit.n = limit;
    return escape(orbit, c, replay ? STRIDE : 0);
}
