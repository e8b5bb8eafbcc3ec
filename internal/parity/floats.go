package parity

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/cmplx"

	"github.com/mandelscope/mandelscope/scenes"
)

// What rounding to float32, and a driver's inexact division, may do.
const (
	fractionRounding = 1e-4
	distanceRounding = 1e-3 // a share of the distance
	leastDistance    = 1e-6 // in pixels; nearer than this is all the same
	greatestDistance = 1e20
)

// floats is what a 2D pixel holds beside its count.
type floats struct{ fraction, distance float64 }

func floatsAt(frame *scenes.Frame, at int) floats {
	f := floats{fraction: float64(frame.Fraction[at])}
	if len(frame.Distance) > 0 {
		f.distance = min(max(float64(frame.Distance[at]), leastDistance), greatestDistance)
	}
	return f
}

// between is false for NaN.
func (f floats) between(low, high floats) bool {
	return low.fraction-fractionRounding <= f.fraction && f.fraction <= high.fraction+fractionRounding &&
		low.distance*(1-distanceRounding) <= f.distance && f.distance <= high.distance*(1+distanceRounding)
}

func (f *frames) floatsDiffer(at int) bool {
	cpu := floatsAt(f.cpu, at)
	return !f.countsDiffer(at) && !floatsAt(f.gpu, at).between(cpu, cpu)
}

func (f *frames) floatsMismatch(differing []int, at int) *Mismatch {
	describe := func(frame *scenes.Frame) string {
		if len(frame.Distance) == 0 {
			return fmt.Sprintf("%.6f", frame.Smooth(at))
		}
		return fmt.Sprintf("%.6f at a distance of %g", frame.Smooth(at), frame.Distance[at])
	}
	return f.mismatch(differing, "%d smooth counts or distances differ: at %v the shader has %s and cpuref %s",
		len(differing), f.pixel(at), describe(f.gpu), describe(f.cpu))
}

// judgeFloats demands of the smooth counts and distances that differ that each is what cpuref finds somewhere within the allowance.
func (c *Checker) judgeFloats(ctx context.Context, f *frames) error {
	differing := f.where(f.floatsDiffer)
	for _, at := range f.choose(differing, c.Effort) {
		found, err := c.foundNearby(ctx, f, at)
		if err != nil {
			return err
		}
		if !found {
			return f.floatsMismatch(differing, at)
		}
	}
	return nil
}

// foundNearby probes a ring that holds both renderers' allowances. Where even the count changes on it, any value will do.
func (c *Checker) foundNearby(ctx context.Context, f *frames, at int) (bool, error) {
	const probes = 8
	low, high := floatsAt(f.cpu, at), floatsAt(f.cpu, at)
	frame := &scenes.Frame{Rect: image.Rectangle{Min: f.pixel(at), Max: f.pixel(at).Add(image.Pt(1, 1))}}
	for i := range probes {
		moved, offset := *f.plan, cmplx.Rect(2*c.Allowance.Pixels, 2*math.Pi*float64(i)/probes)
		moved.Scene, moved.Draft = moved.Pan(real(offset), imag(offset)), true
		if err := c.CPU.Fill(ctx, &moved, frame); err != nil {
			return false, err
		}
		near := floatsAt(frame, 0)
		low = floats{min(low.fraction, near.fraction), min(low.distance, near.distance)}
		high = floats{max(high.fraction, near.fraction), max(high.distance, near.distance)}
		if frame.Count[0] != f.cpu.Count[at] || floatsAt(f.gpu, at).between(low, high) {
			return true, nil
		}
	}
	return false, nil
}
