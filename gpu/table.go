//go:build cgo

package gpu

import (
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// rowLength is 2^ROW_BITS of shaders/orbit.glsl. Two orbits of deep.MaxLength fit any GL 4.1 texture.
const rowLength = 1 << 13

// table is a growing array for each track of a reference, on alternate rows of one texture.
type table struct {
	target
	format format
	tracks int
}

func (t *table) texture() texture { return t.planes[0] }

// reserve makes room for a length of each array.
func (t *table) reserve(length int) {
	rows := (length/rowLength + 1) * t.tracks
	if t.planes != nil && rows <= t.texture().size.Y {
		return
	}
	old := t.target
	// llvmpipe compiles a shader again when a height starts or stops being a power of two.
	t.target = newTarget(t.format, image.Pt(rowLength, (rows+rows/4+2)|1), 1)
	if old.planes != nil {
		old.bind()
		t.texture().bind()
		gl.CopyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, rowLength, int32(old.planes[0].size.Y))
		old.release()
	}
}

// put stores some elements of a track's array. Words that the format has no room for are dropped.
func (t *table) put(track, first, count int, element func(index int) [4]uint32) {
	texels := make([][4]uint32, min(count, rowLength))
	for end := first + count; first < end; first += count {
		column, row := first%rowLength, first/rowLength*t.tracks+track
		count = min(end-first, rowLength-column)
		for i := range count {
			texels[i] = element(first + i)
		}
		upload(t.texture(), image.Rect(column, row, column+count, row+1), texels)
	}
}
