//go:build cgo

package gpu

import (
	"image"
	"time"
)

// tile is the part of a job that is being iterated.
type tile struct {
	rect       image.Rectangle // in the picture
	unfinished int             // pixels
	passes     int             // so far
	steps      int             // of the next pass
	mayStall   bool            // the kernel wants stalled to be counted
	stalled    int             // pixels that the last pass left waiting for the reference orbit
}

// longestPass is far from the two seconds after which drivers reset the GPU.
const longestPass = 100 * time.Millisecond

// record notes a pass, and sizes the next to take the time aimed at. Pixels only ever
// leave, so the same steps will not take much longer, unless stalled pixels cut this pass short.
func (t *tile) record(finished int, took, aim time.Duration, shape kernelShape) {
	t.unfinished -= finished
	t.passes++
	mostGrowth := 4.0
	if t.stalled > 0 {
		mostGrowth = 1
	}
	growth := min(float64(min(aim, longestPass))/float64(max(took, 1)), mostGrowth)
	t.steps = min(max(int(float64(t.steps)*growth), shape.leastSteps), shape.mostSteps)
}

// cut splits a rectangle into nearly equal parts with sides up to a limit.
func cut(rect image.Rectangle, side int) []image.Rectangle {
	columns, rows := (rect.Dx()+side-1)/side, (rect.Dy()+side-1)/side
	corner := func(column, row int) image.Point {
		return rect.Min.Add(image.Pt(column*rect.Dx()/columns, row*rect.Dy()/rows))
	}
	var parts []image.Rectangle
	for row := range rows {
		for column := range columns {
			parts = append(parts, image.Rectangle{Min: corner(column, row), Max: corner(column+1, row+1)})
		}
	}
	return parts
}

// splitAtCells splits a rectangle where the cells of a large picture meet.
func splitAtCells(rect, picture image.Rectangle) []image.Rectangle {
	edges := func(from, to, size int) []int {
		edges := []int{from}
		for edge := (max(from, 0)/cellSide + 1) * cellSide; edge < min(to, size); edge += cellSide {
			edges = append(edges, edge)
		}
		return append(edges, to)
	}
	xs, ys := edges(rect.Min.X, rect.Max.X, picture.Max.X), edges(rect.Min.Y, rect.Max.Y, picture.Max.Y)
	var parts []image.Rectangle
	for row := range len(ys) - 1 {
		for column := range len(xs) - 1 {
			parts = append(parts, image.Rect(xs[column], ys[row], xs[column+1], ys[row+1]))
		}
	}
	return parts
}

func area(rect image.Rectangle) int { return rect.Dx() * rect.Dy() }
