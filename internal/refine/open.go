package refine

import (
	"image"
	"math"

	"github.com/mandelscope/mandelscope/scenes"
)

// draftSheet lays out a sheet of the aim whose pixels are level times the size.
func (r *Refiner) draftSheet(level float64) *sheet {
	plan, aim := *r.draft, r.view.Aim
	if aim.Fractal == scenes.Mandelbulb {
		plan.Height = max(int(math.Round(float64(aim.Height)/level)), 1)
		plan.Width = ceilDiv(aim.Width*plan.Height, aim.Height)
		return r.fixedSheet(draft, &plan, overlay(aim, plan.Scene))
	}
	// Whole tiles, with a pixel to spare for filtering.
	least := image.Pt(int(math.Ceil(float64(aim.Width)/level))+2, int(math.Ceil(float64(aim.Height)/level))+2)
	tile := r.options.Backend.TileSize(least)
	slots := image.Pt(ceilDiv(least.X, tile.X), ceilDiv(least.Y, tile.Y))
	plan.Width, plan.Height = slots.X*tile.X, slots.Y*tile.Y
	if level == 1 && (plan.Width-aim.Width)%2|(plan.Height-aim.Height)%2 != 0 { // onto the screen's own pixels
		plan.Centre = aim.Pan(float64((plan.Width-aim.Width)%2)/2, float64((plan.Height-aim.Height)%2)/2).Centre
	}
	plan.Span = aim.Span.Times(level * float64(plan.Width) / float64(aim.Width))
	s := newSheet(draft, &plan, Layout{Tile: tile, Slots: slots.Add(image.Pt(1, 1))}, between(aim, plan.Scene))
	size := plan.Bounds().Size()
	s.extent = image.Rectangle{Min: size.Mul(-1), Max: size.Mul(2)}
	return s
}

func (r *Refiner) backdropSheet() *sheet {
	plan, aim := *r.draft, r.view.Aim
	longest := max(aim.Width, aim.Height)
	plan.Width, plan.Height = ceilDiv(aim.Width*backdropWidth, longest), ceilDiv(aim.Height*backdropWidth, longest)
	plan.Span = aim.Span.Times(backdropZoom * float64(plan.Width*longest) / float64(aim.Width*backdropWidth))
	return r.fixedSheet(backdrop, &plan, between(aim, plan.Scene))
}

// fixedSheet lays out a sheet that holds just its plan's picture.
func (r *Refiner) fixedSheet(of role, plan *scenes.Plan, fromAim mapping) *sheet {
	tile := r.options.Backend.TileSize(plan.Bounds().Size())
	slots := image.Pt(ceilDiv(plan.Width, tile.X), ceilDiv(plan.Height, tile.Y))
	return newSheet(of, plan, Layout{Tile: tile, Slots: slots}, fromAim)
}

func newSheet(of role, plan *scenes.Plan, layout Layout, fromAim mapping) *sheet {
	return &sheet{
		role: of, plan: plan, layout: layout, extent: plan.Bounds(), fromAim: fromAim,
		tiles: make([]image.Rectangle, layout.Slots.X*layout.Slots.Y),
	}
}

// open gives a sheet its surface, and its place among the others.
func (r *Refiner) open(s *sheet) (*sheet, error) {
	surface, err := r.options.Backend.Open(s.plan, s.layout)
	if err != nil {
		return nil, err
	}
	s.surface, s.content, s.look, s.priorCost = surface, r.content(), r.looks, r.cost
	r.sheets = append(r.sheets, s)
	return s, nil
}
