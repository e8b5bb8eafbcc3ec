package deep

import (
	"context"
	"math"
	"math/bits"
)

// box is a rectangle: its middle, and half of its width and height.
type box struct{ middle, half complex128 }

func (b box) holds(place complex128, margin float64) bool {
	offset := place - b.middle
	return math.Abs(real(offset)) <= real(b.half)+margin && math.Abs(imag(offset)) <= imag(b.half)+margin
}

// halves cuts the longer sides.
func (b box) halves() [2]box {
	step := complex(real(b.half)/2, 0)
	if imag(b.half) > real(b.half) {
		step = complex(0, imag(b.half)/2)
	}
	return [2]box{{b.middle - step, b.half - step}, {b.middle + step, b.half - step}}
}

// cell is a part of the view that holds no minibrot below its period.
type cell struct {
	box
	period int
	disc   *disc // nil until the cell is first examined
}

// cellQueue is a heap of cells by period, and then by distance from the view's centre.
type cellQueue []*cell

func (q cellQueue) Len() int      { return len(q) }
func (q cellQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *cellQueue) Push(c any)   { *q = append(*q, c.(*cell)) }

func (q cellQueue) Less(i, j int) bool {
	if q[i].period != q[j].period {
		return q[i].period < q[j].period
	}
	return Norm(q[i].middle) < Norm(q[j].middle)
}

func (q *cellQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// disc iterates all constants c+h with |h| ≤ radius at once: each one's z is
// within slack of value + derivative·h. A nucleus is a constant whose z is 0.
type disc struct {
	*stepper
	steps             int
	radius            Wide
	derivative, slack Wide
	reach             Wide // the farthest that any z is from the value
	steepest          Wide // the largest derivative of any z by its first step
}

func newDisc(centre *fixed, radius Wide, power int) *disc {
	zero := NewWide(0, 0)
	return &disc{
		stepper: newStepperAt(seed{power: power, depth: -radius.E}, new(fixed), centre),
		radius:  radius, derivative: zero, slack: zero, reach: zero, steepest: NewWide(1, 0),
	}
}

// fate is why a disc stopped.
type fate int

const (
	clearOfZero fate = iota // it holds no nucleus of the periods asked for
	coversZero              // it may hold one of the period that it has come to
	barren                  // it has escaped, or a cycle has caught all of it
)

// advance iterates to the first period from least to most of which the disc may hold a nucleus.
func (d *disc) advance(ctx context.Context, least, most int) (fate, error) {
	for patience := d.patience(); ; d.grow() {
		if d.steps%patience == 0 && ctx.Err() != nil {
			return barren, ctx.Err()
		}
		switch {
		case d.steps >= least && !d.reach.Less(d.value):
			return coversZero, nil
		case d.reach.Add(NewWide(2, 0)).Less(d.value), d.steps >= least && d.steepest.E < -12-2*bits.Len(uint(d.steps)):
			return barren, nil
		case d.steps >= most:
			return clearOfZero, nil
		case d.reach.E > 8:
			// It can only grow from here, but the periods below the least are known to be clear.
			d.steps = least
			return coversZero, nil
		}
	}
}

func (d *disc) grow() {
	slope, farthest := Slope(d.value, d.power), d.value.Abs().Add(d.reach)
	curvature := farthest.Pow(d.power - 2).Scale(float64(d.power*(d.power-1)) / 2)
	d.slack = slope.Abs().Mul(d.slack).Add(curvature.Mul(d.reach.Pow(2)))
	d.derivative = d.derivative.Mul(slope).Add(NewWide(1, 0))
	d.reach = d.derivative.Abs().Mul(d.radius).Add(d.slack)
	if d.steps > 0 {
		d.steepest = d.steepest.Mul(Slope(farthest, d.power))
	}
	d.step()
	d.steps++
}

// nearlyLinear says whether z is so near to linear in the constant that Newton's method is safe.
func (d *disc) nearlyLinear() bool { return d.reach.E <= 8 && d.slack.Less(d.reach.Scale(1.0/8)) }

// root returns about which h makes z 0.
func (d *disc) root() Wide { return d.value.Mul(d.derivative.Inverse()).Scale(-1) }
