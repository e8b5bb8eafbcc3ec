package deep

import (
	"math"
	"math/bits"
)

// ShortestSkip is the number of steps in a skip of level 0. Each level doubles it.
const ShortestSkip = 8

// Skip stands for many steps in which delta stays small beside the orbit:
// delta ← A·2^AExp·delta + B·2^BExp·dc. It belongs to no view. With a
// Reference's Tolerance t it is accurate, and no pixel escapes during it, if
// delta.E ≤ Reach + t and dc.E ≤ ReachC + t.
type Skip struct {
	A, B          complex128
	AExp, BExp    int32
	Reach, ReachC int32
	// Flattest is the exponent of the smallest derivative among the steps.
	Flattest int32
}

// noSkip fills the places of skips that would cross the bound of a chunk or the orbit's end.
var noSkip = Skip{Reach: 2 * ZeroExponent, ReachC: 2 * ZeroExponent}

// SkipIndex returns the place in Skips of the skip of ShortestSkip<<level steps
// from an entry, whose index less 1 must be a multiple of that length. Where a
// level fails all higher ones do, and the level above a valid one is always in range.
func SkipIndex(index, level int) int { return (index-1)/(ShortestSkip/2) + 1<<level - 1 }

// CanSkip says whether a skip is accurate for a delta and a dc of the given exponents.
func (o *Orbit) CanSkip(index, level, deltaExp, dcExp, tolerance int) bool {
	skip := &o.Skips[SkipIndex(index, level)]
	return deltaExp <= int(skip.Reach)+tolerance && dcExp <= int(skip.ReachC)+tolerance
}

// LongestSkip returns the longest skip from an entry for a delta and a dc of the
// given exponents, and its number of steps, which is 0 if there is none.
func (o *Orbit) LongestSkip(index, deltaExp, dcExp, tolerance int) (skip *Skip, steps int) {
	if index%ShortestSkip != 1 || index >= o.Last() {
		return nil, 0
	}
	for level := range bits.TrailingZeros(uint(index/ShortestSkip)) + 1 {
		if !o.CanSkip(index, level, deltaExp, dcExp, tolerance) {
			break
		}
		skip, steps = &o.Skips[SkipIndex(index, level)], ShortestSkip<<level
	}
	return skip, steps
}

// Apply returns the delta after the skip.
func (s *Skip) Apply(delta, dc Wide) Wide {
	first, second := delta.E+int(s.AExp), dc.E+int(s.BExp)
	exponent := max(first, second)
	return NewWide(Scale(Mul(s.A, delta.M), Pow2(first-exponent))+Scale(Mul(s.B, dc.M), Pow2(second-exponent)), exponent)
}

// Slope returns A, the derivative of the skipped steps.
func (s *Skip) Slope() Wide { return Wide{s.A, int(s.AExp)} }

// stretch is a skip in the making. The relative errors of its steps add up to
// at most alpha·|delta| + beta·|dc|.
type stretch struct {
	a, b, alpha, beta Wide
	flattest          int
}

func (x stretch) then(y stretch) stretch {
	return stretch{
		a:        y.a.Mul(x.a),
		b:        y.a.Mul(x.b).Add(y.b),
		alpha:    x.alpha.Add(y.alpha.Mul(x.a.Abs())),
		beta:     x.beta.Add(y.alpha.Mul(x.b.Abs())).Add(y.beta),
		flattest: min(x.flattest, y.flattest),
	}
}

func (x stretch) skip() Skip {
	if x.alpha.E > -ZeroExponent/2 {
		return noSkip
	}
	clamp := func(exponent int) int32 { return int32(min(max(exponent, ZeroExponent), -ZeroExponent)) }
	// An exponent understates a size by up to 1.5 bits and alpha by 1, and the two terms share the tolerance.
	const slack = 4
	return Skip{x.a.M, x.b.M, clamp(x.a.E), clamp(x.b.E), clamp(-x.alpha.E - slack), clamp(-x.beta.E - slack), clamp(x.flattest)}
}

// tabulator builds the skips of an orbit.
type tabulator struct {
	orbit   *Orbit
	power   int
	bailout float64
	drift   float64 // what dc adds in a step: 1, or 0 for a Julia set
}

// addChunk appends the skips of a number of steps from an entry, as far as the orbit goes.
func (t tabulator) addChunk(from, steps int) {
	for range 2 * steps / ShortestSkip {
		t.orbit.Skips = append(t.orbit.Skips, noSkip)
	}
	t.build(from, bits.TrailingZeros(uint(steps/ShortestSkip)))
}

func (t tabulator) build(from, level int) (whole stretch, complete bool) {
	if from+ShortestSkip > t.orbit.Last() {
		return whole, false
	}
	if level == 0 {
		whole = t.shortest(from)
	} else {
		first, _ := t.build(from, level-1)
		second, complete := t.build(from+ShortestSkip<<(level-1), level-1)
		if !complete {
			return whole, false
		}
		whole = first.then(second)
	}
	t.orbit.Skips[SkipIndex(from, level)] = whole.skip()
	return whole, true
}

// shortest works in plain floats unless an entry is so small that their range might not do.
func (t tabulator) shortest(from int) stretch {
	a, b, sizeA, flattest := complex(1, 0), complex(0, 0), 1.0, 1.0
	var alpha, beta float64
	for _, z := range t.orbit.Z[from : from+ShortestSkip] {
		size := math.Sqrt(Norm(z))
		slope, sizeSlope := Scale(z, float64(t.power)), size*float64(t.power)
		for range t.power - 2 {
			slope, sizeSlope = Mul(slope, z), sizeSlope*size
		}
		if sizeSlope < 0x1p-50 || size > t.bailout {
			return t.shortestWide(from)
		}
		weight := float64(t.power-1)/(2*size) + t.escapeWeight(size)
		alpha, beta = alpha+float64(weight*sizeA), beta+float64(weight*math.Sqrt(Norm(b)))
		a, b, sizeA = Mul(slope, a), Mul(slope, b)+complex(t.drift, 0), sizeA*sizeSlope
		flattest = min(flattest, sizeSlope)
	}
	return stretch{NewWide(a, 0), NewWide(b, 0), NewWide(complex(alpha, 0), 0), NewWide(complex(beta, 0), 0), math.Ilogb(flattest)}
}

func (t tabulator) shortestWide(from int) stretch {
	zero := NewWide(0, 0)
	whole := stretch{NewWide(1, 0), zero, zero, zero, 0}
	for index := from; index < from+ShortestSkip; index++ {
		z := t.orbit.At(index)
		size := math.Sqrt(Norm(z.Complex()))
		if z.M == 0 || size > t.bailout {
			return stretch{NewWide(1, 0), zero, zero.Inverse(), zero, 0}
		}
		weight := z.Abs().Inverse().Scale(float64(t.power-1) / 2).Add(NewWide(complex(t.escapeWeight(size), 0), 0))
		slope := Slope(z, t.power)
		whole = whole.then(stretch{slope, NewWide(complex(t.drift, 0), 0), weight, zero, slope.E})
	}
	return whole
}

// escapeWeight keeps delta from carrying a pixel past the bailout by more than a rounding.
func (t tabulator) escapeWeight(size float64) float64 {
	return Pow2(loosestTolerance) / (t.bailout - size + float64(t.bailout*0x1p-54))
}
