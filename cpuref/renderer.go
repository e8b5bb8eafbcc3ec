// Package cpuref draws scenes on all cores, with vector instructions where the
// CPU has them. It needs no cgo and no display, and it is the reference against
// which the shaders are checked.
package cpuref

import (
	"context"
	"image"
	"runtime"

	"github.com/mandelscope/mandelscope/internal/deep"
	"github.com/mandelscope/mandelscope/internal/plot"
	"github.com/mandelscope/mandelscope/scenes"
)

// Renderer is a scenes.Renderer that is safe for concurrent use.
// Keep one for many pictures: it remembers reference orbits.
type Renderer struct {
	threads int
	isa     instructionSet
	orbits  deep.Cache
	inverse inverseCache
}

// New returns a renderer that uses a number of threads, or every core for 0.
func New(threads int) *Renderer {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return &Renderer{threads: threads, isa: bestInstructionSet()}
}

// Render draws a whole scene on every core, with its axes and mark.
func Render(ctx context.Context, scene scenes.Scene) (*image.RGBA, error) {
	renderer := New(0)
	plan, err := renderer.Resolve(ctx, scene, scenes.ArithmeticAuto)
	if err != nil {
		return nil, err
	}
	img := image.NewRGBA(scene.Bounds())
	if err := renderer.Draw(ctx, plan, img); err != nil {
		return nil, err
	}
	plot.Paint(scene, img)
	return img, nil
}

// Fill computes the data of frame.Rect, which may reach past the picture.
func (r *Renderer) Fill(ctx context.Context, plan *scenes.Plan, frame *scenes.Frame) error {
	frame.Reset(plan, frame.Rect)
	fill, err := r.tileFiller(ctx, plan, frame.Sample)
	if err != nil {
		return err
	}
	return r.eachTile(ctx, frame.Rect, func(tile image.Rectangle) error { return fill(ctx, frame, tile) })
}

// tileFiller computes one tile of a frame on the calling goroutine.
type tileFiller func(ctx context.Context, frame *scenes.Frame, tile image.Rectangle) error

func (r *Renderer) tileFiller(ctx context.Context, plan *scenes.Plan, sample int) (tileFiller, error) {
	if plan.Method == scenes.MethodInverse {
		return r.inverse.filler(ctx, plan)
	}
	if plan.Fractal == scenes.Mandelbulb {
		return newBulbJob(&plan.Scene, sample).filler(r.isa), nil
	}
	var ref *deep.Reference
	if plan.Perturbed() {
		ref = r.orbits.Reference(plan)
	}
	return newPlaneJob(r.isa, plan, juliaConstant(plan), ref, sample).fill, nil
}
