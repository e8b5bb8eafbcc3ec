package parity

import (
	"fmt"
	"image"
	"math"

	"github.com/mandelscope/mandelscope/cpuref"
	"github.com/mandelscope/mandelscope/scenes"
)

// frames is a whole picture's data from each renderer.
type frames struct {
	plan     *scenes.Plan
	cpu, gpu *scenes.Frame
	painter  *cpuref.Renderer
}

func (f *frames) pixel(at int) image.Point { return image.Pt(at%f.plan.Width, at/f.plan.Width) }

func (f *frames) where(differs func(at int) bool) (indices []int) {
	for at := range f.cpu.Count {
		if differs(at) {
			indices = append(indices, at)
		}
	}
	return indices
}

func (f *frames) countsDiffer(at int) bool { return f.cpu.Count[at] != f.gpu.Count[at] }

func (f *frames) hitsDiffer(at int) bool {
	cpu, gpu := float64(f.cpu.Depth[at]), float64(f.gpu.Depth[at])
	return math.IsInf(cpu, 1) != math.IsInf(gpu, 1) || math.IsNaN(cpu+gpu)
}

// GLSL's log2 and exp2 are good to a few parts in 10⁷ of arguments that reach 800. These leave room for both sides.
const (
	fractionRounding = 1e-4
	distanceRounding = 1e-3 // a share of the distance
	// nearestDistance is where distances stop mattering, in pixels.
	nearestDistance = 1e-6
)

// compareFloats compares the smooth counts and distances of pixels whose counts
// agree. Their points may lie some pixels apart, which needs distances to allow for.
func (f *frames) compareFloats(apart float64) error {
	differing := f.where(func(at int) bool { return !f.countsDiffer(at) && !f.floatsAgree(at, apart) })
	if len(differing) == 0 {
		return nil
	}
	at := differing[0]
	describe := func(frame *scenes.Frame) string {
		if len(frame.Distance) == 0 {
			return fmt.Sprintf("%.6f", frame.Smooth(at))
		}
		return fmt.Sprintf("%.6f at a distance of %g", frame.Smooth(at), frame.Distance[at])
	}
	return f.mismatch(differing, "%d smooth counts or distances differ: at %v the shader has %s and cpuref %s",
		len(differing), f.pixel(at), describe(f.gpu), describe(f.cpu))
}

func (f *frames) floatsAgree(at int, apart float64) bool {
	fractionError := math.Abs(float64(f.cpu.Fraction[at] - f.gpu.Fraction[at]))
	if !f.plan.NeedsDistance() {
		return fractionError <= fractionRounding
	}
	cpu, gpu := float64(f.cpu.Distance[at]), float64(f.gpu.Distance[at])
	// The smooth count's gradient is 1/(distance·ln power), and the distance's own is a
	// few at most. Nearer to the set than a few times apart, nothing can be said.
	const gradient = 4
	shift := 0.0
	if apart > 0 && f.cpu.Count[at] > 0 {
		if shift = gradient * apart / min(cpu, gpu); shift > 0.25 {
			return true
		}
	}
	// Far from the set, where the gradient may vanish, it is what has to agree.
	const flattest = 1e-4
	return fractionError <= fractionRounding+shift &&
		(math.Abs(cpu-gpu) <= cpu*(distanceRounding+shift)+nearestDistance || math.Abs(1/cpu-1/gpu) <= flattest*(distanceRounding+apart))
}

// mismatch colours both frames on the CPU, so that only their data can differ.
func (f *frames) mismatch(differing []int, format string, args ...any) *Mismatch {
	plain := *f.plan
	if plain.Relief = 0; plain.Coloring == scenes.ColoringEdge {
		plain.Coloring = scenes.ColoringMono
	}
	p := newPictures(&plain)
	f.painter.Color(&plain, f.cpu, p.cpu)
	f.painter.Color(&plain, f.gpu, p.gpu)
	return p.mismatch(differing, fmt.Sprintf(format, args...))
}
