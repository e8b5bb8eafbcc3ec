package cpuref

import (
	"context"
	"image"
	"testing"
	"time"

	"github.com/mandelscope/mandelscope/scenes"
)

// passRate returns the steps a second of a pass over lanes that never stop.
func passRate(rounds int, run func(l *lanes, steps int)) float64 {
	const count, steps = 8 * widestGroup, 1024
	l := &lanes{count: count}
	start := time.Now()
	for range rounds {
		fill(l.x[:count], 1e-9)
		fill(l.cx[:count], 1e-9)
		fill(l.size[:count], 0)
		run(l, steps)
	}
	return float64(rounds*count*steps) / time.Since(start).Seconds()
}

func BenchmarkPass(b *testing.B) {
	orbit := make([]complex128, 1024)
	for i := range orbit {
		orbit[i] = 0.25
	}
	for _, isa := range append(vectorSets(), plainGo) {
		plain, sized := pass{isa: isa, power: 2, bailoutSquared: 4}, pass{isa: isa, power: 2, bailoutSquared: 4, track: trackSize}
		for _, kind := range []struct {
			name string
			run  func(*lanes, int)
		}{
			{"blind", func(l *lanes, steps int) { plain.blind(l, steps, false) }},
			{"watch", func(l *lanes, steps int) { plain.blind(l, steps, true) }},
			{"careful", func(l *lanes, steps int) { plain.careful(l, steps, nil) }},
			{"guard", func(l *lanes, steps int) { sized.careful(l, steps, nil) }},
			{"perturb", func(l *lanes, steps int) { sized.careful(l, steps, orbit) }},
		} {
			b.Run(isa.String()+"/"+kind.name, func(b *testing.B) { b.ReportMetric(passRate(b.N, kind.run)/1e9, "Gsteps/s") })
		}
	}
}

// BenchmarkEscapeKernel holds direct iteration of gallery-04 on one core against
// the plain scalar loop, and against the same arithmetic with no escape test.
func BenchmarkEscapeKernel(b *testing.B) {
	scene, err := scenes.Builtin("gallery-04")
	if err != nil {
		b.Fatal(err)
	}
	plan := &scenes.Plan{Scene: scene, Arithmetic: scenes.ArithmeticDirect}
	frame := scenes.NewFrame(plan, scene.Bounds())
	for _, isa := range append(vectorSets(), plainGo) {
		b.Run(isa.String(), func(b *testing.B) {
			renderer, kernel := &Renderer{threads: 1, isa: isa}, pass{isa: isa, power: 2, bailoutSquared: 4}
			var useful, scalar, peak float64
			for b.Loop() {
				start := time.Now()
				if err := renderer.Fill(context.Background(), plan, frame); err != nil {
					b.Fatal(err)
				}
				elapsed := time.Since(start).Seconds()
				useful = max(useful, escapedSteps(frame)/elapsed)
				scalar = max(scalar, scalarRate(plan))
				peak = max(peak, passRate(1000, func(l *lanes, steps int) { kernel.blind(l, steps, false) }))
			}
			b.ReportMetric(useful/1e9, "Gsteps/s")
			b.ReportMetric(useful/scalar, "×scalar")
			b.ReportMetric(100*useful/peak, "%untested")
		})
	}
}

// escapedSteps counts the useful steps. Those spent on pixels inside earn nothing.
func escapedSteps(frame *scenes.Frame) (steps float64) {
	for _, count := range frame.Count {
		steps += float64(count)
	}
	return steps
}

// scalarRate times the textbook loop on every eighth pixel each way.
func scalarRate(plan *scenes.Plan) float64 {
	grid, steps, start := plan.Grid(0), 0, time.Now()
	for p := (image.Point{}); p.Y < plan.Height; p.Y += 8 {
		for p.X = 0; p.X < plan.Width; p.X += 8 {
			cx, cy := grid.At(p.X, p.Y)
			for x, y, n := cx, cy, 1; n < plan.Iterations && !escaped(x, y, plan.Bailout*plan.Bailout); n++ {
				x, y = float64(x*x)-float64(y*y)+cx, float64((x+x)*y)+cy
				steps++
			}
		}
	}
	return float64(steps) / time.Since(start).Seconds()
}
