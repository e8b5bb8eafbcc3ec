//go:build cgo

package gpu

import (
	"math"
	"slices"
	"time"

	"github.com/mandelscope/mandelscope/scenes"
)

// Precision returns Double or Single. For Auto, the first call tests the device.
func (d *Device) Precision() Precision {
	if d.precision == Auto {
		d.precision = choosePrecision(d.doublesAreRight, d.timeOf, d.Software())
	}
	return d.precision
}

// choosePrecision prefers float64, which is fifty times as exact, unless it is wrong or takes twice as long.
// A CPU's float64 is never slow, and timing it would make the choice depend on the machine's load.
func choosePrecision(doublesAreRight func() bool, timeOf func(Precision) time.Duration, software bool) Precision {
	if doublesAreRight() && (software || timeOf(Double)/2 <= timeOf(Single)) {
		return Double
	}
	return Single
}

func testPlan(re, span scenes.Decimal, side, iterations int) *scenes.Plan {
	plan := &scenes.Plan{Scene: scenes.Default(scenes.Mandelbrot), Arithmetic: scenes.ArithmeticAuto}
	plan.Centre, plan.Span = scenes.Point{Re: re, Im: "0"}, span
	plan.Width, plan.Height, plan.Iterations = side, side, iterations
	return plan
}

// doublesAreRight compares a few counts with a plain loop. Float32 would make them all alike.
func (d *Device) doublesAreRight() bool {
	plan := testPlan("-1.9", "1e-10", 8, 200)
	frame := scenes.NewFrame(plan, plan.Bounds())
	if d.run(plan, newEscapeKernel(plan, 0), frame) != nil {
		return false
	}
	want := make([]uint32, len(frame.Count))
	for i := range want {
		c := complex(plan.Grid(0).At(i%plan.Width, i/plan.Width))
		for z, n := c, 1; n <= plan.Iterations && want[i] == 0; z, n = z*z+c, n+1 {
			if math.Hypot(real(z), imag(z)) > plan.Bailout {
				want[i] = uint32(n)
			}
		}
	}
	return slices.Equal(frame.Count, want)
}

// timeOf returns how long a tile takes for 2,000 iterations, in a view just past the cusp where no
// pixel ends or skips sooner. A slow device is timed on fewer. One that cannot run it takes for ever.
func (d *Device) timeOf(precision Precision) time.Duration {
	const most, enough = 2000, 5 * time.Millisecond
	best := time.Duration(math.MaxInt64)
	// The first run compiles. The last ones are long beside the cost of a pass.
	for i, iterations := range []int{16, 16, 80, 400, most, most} {
		plan, start := testPlan("0.250002", "8e-7", d.tileSide(), iterations), time.Now()
		var k kernel = newEscapeKernel(plan, 0)
		if precision == Single {
			k = newPerturbKernel(plan, 0, false)
		}
		if d.run(plan, k, nil) != nil {
			break
		}
		took := time.Since(start)
		if best = min(best, took*most/time.Duration(iterations)); i > 1 && took > enough {
			break
		}
	}
	return best
}

// run takes a kernel over a whole small picture, and reads the data if there is a frame.
func (d *Device) run(plan *scenes.Plan, k kernel, frame *scenes.Frame) error {
	job, err := d.start(plan, plan.Bounds(), 0, k)
	if err != nil {
		return err
	}
	defer job.Close()
	for done := false; !done; {
		<-job.Ready()
		if done, err = job.Step(longestPass); err != nil {
			return err
		}
	}
	if frame == nil {
		return nil
	}
	return job.Read(frame)
}
