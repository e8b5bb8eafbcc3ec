package cpuref

import (
	"image"
	"math"

	"github.com/mandelscope/mandelscope/internal/deep"
	"github.com/mandelscope/mandelscope/scenes"
)

const blockPixels = blockSide * blockSide

// seed sets a block's pixels going, from a shortcut if there is one.
func (t *tileWork) seed(block image.Rectangle, start *shortcut) {
	l := &t.fresh
	shared := start != nil && start.steps > 0
	if shared {
		t.placeBlock(block, start.steps)
		t.startFrom(start, block)
	} else {
		t.placeBlock(block, 0)
	}
	t.dropUnwanted(block)
	switch {
	case shared && start.track != nil:
		t.parkBlock(start.orbitPlace)
	case shared:
		t.aimAtConstant(l)
		t.admit()
	case t.deep != nil:
		for _, tag := range l.tag[:l.count] {
			t.walkFromStart(tag.pixel())
		}
		l.count = 0
	default:
		t.firstStep(l)
		t.admit()
	}
}

// placeBlock gives each fresh lane its tag, and its point as c, rounded as scenes.Grid.At does.
func (t *tileWork) placeBlock(block image.Rectangle, steps int) {
	l, g := &t.fresh, &t.grid
	var acrossX, acrossY [blockSide]float64
	for i := range blockSide {
		u := float64(block.Min.X+i) + g.Left
		acrossX[i], acrossY[i] = u*real(g.Right), u*imag(g.Right)
	}
	local := block.Min.Sub(t.corner)
	for row := range blockSide {
		v := float64(block.Min.Y+row) + g.Top
		x, y := float64(v*real(g.Down))+real(g.Centre), float64(v*imag(g.Down))+imag(g.Centre)
		cx, cy := (*[blockSide]float64)(l.cx[row*blockSide:]), (*[blockSide]float64)(l.cy[row*blockSide:])
		tags, next := (*[blockSide]tag)(l.tag[row*blockSide:]), newTag((local.Y+row)*scenes.TileSide+local.X, steps)
		for i := range blockSide {
			cx[i], cy[i], tags[i] = acrossX[i]+x, acrossY[i]+y, next
			next += 1 << 32
		}
	}
	l.count = blockPixels
}

// startFrom evaluates a shortcut at each pixel of a block.
func (t *tileWork) startFrom(start *shortcut, block image.Rectangle) {
	l := &t.fresh
	var across [blockSide]complex128
	for i := range across {
		across[i] = deep.Scale(start.right, float64(block.Min.X+i)-start.col)
	}
	for row := range blockSide {
		down := deep.Scale(start.down, float64(block.Min.Y+row)-start.row)
		xs, ys := (*[blockSide]float64)(l.x[row*blockSide:]), (*[blockSide]float64)(l.y[row*blockSide:])
		for i := range blockSide {
			xs[i], ys[i] = real(across[i])+real(down), imag(across[i])+imag(down)
		}
	}
	if t.track == trackSlope {
		copy(l.slopeX[:], l.x[:blockPixels])
		copy(l.slopeY[:], l.y[:blockPixels])
		slope := start.series.derivative(1 / start.radius)
		slope.evaluate(t.isa, &l.slopeX, &l.slopeY, blockPixels)
	}
	if t.track != trackNothing {
		fill(l.size[:blockPixels], start.size())
	}
	start.series.evaluate(t.isa, &l.x, &l.y, blockPixels)
}

func fill(plane []float64, value float64) {
	for i := range plane {
		plane[i] = value
	}
}

// dropUnwanted removes the fresh lanes that are outside the rectangle asked for, or known to be inside the set.
func (t *tileWork) dropUnwanted(block image.Rectangle) {
	l := &t.fresh
	clipped, nearBody := !block.In(t.wanted), t.nearBody(block)
	if !clipped && !nearBody && !t.escapersOnly {
		return
	}
	for lane := l.count - 1; lane >= 0; lane-- {
		pixel := l.tag[lane].pixel()
		if clipped && !image.Pt(t.position(pixel)).In(t.wanted) ||
			nearBody && inBody(l.cx[lane], l.cy[lane]) || t.escapersOnly && t.counts[pixel] == 0 {
			l.remove(lane, t.track)
		}
	}
}

// aimAtConstant replaces the points in the c planes by a Julia set's constant.
func (j *planeJob) aimAtConstant(l *lanes) {
	if j.julia {
		fill(l.cx[:l.count], real(j.constant))
		fill(l.cy[:l.count], imag(j.constant))
	}
}

// firstStep takes lanes whose c planes hold their points to z₁, the first value that can escape.
func (t *tileWork) firstStep(l *lanes) {
	copy(l.x[:], l.cx[:l.count])
	copy(l.y[:], l.cy[:l.count])
	if t.track != trackNothing {
		fill(l.size[:l.count], deep.Norm(t.pixel.Complex()))
		fill(l.slopeX[:l.count], real(t.pixel.Complex()))
		fill(l.slopeY[:l.count], 0)
	}
	t.aimAtConstant(l)
	if !t.julia {
		for lane := range l.tag[:l.count] {
			l.tag[lane]++
		}
	} else if l.count > 0 {
		boundless := t.pass
		boundless.bailoutSquared = math.MaxFloat64
		boundless.careful(l, 1, nil)
	}
}
