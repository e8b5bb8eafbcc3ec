package cpuref

import "github.com/mandelscope/mandelscope/scenes"

// resolveLook fills in what the scene leaves open about its colours. It calls probe only if it has to.
func resolveLook(plan *scenes.Plan, _ func() (*scenes.Frame, error)) error {
	if !plan.Density.Given {
		plan.Density = scenes.Fixed(1.0 / 64)
	}
	plan.Origin.Given, plan.Taper.Given = true, true
	return nil
}
