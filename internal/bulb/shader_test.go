//go:build cgo

package bulb_test

import (
	"slices"
	"testing"

	"github.com/mandelscope/mandelscope/internal/render"
)

func init() { backends = append(backends, render.GPU) }

func TestTheShadersAgreeWithCPURef(t *testing.T) {
	cpu, gpu := open(t, render.CPU), open(t, render.GPU)
	const closeUp = "camera=0.64321,-0.83629,0.28188 target=0.63266,-0.80964,0.27303"
	for _, settings := range slices.Concat(limits, []string{
		"size=301x41 fov=6", closeUp, closeUp + " power=7.99", "shadows=false occlusion=false", "samples=3",
		"coloring=bands offset=0.3", "coloring=mono", "coloring=edge", "coloring=power", "coloring=log density=3",
		"coloring=histogram", "coloring=distance", "coloring=steps tint=#80c0ff", "relief=1 palette=ember",
	}) {
		if settings[:4] != "size" {
			settings += " size=47x33"
		}
		plan := cpu.plan("%s", settings)
		want, got, wantImage, gotImage := cpu.fill(plan), gpu.fill(plan), cpu.draw(plan), gpu.draw(plan)
		hitsDiffer, colorsDiffer := 0, 0
		for at := range want.Depth {
			if missed(got.Depth[at]) != missed(want.Depth[at]) {
				hitsDiffer++
			}
			near := func(a, b uint8) bool { return max(a, b)-min(a, b) <= 3 }
			if !slices.EqualFunc(gotImage.Pix[4*at:][:4], wantImage.Pix[4*at:][:4], near) {
				colorsDiffer++
			}
		}
		if pixels := len(want.Depth); hitsDiffer > pixels/1000 || colorsDiffer > pixels/50 {
			t.Errorf("%s: of %d pixels, %d differ in hit or miss and %d in colour", settings, pixels, hitsDiffer, colorsDiffer)
		}
	}
}
