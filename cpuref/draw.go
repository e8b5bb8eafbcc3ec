package cpuref

import (
	"context"
	"image"
	"sync"

	"github.com/mandelscope/mandelscope/internal/look"
	"github.com/mandelscope/mandelscope/scenes"
)

// Draw computes the finished colours of img.Rect, from all of the plan's samples.
func (r *Renderer) Draw(ctx context.Context, plan *scenes.Plan, img *image.RGBA) (err error) {
	fillers := make([]tileFiller, plan.Samples)
	for sample := range fillers {
		if fillers[sample], err = r.tileFiller(ctx, plan, sample); err != nil {
			return err
		}
	}
	p := r.newPainter(plan)
	return r.eachTile(ctx, img.Rect, func(tile image.Rectangle) error {
		e := easels.Get().(*easel)
		defer easels.Put(e)
		return e.draw(ctx, p, fillers, img, tile)
	})
}

// easel is the memory in which one thread finishes a tile, while its data is still in cache.
type easel struct {
	frame   scenes.Frame
	samples look.Accumulator
}

var easels = sync.Pool{New: func() any { return new(easel) }}

func (e *easel) draw(ctx context.Context, p *painter, fillers []tileFiller, img *image.RGBA, tile image.Rectangle) error {
	e.frame.Reset(p.plan, tile.Inset(-p.plan.Margin()))
	part := image.RGBA{Pix: img.Pix[img.PixOffset(tile.Min.X, tile.Min.Y):], Stride: img.Stride, Rect: tile}
	blended := len(fillers) > 1
	if blended {
		e.samples.Reset(tile)
	}
	for sample, fill := range fillers {
		e.frame.Sample = sample
		if err := e.fill(ctx, fill); err != nil {
			return err
		}
		p.paint(&e.frame, &part, tile)
		if blended {
			e.samples.Add(&part)
		}
	}
	if blended {
		e.samples.Mean(&part)
	}
	return nil
}

// fill computes the frame a piece at a time, since its margin lies in other tiles of the grid.
func (e *easel) fill(ctx context.Context, fill tileFiller) error {
	rect := e.frame.Rect
	first := tileAround(rect.Min).Min
	for y := first.Y; y < rect.Max.Y; y += scenes.TileSide {
		for x := first.X; x < rect.Max.X; x += scenes.TileSide {
			if err := fill(ctx, &e.frame, tileAround(image.Pt(x, y)).Intersect(rect)); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}
