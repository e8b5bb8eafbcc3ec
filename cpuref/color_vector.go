package cpuref

import (
	"math"

	"github.com/mandelscope/mandelscope/internal/look"
	"github.com/mandelscope/mandelscope/scenes"
)

// taperedKernel paints a whole, positive number of vectors in the default colouring.
type taperedKernel struct {
	lanes int
	paint func(out *byte, count *uint32, fraction *float32, pixels int, table *uint32, constants *uint32)
}

// isDefaultLook says whether the tapered phase and the table are all there is to a look.
func isDefaultLook(l *look.Look) bool {
	return l.Coloring == scenes.ColoringSmooth && !l.Even && l.Slope == 0
}

// taperedConstants spreads each number that the kernels use over a vector. gen/color.go names the rows.
func taperedConstants(l *look.Look) [][16]uint32 {
	bits := math.Float32bits
	values := []uint32{
		uint32(l.OriginCount), bits(l.OriginFraction), bits(l.Density), bits(l.Taper), bits(l.Cycles),
		l.Offset + look.HalfEntry, uint32(l.Interior), signBit32, bits(1), bias32, 2 * bias32, bits(phaseScale),
	}
	for _, coefficient := range log2Series {
		values = append(values, bits(coefficient))
	}
	rows := make([][16]uint32, len(values))
	for i, value := range values {
		for lane := range rows[i] {
			rows[i][lane] = value
		}
	}
	return rows
}

// paintDefaultRow paints whole vectors with the kernel, and what is left in plain Go.
func (p *painter) paintDefaultRow(frame *scenes.Frame, first int, row []byte) {
	counts, fractions := frame.Count[first:][:len(row)/4], frame.Fraction[first:][:len(row)/4]
	done := 0
	if kernel := taperedKernelFor(p.isa); kernel.paint != nil && len(counts) >= kernel.lanes {
		done = len(counts) &^ (kernel.lanes - 1)
		kernel.paint(&row[0], &counts[0], &fractions[0], done, (*uint32)(&p.Table[0]), &p.constants[0][0])
	}
	for i := done; i < len(counts); i++ {
		color := p.Interior
		if counts[i] != 0 {
			color = p.Table.At(p.taperedPhase(p.above(counts[i], fractions[i])))
		}
		color.Put(row, i)
	}
}
