package scenes

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"
)

func TestGeometryContract(t *testing.T) {
	// A pixel is 2 wide, so the top left one is at −3+i from the centre.
	for _, c := range []struct {
		rotate, flip string
		want         complex128
	}{
		{"0", "false", -3 + 1i}, {"0", "true", -3 - 1i}, {"90", "false", -1 - 3i}, {"90", "true", 1 - 3i},
		{"180", "false", 3 - 1i}, {"-90", "false", 1 + 3i}, {"450", "false", -1 - 3i},
	} {
		scene := mustWith(t, "re=10", "im=20", "span=8", "size=4x2", "rotate="+c.rotate, "flip="+c.flip)
		want, point := c.want+10+20i, scene.PointAt(0.5, 0.5)
		if grid := complex(scene.Grid(0).At(0, 0)); grid != want || complex(point.Re.Float64(), point.Im.Float64()) != want {
			t.Errorf("%v: the grid gives %v and PointAt %v; want %v", c, grid, point, want)
		}
	}
}

func TestGridFollowsTheFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scene := views.Draw(t, "scene")
		scene.Span = "3"
		col, row := rapid.IntRange(0, scene.Width-1).Draw(t, "col"), rapid.IntRange(0, scene.Height-1).Draw(t, "row")
		w, h := float64(scene.Width), float64(scene.Height)
		offset := complex((float64(col)+0.5-w/2)*3/w, (h/2-float64(row)-0.5)*3/w)
		if scene.Flip {
			offset = cmplx.Conj(offset)
		}
		want := complex(scene.Centre.Re.Float64(), scene.Centre.Im.Float64()) + offset*cmplx.Rect(1, scene.Rotate*math.Pi/180)
		if got := complex(scene.Grid(0).At(col, row)); cmplx.Abs(got-want) > 1e-13*(1+cmplx.Abs(offset)) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

var views = rapid.Custom(func(t *rapid.T) Scene {
	scene, coordinate := Default(Mandelbrot), rapid.StringMatching(`-?[01]\.[0-9]{1,80}`)
	scene.Centre = Point{Decimal(coordinate.Draw(t, "re")), Decimal(coordinate.Draw(t, "im"))}
	scene.Span = Decimal(fmt.Sprintf("%.6fe-%d", rapid.Float64Range(1, 10).Draw(t, "span"), rapid.IntRange(0, 5000).Draw(t, "depth")))
	scene.Width, scene.Height = rapid.IntRange(1, 8000).Draw(t, "width"), rapid.IntRange(1, 8000).Draw(t, "height")
	scene.Rotate, scene.Flip = rapid.Float64Range(-720, 720).Draw(t, "rotate"), rapid.Bool().Draw(t, "flip")
	return scene
})

func position(t *rapid.T, scene Scene) (x, y float64) {
	return rapid.Float64Range(0, float64(scene.Width)).Draw(t, "x"), rapid.Float64Range(0, float64(scene.Height)).Draw(t, "y")
}

func pixelsApart(scene Scene, a, b Point) float64 {
	along := func(a, b Decimal) float64 {
		difference := new(big.Rat).Sub(exact(a), exact(b))
		spans, _ := difference.Quo(difference, exact(scene.Span)).Float64()
		return spans * float64(scene.Width)
	}
	return math.Hypot(along(a.Re, b.Re), along(a.Im, b.Im))
}

func TestZoomKeepsThePointUnderTheCursor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scene := views.Draw(t, "scene")
		x, y := position(t, scene)
		factor := rapid.Float64Range(0.01, 100).Draw(t, "factor")
		zoomed := scene.ZoomAt(x, y, factor)
		if moved := pixelsApart(zoomed, scene.PointAt(x, y), zoomed.PointAt(x, y)); moved > 1e-6 {
			t.Fatalf("the point moved by %v pixels", moved)
		}
		if ratio, _ := new(big.Rat).Quo(exact(scene.Span), exact(zoomed.Span)).Float64(); math.Abs(ratio/factor-1) > 1e-13 {
			t.Fatalf("it zoomed by %v", ratio)
		}
	})
}

func TestPanMovesByPixels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scene := views.Draw(t, "scene")
		dx, dy := position(t, scene)
		panned := scene.Pan(dx, dy)
		if moved := pixelsApart(scene, scene.Centre, panned.Centre); math.Abs(moved-math.Hypot(dx, dy)) > 1e-6 {
			t.Fatalf("it moved by %v pixels", moved)
		}
		if off := pixelsApart(scene, scene.PointAt(dx, dy), panned.PointAt(0, 0)); off > 1e-6 {
			t.Fatalf("the corner is off by %v pixels", off)
		}
	})
}

func TestLocateUndoesPointAt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scene := views.Draw(t, "scene")
		x, y := position(t, scene)
		if gotX, gotY := scene.Locate(scene.PointAt(x, y)); !(math.Hypot(gotX-x, gotY-y) < 1e-6) {
			t.Fatalf("got %v, %v", gotX, gotY)
		}
	})
}

func TestDigitsGrowOnlyWithDepth(t *testing.T) {
	scene := Default(Mandelbrot)
	for range 2000 {
		scene = scene.ZoomAt(700.3, 411.7, 1.1).Pan(0.3, -0.7)
	}
	if digits, depth := len(scene.Centre.Re), -scene.Span.Log10(); float64(digits) > depth+20 {
		t.Errorf("%d digits at a depth of %.0f", digits, depth)
	}
}

func TestPixelSizePastFloat64(t *testing.T) {
	fraction, exponent := mustWith(t, "span=1e-3000", "size=1000x10").PixelSize()
	if got := math.Log10(fraction) + float64(exponent)*math.Log10(2); fraction < 0.5 || fraction >= 1 || math.Abs(got+3003) > 1e-9 {
		t.Errorf("got %v·2^%d", fraction, exponent)
	}
}

func TestCameraLooksAtItsTarget(t *testing.T) {
	scene := mustWith(t, "fractal=mandelbulb", "camera=0,-3,0", "target=0,0,0", "fov=90", "size=200x100")
	for at, want := range map[[2]float64]Vec{{100, 50}: {0, 1, 0}, {100, 0}: {0, 1, 1}, {200, 50}: {2, 1, 0}} {
		if got := scene.Ray(at[0], at[1]); got.Sub(want.Unit()).Length() > 1e-12 {
			t.Errorf("the ray through %v is %v", at, got)
		}
	}
	scene.Camera = Vec{0, 0, 3}
	if got := scene.Ray(0, 0).Length(); !(math.Abs(got-1) < 1e-12) {
		t.Errorf("looking along up, a ray has length %v", got)
	}
}
