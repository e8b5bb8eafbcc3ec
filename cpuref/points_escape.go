package cpuref

import (
	"context"

	"github.com/mandelscope/mandelscope/internal/deep"
	"github.com/mandelscope/mandelscope/scenes"
)

// escapeMany iterates points in float64 on the calling goroutine, with julia as the constant of a
// Julia set. It fills the frame's slices from 0, the distances only if the frame has room for them.
func (r *Renderer) escapeMany(ctx context.Context, plan *scenes.Plan, julia complex128, points []complex128, frame *scenes.Frame) error {
	power := int(plan.Power)
	fraction, exponent := plan.PixelSize()
	pixel := deep.NewWide(complex(fraction, 0), exponent)
	for at, point := range points {
		z, c, derivative, drift := complex128(0), point, deep.NewWide(0, 0), deep.NewWide(1, 0)
		if plan.Fractal == scenes.Julia {
			z, c, derivative, drift = point, julia, drift, derivative
		}
		storeInside(frame, at)
		landmark := z
		for n := 1; n <= plan.Iterations; n++ {
			if n%(1<<14) == 1 && ctx.Err() != nil {
				return ctx.Err()
			}
			if len(frame.Distance) > 0 {
				derivative = derivative.Mul(deep.Slope(deep.NewWide(z, 0), power)).Add(drift)
			}
			z = complex(raise(real(z), imag(z), power)) + c
			if escaped(real(z), imag(z), plan.Bailout*plan.Bailout) {
				storeEscaped(plan, frame, at, n, deep.NewWide(z, 0), derivative.Mul(pixel))
				break
			}
			if z == landmark {
				break
			}
			if n&(n-1) == 0 {
				landmark = z
			}
		}
	}
	return nil
}
