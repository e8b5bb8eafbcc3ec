package cpuref

import (
	"image"
	"image/color"
	"math"

	"github.com/mandelscope/mandelscope/scenes"
)

// Color paints img.Rect from one frame, which must cover it with the plan's Margin to spare.
func (r *Renderer) Color(plan *scenes.Plan, frame *scenes.Frame, img *image.RGBA) {
	colors := plan.Palette.Colors()
	for row := img.Rect.Min.Y; row < img.Rect.Max.Y; row++ {
		for col := img.Rect.Min.X; col < img.Rect.Max.X; col++ {
			at, c := frame.Index(col, row), plan.Interior
			if frame.Count[at] > 0 {
				phase := frame.Smooth(at)*plan.Density.Value + plan.Offset
				c = colors[int((phase-math.Floor(phase))*float64(len(colors)))%len(colors)]
			}
			img.SetRGBA(col, row, color.RGBA{R: c.R, G: c.G, B: c.B, A: 255})
		}
	}
}
