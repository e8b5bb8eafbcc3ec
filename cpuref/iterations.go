package cpuref

import (
	"context"

	"github.com/mandelscope/mandelscope/scenes"
)

func (r *Renderer) chooseIterations(_ context.Context, plan *scenes.Plan) (int, error) {
	if plan.Fractal == scenes.Mandelbulb {
		return bulbIterations(&plan.Scene), nil
	}
	return 2000, nil
}
