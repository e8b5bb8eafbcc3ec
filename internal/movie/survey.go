package movie

import (
	"context"
	"math"

	"github.com/mandelscope/mandelscope/internal/render"
	"github.com/mandelscope/mandelscope/scenes"
)

const (
	stopsPerOctave = 2
	// leastStops is for moves that change the set more than the view.
	leastStops = 24
	mostStops  = 8000
)

// stop holds what a probe chooses for one view on the way.
type stop struct {
	Iterations, Density, Origin, Taper float64
	Histogram                          []float64 `json:",omitempty"`
}

func stopOf(plan *scenes.Plan) stop {
	return stop{float64(plan.Iterations), plan.Density.Value, plan.Origin.Value, plan.Taper.Value, plan.Histogram}
}

func (s stop) apply(scene *scenes.Scene) {
	scene.Iterations = int(math.Round(s.Iterations))
	scene.Density, scene.Origin, scene.Taper = scenes.Fixed(s.Density), scenes.Fixed(s.Origin), scenes.Fixed(s.Taper)
}

func (m *Movie) stopAt(progress float64) stop {
	place := progress * float64(len(m.Stops)-1)
	i := min(int(place), len(m.Stops)-2)
	a, b, share := m.Stops[i], m.Stops[i+1], place-float64(i)
	here := stop{
		Iterations: geometric(a.Iterations, b.Iterations, share), Density: geometric(a.Density, b.Density, share),
		Origin: lerp(a.Origin, b.Origin, share), Taper: lerp(a.Taper, b.Taper, share),
	}
	for k := range min(len(a.Histogram), len(b.Histogram)) {
		here.Histogram = append(here.Histogram, lerp(a.Histogram[k], b.Histogram[k], share))
	}
	if len(here.Histogram) > 0 {
		here.Density = clampDensity(lerp(a.Density*a.spread(), b.Density*b.spread(), share) / here.spread())
	}
	return here
}

// Survey resolves both ends, and probes the way between them for iterations and colours.
func (m *Movie) Survey(ctx context.Context, engine *render.Engine, progress render.Progress) (err error) {
	if m.last, err = engine.Resolve(ctx, m.to); err != nil {
		return err
	}
	if m.first = m.last; m.Turntable {
		return nil
	}
	if m.first, err = engine.Resolve(ctx, m.opened(m.from, m.zoomsIn())); err != nil {
		return err
	}
	steps := min(max(int(stopsPerOctave*m.flight.octaves()), leastStops), m.Frames, mostStops)
	m.Stops = []stop{stopOf(m.first)}
	for i := 1; i < steps; i++ {
		progress(i-1, steps-1)
		plan, err := engine.Resolve(ctx, m.probeScene(float64(i)/float64(steps)))
		if err != nil {
			return err
		}
		m.Stops = append(m.Stops, stopOf(plan))
	}
	m.Stops = append(m.Stops, stopOf(m.last))
	smoothStops(m.Stops, m.drift())
	m.limitKeys()
	return nil
}

// zoomsIn says whether the movie starts from its scene's whole set.
func (m *Movie) zoomsIn() bool { return m.from == wholeSet(m.to) && m.from != m.to }

// opened makes colours that were fitted to one view automatic again. Far from that view they would be flat.
func (m *Movie) opened(scene scenes.Scene, elsewhere bool) scenes.Scene {
	if elsewhere && m.refit && scene.Fractal != scenes.Mandelbulb && scene.Density.Given && scene.Origin.Value != 0 {
		scene.Density, scene.Origin, scene.Taper = scenes.Auto{}, scenes.Auto{}, scenes.Auto{}
	}
	return scene
}

// probeScene returns a scene on the way, with a value left open unless both ends give it.
func (m *Movie) probeScene(progress float64) scenes.Scene {
	from, to := m.opened(m.from, true), m.opened(m.to, true)
	scene := m.between(to, progress)
	if scene.Fractal != scenes.Mandelbulb {
		scene.Power = math.Round(scene.Power)
	}
	given := func(a, b scenes.Auto, mix func(a, b, share float64) float64) scenes.Auto {
		if !a.Given || !b.Given {
			return scenes.Auto{}
		}
		return scenes.Fixed(mix(a.Value, b.Value, progress))
	}
	scene.Density, scene.Origin, scene.Taper = given(from.Density, to.Density, geometric), given(from.Origin, to.Origin, lerp), given(from.Taper, to.Taper, lerp)
	scene.Iterations = scenes.AutoIterations
	if from.Iterations != scenes.AutoIterations && to.Iterations != scenes.AutoIterations {
		scene.Iterations = int(math.Round(geometric(float64(from.Iterations), float64(to.Iterations), progress)))
	}
	return scene
}

// drift returns over how many stops the colours are smoothed: about an octave, or longer if that passes quickly.
func (m *Movie) drift() float64 {
	const seconds = 0.3
	return max(stopsPerOctave, seconds*m.FPS/float64(m.Frames)*float64(len(m.Stops)))
}
