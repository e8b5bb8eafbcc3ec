package cpuref

import (
	"context"
	"image"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/mandelscope/mandelscope/scenes"
)

// eachTile hands the tiles of the picture's fixed grid, clipped to rect, to whichever thread is free.
func (r *Renderer) eachTile(ctx context.Context, rect image.Rectangle, work func(tile image.Rectangle) error) error {
	return r.eachSquare(ctx, rect, scenes.TileSide, work)
}

// eachSquare takes a side that divides a tile's.
func (r *Renderer) eachSquare(ctx context.Context, rect image.Rectangle, side int, work func(square image.Rectangle) error) error {
	if rect.Empty() {
		return nil
	}
	first := image.Rect(0, 0, side, side).Add(image.Pt(rect.Min.X&-side, rect.Min.Y&-side))
	columns, rows := (rect.Max.X-first.Min.X+side-1)/side, (rect.Max.Y-first.Min.Y+side-1)/side
	return r.each(ctx, columns*rows, func(i int) error {
		return work(first.Add(image.Pt(i%columns, i/columns).Mul(side)).Intersect(rect))
	})
}

func tileAround(pixel image.Point) image.Rectangle {
	corner := image.Pt(pixel.X&-scenes.TileSide, pixel.Y&-scenes.TileSide)
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(scenes.TileSide, scenes.TileSide))}
}

// each does tasks 0 to count−1 on the renderer's threads, and stops at the first failure.
func (r *Renderer) each(ctx context.Context, count int, work func(task int) error) error {
	var next atomic.Int64
	worker := func() error {
		for task := int(next.Add(1)) - 1; task < count; task = int(next.Add(1)) - 1 {
			err := ctx.Err()
			if err == nil {
				err = work(task)
			}
			if err != nil {
				next.Store(int64(count))
				return err
			}
		}
		return nil
	}
	var others errgroup.Group
	for range min(r.threads, count) - 1 {
		others.Go(worker)
	}
	err := worker()
	if othersErr := others.Wait(); err == nil {
		return othersErr
	}
	return err
}
