package cpuref

import (
	"math"
	"slices"
	"strconv"

	"github.com/mandelscope/mandelscope/scenes"
)

const (
	// autoTaper makes each palette cycle span e^autoTaper times as many counts as the one before.
	// Counts scatter in proportion to their size, so the scatter stays a small part of a cycle.
	autoTaper = 4
	// histogramShares is few enough for the probe to have dozens of pixels in each share.
	histogramShares = 64
)

// resolveLook fills in what the scene leaves open about its colours. It calls probe only if it has to.
func resolveLook(plan *scenes.Plan, probe func() (*scenes.Frame, error)) error {
	if density, known := knownDensity(plan); known {
		settle(&plan.Density, density)
	}
	if plan.Density.Given {
		settle(&plan.Origin, 0)
		settle(&plan.Taper, 0)
	}
	histogram := plan.Coloring == scenes.ColoringHistogram && plan.Method != scenes.MethodInverse
	if plan.Density.Given && !histogram {
		return nil
	}
	frame, err := probe()
	if err != nil {
		return err
	}
	counts := sortedCounts(frame)
	if histogram {
		fitHistogram(plan, counts)
	} else {
		fitCurve(plan, counts)
	}
	return nil
}

func settle(value *scenes.Auto, choice float64) {
	if !value.Given {
		*value = scenes.Fixed(choice)
	}
}

// knownDensity returns the density of a look that does not depend on the view.
func knownDensity(plan *scenes.Plan) (density float64, known bool) {
	cycle := plan.Palette.Cycle()
	switch coloring := plan.Coloring; {
	case plan.Fractal == scenes.Mandelbulb:
		return 1, coloring != scenes.ColoringHistogram
	case plan.Method == scenes.MethodInverse:
		return 1, true
	case cycle > 0 && (coloring == scenes.ColoringSmooth || coloring == scenes.ColoringBands || coloring == scenes.ColoringDistance):
		return 1 / float64(cycle), true
	case coloring == scenes.ColoringBands:
		return 1 / float64(len(plan.Palette.Colors())), true
	default:
		return 0, false
	}
}

// fitCurve starts the palette at the view's low counts, and stretches it to reach its high ones.
func fitCurve(plan *scenes.Plan, counts smoothCounts) {
	low := counts.around(0, 0.04)
	if plan.Origin.Given {
		low = plan.Origin.Value
	}
	spread := counts.spreadAbove(low)
	settle(&plan.Taper, autoTaper)
	const reach = 0.42
	t := reach
	switch taper := plan.Taper.Value; {
	case plan.Coloring == scenes.ColoringPower:
		t = math.Pow(reach, 1/plan.Exponent)
	case plan.Coloring == scenes.ColoringLog:
		t = math.Exp2(reach) - 1
	case taper > 1e-6:
		t = math.Expm1(min(reach*taper, 10)) / taper
	}
	settle(&plan.Density, tidyDensity(t/spread))
	settle(&plan.Origin, tidyOrigin(low, spread))
}

// fitHistogram spends one cycle of the palette on the whole picture.
func fitHistogram(plan *scenes.Plan, counts smoothCounts) {
	plan.Histogram = make([]float64, histogramShares+1)
	for i := range plan.Histogram {
		plan.Histogram[i] = counts.at(float64(i) / histogramShares)
	}
	low, high := plan.Histogram[0], plan.Histogram[histogramShares]
	settle(&plan.Density, tidyDensity(1/(high-low)))
	settle(&plan.Origin, tidyOrigin(low, high-low))
	settle(&plan.Taper, 0)
}

// tidyDensity and tidyOrigin keep only digits that show, for short scene files
// and so that the last bits of a logarithm, which depend on the CPU, do not count.
func tidyDensity(density float64) float64 { return rounded(min(max(density, 1e-12), 1000), 'e', 3) }

func tidyOrigin(origin, spread float64) float64 {
	places := 4 - int(math.Floor(math.Log10(min(max(spread, 1e-3), 1e4))))
	return rounded(min(max(origin, -1000), scenes.MaxIterations), 'f', places)
}

func rounded(value float64, format byte, places int) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, format, places, 64), 64)
	return value
}

// smoothCounts holds those of a probe's escaped pixels, rising. It is never empty.
type smoothCounts []float64

func sortedCounts(frame *scenes.Frame) smoothCounts {
	counts := make(smoothCounts, 0, len(frame.Count))
	for at, count := range frame.Count {
		switch bulb := len(frame.Trap) > 0; {
		case bulb && frame.Depth[at] < infinity:
			counts = append(counts, float64(frame.Trap[at]))
		case !bulb && count > 0:
			counts = append(counts, frame.Smooth(at))
		}
	}
	if len(counts) < 2 {
		// Too little is outside to judge by. Whatever the full picture finds gets a usual density.
		return smoothCounts{0, 200}
	}
	slices.Sort(counts)
	return counts
}

// at returns the count that a share of the pixels are under.
func (c smoothCounts) at(share float64) float64 {
	place := float64(share * float64(len(c)-1))
	i := min(int(place), len(c)-2)
	return c[i] + float64((c[i+1]-c[i])*(place-float64(i)))
}

const statisticPoints = 64

// around returns the mean count between two shares. Unlike one quantile, it moves gently with the view.
func (c smoothCounts) around(from, to float64) (mean float64) {
	for i := range statisticPoints {
		mean += c.at(from + (to-from)*(float64(i)+0.5)/statisticPoints)
	}
	return mean / statisticPoints
}

// spreadAbove returns the geometric mean of how far the higher counts are from an origin.
func (c smoothCounts) spreadAbove(origin float64) float64 {
	const from, to = 0.6, 0.98
	var sum float64
	for i := range statisticPoints {
		sum += math.Log(math.Abs(c.at(from+(to-from)*(float64(i)+0.5)/statisticPoints)-origin) + 1e-9)
	}
	return math.Exp(sum / statisticPoints)
}
