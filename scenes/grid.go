package scenes

import "math"

// Grid maps pixels to points in float64. Both renderers round exactly as At
// does, which is what lets direct iteration agree in every pixel.
type Grid struct {
	Centre      complex128
	Right, Down complex128 // the steps of one pixel
	Left, Top   float64    // where pixel (0, 0) is sampled, in pixels from the centre
}

// Grid returns the map for one of each pixel's samples.
func (s Scene) Grid(sample int) Grid {
	pixel := math.Ldexp(s.PixelSize())
	right, down := s.Basis()
	x, y := SampleOffset(sample)
	return Grid{
		Centre: complex(s.Centre.Re.Float64(), s.Centre.Im.Float64()),
		Right:  complex(real(right)*pixel, imag(right)*pixel),
		Down:   complex(real(down)*pixel, imag(down)*pixel),
		Left:   x - float64(s.Width)/2,
		Top:    y - float64(s.Height)/2,
	}
}

// At returns the point of a pixel. The conversions stop the compiler from fusing.
func (g Grid) At(col, row int) (re, im float64) {
	u, v := float64(col)+g.Left, float64(row)+g.Top
	re = float64(u*real(g.Right)) + (float64(v*real(g.Down)) + real(g.Centre))
	im = float64(u*imag(g.Right)) + (float64(v*imag(g.Down)) + imag(g.Centre))
	return re, im
}
