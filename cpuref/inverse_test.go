package cpuref

import (
	"image"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/mandelscope/mandelscope/scenes"
)

// escapeTimeBoundary finds by the distance estimate, which is good to a factor of two, the
// pixels that the boundary surely crosses, and those beside a pixel that it comes close to.
func escapeTimeBoundary(plan *scenes.Plan) (sure, near map[image.Point]bool) {
	sure, near = map[image.Point]bool{}, map[image.Point]bool{}
	grid, c := plan.Grid(0), complex(plan.Julia.Re.Float64(), plan.Julia.Im.Float64())
	distance := func(z complex128) float64 {
		slope := grid.Right
		for range 400 {
			lower := z
			for range int(plan.Power) - 2 {
				lower *= z
			}
			z, slope = lower*z+c, complex(plan.Power, 0)*lower*slope
			if real(z)*real(z)+imag(z)*imag(z) > 1e6 {
				return cmplx.Abs(z) * math.Log(cmplx.Abs(z)) / cmplx.Abs(slope)
			}
		}
		return math.NaN()
	}
	for y := range plan.Height {
		for x := range plan.Width {
			d := distance(complex(grid.At(x, y)))
			sure[image.Pt(x, y)] = d < 0.2
			for i := range 9 {
				if pixel := image.Pt(x+i%3-1, y+i/3-1); d < 2 {
					near[pixel] = true
				}
			}
		}
	}
	return sure, near
}

func TestInversePointsLieOnTheBoundaryAndFillIt(t *testing.T) {
	for _, c := range []struct {
		name, settings string
		leastFilled    float64
	}{
		{"basilica", "", 0.99},
		{"rabbit", "rotate=30 flip=true", 0.99},
		{"rabbit", "re=0.4 im=-0.3 span=1.5", 0.99},
		{"dendrite", "", 0.95},
		{"julia", "", 0.85},
		{"julia", "julia=0.5,0.6 power=3", 0.9},
	} {
		plan := lookPlan(t, c.name, "size=161x100 i=50 method=inverse "+c.settings)
		img := drawInParts(t, New(0), plan, image.Pt(161, 32))
		sure, near := escapeTimeBoundary(plan)
		var wanted, filled float64
		for pixel, onBoundary := range sure {
			drawn := img.RGBAAt(pixel.X, pixel.Y).R == 0
			if drawn && !near[pixel] && pixel.In(img.Rect.Inset(2)) {
				t.Errorf("%s %s: %v is drawn far from the boundary", c.name, c.settings, pixel)
			}
			if onBoundary {
				wanted++
			}
			if onBoundary && drawn {
				filled++
			}
		}
		if wanted < 50 || filled < c.leastFilled*wanted {
			t.Errorf("%s %s: %v of %v boundary pixels are drawn", c.name, c.settings, filled, wanted)
		}
	}
}

func TestInverseDrawsTheUnitCircle(t *testing.T) {
	for _, power := range []string{"2", "5", "16"} {
		plan := lookPlan(t, "julia", "julia=0,0 size=100x100 span=2.5 i=9 method=inverse power="+power)
		img := drawInParts(t, New(0), plan, image.Pt(100, 100))
		for at := range 100 * 100 {
			x, y := at%100, at/100
			off := math.Abs(math.Hypot(float64(x)-49.5, float64(y)-49.5) - 40)
			if drawn := img.RGBAAt(x, y).R == 0; drawn && off > math.Sqrt2/2 || !drawn && off < 0.3 {
				t.Fatalf("power %s: pixel %d,%d is %.2f from the circle, and drawn is %v", power, x, y, off, drawn)
			}
		}
	}
}

func TestInverseRefusesDeepViewsAndPosters(t *testing.T) {
	for settings, want := range map[string]string{
		"span=1e-3 size=64x64":      "deep views",
		"span=1e-400":               "deep views",
		"span=1 size=7680x100":      "2.56 or more",
		"size=10000x10000":          "posters",
		"fractal=mandelbrot span=3": "Julia sets only",
	} {
		scene := lookScene(t, "julia", settings)
		scene.Method = scenes.MethodInverse
		if _, err := New(0).Resolve(t.Context(), scene, scenes.ArithmeticAuto); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}
