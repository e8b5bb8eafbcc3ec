package cpuref

import "github.com/mandelscope/mandelscope/internal/deep"

// linearMap stands for steps over which delta ← a·delta + b·dc.
type linearMap struct{ a, b deep.Wide }

const (
	// glideMoves bounds the work between two looks at the context.
	glideMoves = 1024
	// linearExponent is the largest delta for which a glide takes a single step: too small to decide an escape.
	linearExponent = -100
)

// glide joins up skips, and single steps that are as good as linear, for as long as
// the party's largest delta allows, and only then moves its walkers. shortfall is
// how many doublings they lack to go into lanes. It says whether they moved.
func (t *tileWork) glide(p *party, s survey, shortfall int) bool {
	whole, start := linearMap{deep.NewWide(1, 0), deep.NewWide(0, 0)}, p.index
	for largest, moves := s.mostDelta, 0; moves < glideMoves && p.steps <= t.limit && t.extend(&p.orbitPlace); moves++ {
		eager := whole.a.E < shortfall || p.mustStep && moves == 0
		skip, steps, err := t.deep.longestSkip(t.ctx, &p.orbitPlace, largest, s.mostDC, p.steps)
		if err != nil {
			t.err = err
			break
		}
		if steps >= partySkip || eager && steps > 0 {
			whole = linearMap{whole.a.Mul(skip.Slope()), skip.Apply(whole.b, t.deep.drift)}
		} else if slope, ok := t.linearStep(p.orbitPlace, largest); eager && ok {
			whole, steps = linearMap{whole.a.Mul(slope), whole.b.Mul(slope).Add(t.deep.drift)}, 1
		} else {
			break
		}
		p.index, p.steps = p.index+steps, p.steps+steps
		// Each factor may be 2^1.5 above its exponent, and there are two terms.
		largest = max(whole.a.E+s.mostDelta, whole.b.E+s.mostDC) + 4
		if whole.a.E+s.mostSize+3 < t.insideExponent {
			break
		}
	}
	if p.index == start {
		return p.orbit == nil
	}
	for i := range p.walkers {
		w := &p.walkers[i]
		w.delta, w.size = whole.a.Mul(w.delta).Add(whole.b.Mul(w.dc)), whole.a.Mul(w.size)
		if t.track == trackSlope {
			w.slope = whole.a.Mul(w.slope).Add(whole.b.Mul(t.pixel))
		}
	}
	return true
}

// linearStep returns the slope of the step from a place, if deltas up to an exponent cannot tell it from a line.
func (t *tileWork) linearStep(place orbitPlace, largest int) (slope deep.Wide, ok bool) {
	if largest > linearExponent || place.index == place.orbit.Last() {
		return slope, false
	}
	// The first term left out is (power−1)/2 · delta/Z of the one kept.
	const bend = 5
	z := place.orbit.At(place.index)
	if largest+bend > z.E+t.deep.ref.Tolerance || deep.Norm(place.orbit.Z[place.index]) > t.bailoutSquared {
		return slope, false
	}
	return deep.Slope(z, t.power), true
}
