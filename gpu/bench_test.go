//go:build cgo

package gpu

import (
	"testing"
	"time"

	"github.com/mandelscope/mandelscope/internal/truth"
	"github.com/mandelscope/mandelscope/scenes"
)

// BenchmarkAgainstPlainShader reports how many times faster each precision is than
// the plain float64 loop of direct arithmetic, side by side on the same device.
func BenchmarkAgainstPlainShader(b *testing.B) {
	double, single := open(b, Options{Precision: Double}), open(b, Options{Precision: Single})
	b.Log("on", double.Name())
	for _, name := range []string{"gallery-01", "gallery-02", "gallery-04", "gallery-05", "gallery-08", "gallery-09", "gallery-12"} {
		b.Run(name, func(b *testing.B) {
			plan := planOf(b, truth.Named(name).Scene, "size=256x144")
			plain := *plan
			plain.Arithmetic = scenes.ArithmeticDirect
			runs := []struct {
				renderer *Renderer
				plan     *scenes.Plan
				took     time.Duration
			}{{renderer: double, plan: &plain}, {renderer: double, plan: plan}, {renderer: single, plan: plan}}
			for _, run := range runs {
				fill(b, run.renderer, run.plan, plan.Bounds()) // compiles
			}
			for b.Loop() {
				for i := range runs {
					start := time.Now()
					fill(b, runs[i].renderer, runs[i].plan, plan.Bounds())
					runs[i].took += time.Since(start)
				}
			}
			b.ReportMetric(runs[0].took.Seconds()*1e3/float64(b.N), "plain-ms")
			b.ReportMetric(runs[0].took.Seconds()/runs[1].took.Seconds(), "x-double")
			b.ReportMetric(runs[0].took.Seconds()/runs[2].took.Seconds(), "x-single")
		})
	}
}
