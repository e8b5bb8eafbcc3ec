package cpuref

import (
	"context"
	"image"

	"github.com/mandelscope/mandelscope/scenes"
)

// Draw computes the finished colours of img.Rect, from all of the plan's samples.
func (r *Renderer) Draw(ctx context.Context, plan *scenes.Plan, img *image.RGBA) error {
	frame := &scenes.Frame{Rect: img.Rect.Inset(-plan.Margin())}
	if err := r.Fill(ctx, plan, frame); err != nil {
		return err
	}
	r.Color(plan, frame, img)
	return nil
}
