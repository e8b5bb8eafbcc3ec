package cpuref

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/mandelscope/mandelscope/scenes"
)

// Resolve checks a scene and settles all that depends on the whole picture,
// from a small probe of the view. Resolving a plan's own Scene gives the same plan.
func (r *Renderer) Resolve(ctx context.Context, scene scenes.Scene, arithmetic scenes.Arithmetic) (*scenes.Plan, error) {
	plan := &scenes.Plan{Scene: scene, Arithmetic: arithmetic}
	if err := r.Settle(ctx, plan); err != nil {
		return nil, err
	}
	return plan, nil
}

// Settle is Resolve for a plan of the caller's making, such as a draft.
func (r *Renderer) Settle(ctx context.Context, plan *scenes.Plan) (err error) {
	if err := plan.Validate(); err != nil {
		return err
	}
	if !slices.Contains([]scenes.Arithmetic{scenes.ArithmeticAuto, scenes.ArithmeticDirect, scenes.ArithmeticPerturb}, plan.Arithmetic) {
		return fmt.Errorf("arithmetic: %q is not one of auto, direct, perturb", plan.Arithmetic)
	}
	var probed *scenes.Frame
	if plan.Iterations == scenes.AutoIterations {
		if plan.Iterations, probed, err = r.chooseIterations(ctx, plan); err != nil {
			return err
		}
	}
	return resolveLook(plan, func() (*scenes.Frame, error) {
		// A scene file holds no histogram, so that must come from a probe that the file would repeat.
		if probed != nil && plan.Coloring != scenes.ColoringHistogram {
			return probed, nil
		}
		return r.probe(ctx, plan, plan.Iterations)
	})
}

const probePixels = 64 * 36

// probe draws the plan's view small. Its size depends only on the picture's shape.
func (r *Renderer) probe(ctx context.Context, plan *scenes.Plan, iterations int) (*scenes.Frame, error) {
	small := scenes.Plan{Scene: plan.Scene, Arithmetic: plan.Arithmetic, Draft: plan.Draft}
	shape := float64(plan.Width) / float64(plan.Height)
	small.Width = min(max(int(math.Round(math.Sqrt(probePixels*shape))), 1), probePixels)
	small.Height = max(min(int(math.Round(float64(small.Width)/shape)), probePixels), 1)
	small.Iterations, small.Coloring, small.Method = iterations, scenes.ColoringSmooth, scenes.MethodEscape
	frame := scenes.NewFrame(&small, small.Bounds())
	fill, err := r.tileFiller(ctx, &small, 0)
	if err != nil {
		return nil, err
	}
	// A probe is about one tile, so its quarters go to the threads.
	return frame, r.eachSquare(ctx, frame.Rect, scenes.TileSide/2, func(part image.Rectangle) error { return fill(ctx, frame, part) })
}
