package cpuref

import (
	"math"

	"github.com/mandelscope/mandelscope/internal/deep"
)

// A party is one pixel, a block of them or a ring's points, walking the reference orbit in step,
// in numbers of any range. It does what lanes cannot: skips, tiny deltas, and
// the end of the orbit. It is many times slower, so it hands over as soon as it can.
type party struct {
	orbitPlace
	steps    int
	mustStep bool // the lanes have just refused this step
	walkers  []walker
}

// orbitPlace is an entry of a reference orbit.
type orbitPlace struct {
	track *deep.Track
	orbit *deep.Orbit // a snapshot that holds the entry
	index int
}

// stepsToMultiple returns the steps to the next entry at which skips of a length start.
func (p orbitPlace) stepsToMultiple(length int) int { return length - (p.index+length-1)%length }

type walker struct {
	delta, dc   deep.Wide
	size, slope deep.Wide // as in lanes, but size is not squared
}

// The shortest skips worth taking for a party that could be in lanes, for a ring in lanes, and for a pixel in a lane.
const (
	partySkip = 32
	ringSkip  = 64
	laneSkip  = 256
)

// walkEnd says where a walk has left its party.
type walkEnd int

const (
	endSpent   walkEnd = iota // the limit was reached, or the tile failed
	endEscaped                // a walker has escaped
	endCaught                 // the size is under planeJob.insideExponent
	endDivided                // its walkers must go on alone
	endOnOrbit                // ready for lanes
	endDirect                 // ready for lanes, with each delta now its z
)

func (t *tileWork) offsetAt(col, row float64) deep.Wide {
	j := t.deep
	return deep.NewWide(deep.Scale(j.right, col+j.left)+deep.Scale(j.down, row+j.top), j.pixelSize.E).Add(j.ref.Offset)
}

func (t *tileWork) dcAt(col, row float64) deep.Wide {
	if t.julia {
		return deep.NewWide(0, 0)
	}
	return t.offsetAt(col, row)
}

// reach returns a place with a snapshot that holds it, and its next entry if there is one.
// If that fails the tile has failed, and the place has no orbit.
func (t *tileWork) reach(track *deep.Track, index int) orbitPlace {
	orbit, err := track.Reach(t.ctx, index)
	if err != nil {
		t.err, orbit = err, nil
	}
	return orbitPlace{track, orbit, index}
}

// extend moves a place at the end of an open snapshot to a longer one, and says false if the tile has failed.
// It must come before any choice that looks at the end, since other tiles decide how long a snapshot is.
func (t *tileWork) extend(place *orbitPlace) bool {
	if place.index == place.orbit.Last() && place.orbit.End == deep.Open {
		*place = t.reach(place.track, place.index)
	}
	return place.orbit != nil
}

func (t *tileWork) criticalStart() orbitPlace { return t.reach(t.deep.ref.Critical, 0) }

// enlist adds a point, given as its offset from the reference, to a party that has yet to start.
func (t *tileWork) enlist(p *party, offset deep.Wide) {
	w := walker{delta: offset, dc: offset, size: t.pixel, slope: t.pixel}
	p.steps, p.mustStep = 1, false
	if t.julia {
		w.dc, p.steps, p.mustStep = deep.NewWide(0, 0), 0, true
	}
	if p.walkers = append(p.walkers, w); len(p.walkers) == 1 {
		p.orbitPlace = t.reach(t.deep.ref.Start, p.steps)
	}
}

// survey is what a party's next move depends on.
type survey struct {
	escaped, rebase       bool
	leastDelta, mostDelta int
	leastSize, mostSize   int
	mostDC                int
}

func (t *tileWork) survey(p *party) survey {
	s := survey{leastDelta: math.MaxInt32, leastSize: math.MaxInt32, mostDelta: math.MinInt32, mostSize: math.MinInt32, mostDC: math.MinInt32}
	reference := p.orbit.At(p.index)
	for i := range p.walkers {
		w := &p.walkers[i]
		z := reference.Add(w.delta)
		s.escaped = s.escaped || p.steps > 0 && deep.Norm(z.Complex()) > t.bailoutSquared
		s.rebase = s.rebase || z.Less(w.delta)
		s.leastDelta, s.mostDelta = min(s.leastDelta, w.delta.E), max(s.mostDelta, w.delta.E)
		s.leastSize, s.mostSize = min(s.leastSize, w.size.E), max(s.mostSize, w.size.E)
		s.mostDC = max(s.mostDC, w.dc.E)
	}
	return s
}

// lead walks a party until it ends or can go into lanes.
func (t *tileWork) lead(p *party) walkEnd {
	for round := 1; p.orbit != nil && p.steps <= t.limit && t.extend(&p.orbitPlace) && (round%16 != 0 || !t.failed()); round++ {
		s := t.survey(p)
		switch {
		case s.escaped:
			return endEscaped
		case s.mostSize < t.insideExponent && p.steps > 1:
			return endCaught
		case s.leastSize >= t.leaveExponent && !p.mustStep:
			p.makeAbsolute()
			return endDirect
		case len(p.walkers) > 1 && s.divided(p.orbit.At(p.index)):
			return endDivided
		case t.keepOnOrbit(p, s.rebase):
			continue
		}
		// A ring's sizes must fit its lanes unscaled.
		shortfall := leastLaneExponent - s.leastDelta
		if len(p.walkers) == ringPoints {
			shortfall = max(shortfall, underflowExponent+50-s.leastSize)
		}
		switch {
		case t.glide(p, s, shortfall):
		case shortfall <= 0 && !p.mustStep:
			return endOnOrbit
		default:
			t.step(p)
		}
		p.mustStep = false
	}
	return endSpent
}

// divided says whether the walkers differ too much to make the next move together.
// Rebasing a delta that is small beside the orbit's entry would lose its digits.
func (s survey) divided(reference deep.Wide) bool {
	const spareBits, widestSpread = 10, 150
	return s.rebase && s.leastDelta < reference.E-spareBits || s.mostDelta-s.leastDelta > widestSpread
}

func (p *party) makeAbsolute() {
	for i := range p.walkers {
		p.walkers[i].delta = p.orbit.At(p.index).Add(p.walkers[i].delta)
	}
}

// keepOnOrbit moves the party to an entry that has a next one, and says whether it had to.
func (t *tileWork) keepOnOrbit(p *party, rebase bool) bool {
	atEnd := p.index == p.orbit.Last()
	switch {
	case rebase || atEnd && p.orbit.End == deep.Escaped:
		p.makeAbsolute()
		p.orbitPlace = t.criticalStart()
	case !atEnd:
		return false
	default:
		p.orbitPlace = t.reach(p.track, p.orbit.Loop)
	}
	return true
}

func (t *tileWork) step(p *party) {
	reference := p.orbit.At(p.index)
	for i := range p.walkers {
		w := &p.walkers[i]
		growth := deep.Slope(reference.Add(w.delta), t.power)
		w.delta, w.size = rescaledDelta(reference, w.delta, t.power).Add(w.dc), w.size.Mul(growth)
		if t.track == trackSlope {
			w.slope = w.slope.Mul(growth).Add(t.deep.drift.Mul(t.pixel))
		}
	}
	p.index, p.steps = p.index+1, p.steps+1
}

// walkerOf reads a lane whose size and slope are in units of 2^unit.
func walkerOf(l *lanes, lane int, dc deep.Wide, unit int) walker {
	w := walker{delta: deep.NewWide(complex(l.x[lane], l.y[lane]), 0), dc: dc}
	// A size that overflowed is as good as any large one.
	w.size = deep.NewWide(complex(math.Sqrt(finite(l.size[lane])), 0), unit)
	w.slope = deep.NewWide(complex(finite(l.slopeX[lane]), finite(l.slopeY[lane])), unit)
	return w
}

func finite(value float64) float64 {
	if math.Abs(value) <= 0x1p1000 {
		return value
	}
	return 0x1p1000
}

func (w *walker) putIn(l *lanes, lane, unit int) {
	delta, dc, slope := w.delta.Complex(), w.dc.Complex(), w.slope.In(unit)
	l.x[lane], l.y[lane], l.cx[lane], l.cy[lane] = real(delta), imag(delta), real(dc), imag(dc)
	l.size[lane], l.slopeX[lane], l.slopeY[lane] = deep.Norm(w.size.In(unit)), real(slope), imag(slope)
}
