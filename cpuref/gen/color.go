package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func init() {
	generators["color"] = func() {
		for _, v := range singles {
			colorTapered(v)
		}
	}
}

// The rows of the kernel's constants, in the order of taperedConstants in cpuref/color_vector.go.
const (
	rowOriginCount = iota
	rowOriginFraction
	rowDensity
	rowTaper
	rowCycles
	rowOffset
	rowInterior
	rowSignBit
	rowOne
	rowBias
	rowTwiceBias
	rowPhaseScale
	rowSeries
	colorRows = rowSeries + 7
)

const tableBits = 12

// colorTapered emits the twin of painter.taperedPhase and Table.At. It fuses nothing.
func colorTapered(v isa) {
	build.TEXT("colorTapered"+v.name, build.NOSPLIT,
		"func(out *byte, count *uint32, fraction *float32, pixels int, table *uint32, constants *uint32)")
	build.Pragma("noescape")
	build.Doc("colorTapered" + v.name + " paints a whole, positive number of vectors.")
	out, counts, fractions, table, constants := pointer("out"), pointer("count"), pointer("fraction"), pointer("table"), pointer("constants")
	pixels, at := build.Load(build.Param("pixels"), build.GP64()), build.GP64()
	row := func(index int) op { return constants.Offset(64 * index) }
	build.XORQ(at, at)

	build.Label("next")
	build.Comment("Cycles above the origin, as a sign and a size.")
	count := v.load(counts.Idx(at, 4))
	whole := v.emit(build.VCVTDQ2PS, v.emit(build.VPSUBD, row(rowOriginCount), count))
	t := v.mul(v.sub(whole, v.add(v.load(fractions.Idx(at, 4)), row(rowOriginFraction))), row(rowDensity))
	sign := v.and(t, row(rowSignBit))

	build.Comment("The taper.")
	cycles := v.xor(v.mul(v.log2OnePlus(v.mul(v.xor(t, sign), row(rowTaper)), row), row(rowCycles)), sign)

	build.Comment("The phase, and its entry in the table.")
	phase := v.emit(build.VCVTTPS2DQ, v.mul(v.sub(cycles, v.roundDown(cycles)), row(rowPhaseScale)))
	phase = v.emit(build.VPADDD, row(rowOffset), v.emit(build.VPSLLD, operand.U8(8), phase))
	entry := v.emit(build.VPSRLD, operand.U8(32-tableBits), phase)
	v.store(out.Idx(at, 4), v.lookUpEscaped(table.Idx(entry, 4), count, row(rowInterior)))

	build.ADDQ(operand.U8(v.lanes()), at)
	build.CMPQ(at, pixels)
	build.JLT(operand.LabelRef("next"))
	leave()
}

func (v isa) log2OnePlus(x vector, row func(int) op) vector {
	const mantissaBits = operand.U8(23)
	biased := v.emit(build.VPSRLD, mantissaBits, v.add(x, row(rowOne)))
	exponent := v.emit(build.VCVTDQ2PS, v.emit(build.VPSUBD, row(rowBias), biased))
	scale := v.emit(build.VPSLLD, mantissaBits, v.emit(build.VPSUBD, biased, v.load(row(rowTwiceBias))))
	m := v.add(v.mul(x, scale), v.sub(scale, row(rowOne)))
	sum := v.mul(m, row(rowSeries))
	for coefficient := rowSeries + 1; coefficient < colorRows; coefficient++ {
		sum = v.mul(v.add(sum, row(coefficient)), m)
	}
	return v.add(exponent, sum)
}

// emit applies an instruction that does not depend on the float type. Its sources are in Go's order.
func (v isa) emit(instruction func(...op), sources ...op) vector {
	return v.apply(instruction, instruction, sources...)
}

func (v isa) roundDown(x op) vector {
	const downQuietly = operand.U8(9)
	result := v.vector()
	if v.wide() {
		build.VRNDSCALEPS(downQuietly, x, result)
	} else {
		build.VROUNDPS(downQuietly, x, result)
	}
	return result
}

// lookUpEscaped gathers entries where the count is not zero, and leaves inside in the other lanes.
func (v isa) lookUpEscaped(entries operand.Mem, count vector, inside op) vector {
	result, escaped := v.load(inside), v.mask()
	if v.wide() {
		build.VPTESTMD(count, count, escaped)
		build.VPGATHERDD(entries, escaped, result)
		return result
	}
	build.VPCMPGTD(v.zero(), count, escaped)
	build.VPGATHERDD(escaped, entries, result)
	return result
}
