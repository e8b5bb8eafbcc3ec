package cpuref

import (
	"context"
	"image"

	"github.com/mandelscope/mandelscope/internal/look"
	"github.com/mandelscope/mandelscope/scenes"
)

// Colouring, a pixel at a time. shaders/color.frag is the twin of this file,
// color_phase.go and color_relief.go. Each product is wrapped in float32 so that Go cannot fuse it.

// Color paints img.Rect from one frame, which must cover it with the plan's Margin to spare.
func (r *Renderer) Color(plan *scenes.Plan, frame *scenes.Frame, img *image.RGBA) {
	if img.Rect.Empty() {
		return
	}
	p := r.newPainter(plan)
	strips := (img.Rect.Dy() + scenes.TileSide - 1) / scenes.TileSide
	_ = r.each(context.Background(), strips, func(i int) error {
		strip := img.Rect
		strip.Min.Y += i * scenes.TileSide
		strip.Max.Y = min(strip.Max.Y, strip.Min.Y+scenes.TileSide)
		p.paint(frame, img, strip)
		return nil
	})
}

// painter colours the frames of one plan. It is safe for concurrent use.
type painter struct {
	*look.Look
	plan *scenes.Plan
	isa  instructionSet
	// constants are those of the vector kernels. They are nil unless the look is the default one.
	constants [][16]uint32
}

func (r *Renderer) newPainter(plan *scenes.Plan) *painter {
	p := &painter{Look: look.New(plan), plan: plan, isa: r.isa}
	if isDefaultLook(p.Look) {
		p.constants = taperedConstants(p.Look)
	}
	return p
}

func (p *painter) paint(frame *scenes.Frame, img *image.RGBA, rect image.Rectangle) {
	if p.plan.Fractal == scenes.Mandelbulb {
		p.paintBulb(frame, img, rect)
		return
	}
	for y := rect.Min.Y; y < rect.Max.Y; y++ {
		row := img.Pix[img.PixOffset(rect.Min.X, y):][:4*rect.Dx()]
		p.paintRow(frame, frame.Index(rect.Min.X, y), row)
	}
}

// paintRow fills a piece of an image's row from the frame's pixels that start at an index.
func (p *painter) paintRow(frame *scenes.Frame, first int, row []byte) {
	if p.constants != nil {
		p.paintDefaultRow(frame, first, row)
		return
	}
	for i := range len(row) / 4 {
		p.pixel(frame, first+i).Put(row, i)
	}
}

func (p *painter) pixel(frame *scenes.Frame, at int) look.Pixel {
	if p.Coloring == scenes.ColoringEdge && onEdge(frame, at) {
		return p.White
	}
	if frame.Count[at] == 0 {
		return p.Interior
	}
	var color look.Pixel
	switch p.Coloring {
	case scenes.ColoringMono:
		color = p.Paper
	case scenes.ColoringEdge:
		color = look.Black
	default:
		color = p.Table.At(p.phase(frame.Count[at], frame.Fraction[at]))
	}
	if p.Slope == 0 && p.Coloring != scenes.ColoringDistance {
		return color
	}
	light := look.LightOf(color)
	if p.Coloring == scenes.ColoringDistance {
		light = p.inked(light, frame.Distance[at])
	}
	if p.Slope != 0 {
		light = p.shaded(light, frame, at)
	}
	return light.Pixel()
}

// onEdge says whether the five-point Laplacian of "inside" is other than zero.
func onEdge(frame *scenes.Frame, at int) bool {
	inside, down := frame.Count[at] == 0, frame.Rect.Dx()
	differs := func(other int) bool { return (frame.Count[other] == 0) != inside }
	return differs(at-1) || differs(at+1) || differs(at-down) || differs(at+down)
}

const (
	inkWidth  = 0.75 // in pixels
	paperWash = 0.3
)

// inked draws all that is within inkWidth of the set in the interior's colour,
// on a ground washed with enough paper for the line to show against any palette.
func (p *painter) inked(ground look.Light, distance float32) look.Light {
	var bare float32
	if distance > 0 { // not NaN
		bare = min(float32(distance*(1/inkWidth)), 1)
	}
	return look.LightOf(p.Interior).Mix(ground.Mix(look.LightOf(p.Paper), paperWash), float32(bare*bare))
}
