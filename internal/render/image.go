package render

import (
	"context"
	"image"
	"image/jpeg"
	"image/png"
	"io"

	"github.com/mandelscope/mandelscope/scenes"
)

// Format is a kind of picture file.
type Format string

// The picture formats.
const (
	PNG  Format = "png"
	JPEG Format = "jpg"
)

// Progress is told how many of a job's equal parts are done. It may be called
// from any goroutine, one call at a time.
type Progress func(done, total int)

// WriteImage draws a plan and encodes it. The bytes depend on the plan and the back end alone.
// progress may be nil.
func (e *Engine) WriteImage(ctx context.Context, w io.Writer, plan *scenes.Plan, format Format, _ Progress) error {
	img := image.NewRGBA(plan.Bounds())
	if err := e.Draw(ctx, plan, img); err != nil {
		return err
	}
	if format == JPEG {
		return jpeg.Encode(w, img, nil)
	}
	return png.Encode(w, img)
}
