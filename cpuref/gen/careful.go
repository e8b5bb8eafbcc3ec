package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// flavour says what a careful kernel does.
type flavour struct {
	name, doc    string
	avx512, avx2 int // vectors in a group
	square       bool
	guard, slope bool
	perturb      bool
}

var flavours = []flavour{
	{name: "carefulSquare", doc: "power 2", avx512: 6, avx2: 3, square: true},
	{name: "carefulPower", doc: "any power", avx512: 4, avx2: 2},
	{name: "guardSquare", doc: "power 2, with sizes", avx512: 6, avx2: 3, square: true, guard: true},
	{name: "guardPower", doc: "any power, with sizes", avx512: 4, avx2: 2, guard: true},
	{name: "slopePower", doc: "any power, with sizes and slopes", avx512: 4, avx2: 2, guard: true, slope: true},
	{name: "perturbSquare", doc: "power 2, perturbed", avx512: 4, avx2: 2, square: true, guard: true, perturb: true},
	{name: "guardFew", doc: "power 2, with sizes, for few lanes", avx512: 1, avx2: 2, square: true, guard: true},
	{name: "perturbFew", doc: "power 2, perturbed, for few lanes", avx512: 1, avx2: 2, square: true, guard: true, perturb: true},
	{name: "perturbPower", doc: "any power, perturbed", avx512: 3, avx2: 1, guard: true, perturb: true},
	{name: "perturbSlope", doc: "any power, perturbed, with slopes", avx512: 3, avx2: 1, guard: true, slope: true, perturb: true},
}

func init() {
	generators["careful"] = func() {
		for _, v := range doubles {
			for _, f := range flavours {
				vectors := map[bool]int{true: f.avx512, false: f.avx2}[v.wide()]
				k := careful{laneKernel: beginLaneKernel(f.name, "is carefulPass for "+f.doc+".", v, vectors), flavour: f}
				k.emit()
			}
		}
	}
}

const notLess = 0x15

// careful is the twin of cpuref.carefulPass.
type careful struct {
	*laneKernel
	flavour
	bailout, floor, one, power, powerSquared, slopeStep, nearZero op
}

func (k *careful) constants() {
	k.bailout, k.one = k.keep(k.parameter("bailoutSquared")), k.keep(k.wordOf(1))
	if k.guard {
		low := build.XMM()
		build.VXORPD(low, low, low)
		build.VCVTSI2SDQ(build.Load(build.Param("power"), build.GP64()), low, low)
		power := k.broadcast(low)
		k.floor, k.powerSquared = k.keep(k.parameter("floor")), k.keep(k.mul(power, power))
		if k.slope {
			k.power, k.slopeStep = k.keep(power), k.keep(k.parameter("slopeStep"))
		}
	}
	if k.perturb {
		k.nearZero = k.keep(k.wordOf(math.Float64bits(0x1p-120)))
	}
}

func (k *careful) emit() {
	k.constants()
	k.eachGroup(func() []mask {
		z, live := make([]pair, k.vectors), make([]mask, k.vectors)
		for i := range z {
			z[i], live[i] = k.loadPair(k.pairAt(planeX, i)), k.everyLane()
		}
		var orbit operand.Mem
		if k.perturb {
			orbit = pointer("orbit")
		}
		k.eachStep(func() {
			if k.perturb {
				reference := pair{k.broadcast(orbit), k.broadcast(orbit.Offset(8))}
				build.ADDQ(operand.U8(16), orbit.Base)
				for i := range z {
					k.perturbStep(i, z[i], reference, live[i])
				}
			} else {
				for i := range z {
					k.directStep(i, z[i], live[i])
				}
			}
			k.leaveIfNone(live)
		})
		build.Label("done")
		for i := range z {
			k.store(k.at(planeX, i), z[i].re)
			k.store(k.at(planeY, i), z[i].im)
		}
		return live
	})
}

func (k *careful) leaveIfNone(live []mask) {
	union := live[0]
	for _, lanes := range live[1:] {
		next := k.mask()
		if k.wide() {
			build.KORB(lanes, union, next)
		} else {
			build.VORPD(lanes, union, next)
		}
		union = next
	}
	if k.wide() {
		build.KORTESTB(union, union)
	} else {
		build.VTESTPD(union, union)
	}
	build.JZ(operand.LabelRef("done"))
}

func (k *careful) directStep(i int, z pair, live mask) {
	build.Comment("Stop the lanes that escaped, and step the rest.")
	xx, yy := k.mul(z.re, z.re), k.mul(z.im, z.im)
	norm := k.add(xx, yy)
	k.narrow(live, norm, lessEqual, k.bailout)
	var raised pair
	if k.square {
		raised = pair{k.sub(xx, yy), k.mul(k.add(z.re, z.re), z.im)}
	}
	k.track(i, z, norm, live)
	if !k.square {
		raised = k.raise(z, 0)
	}
	k.updateToSum(z.re, live, raised.re, k.at(planeCX, i))
	k.updateToSum(z.im, live, raised.im, k.at(planeCY, i))
}

// track stops the lanes whose size would fall under the floor, and moves the others' size, slope and count on.
func (k *careful) track(i int, z pair, norm op, live mask) {
	var lower pair
	if k.guard {
		if !k.square {
			lower = k.raise(z, -1)
			norm = k.norm(lower)
		}
		size := k.mul(k.mul(norm, k.powerSquared), k.at(planeSize, i))
		k.narrow(live, size, notLess, k.floor)
		k.update(k.at(planeSize, i), live, size)
	}
	if k.slope {
		slope := k.pairAt(planeSlopeX, i)
		turned := k.times(lower, slope)
		k.update(slope.re, live, k.add(k.mul(turned.re, k.power), k.slopeStep))
		k.update(slope.im, live, k.mul(turned.im, k.power))
	}
	k.count(i, live, k.one)
}

func (k *careful) perturbStep(i int, delta, reference pair, live mask) {
	build.Comment("Stop the lanes that escaped or must rebase.")
	z := pair{k.add(reference.re, delta.re), k.add(reference.im, delta.im)}
	norm, near := k.mul(z.re, z.re), k.load(k.nearZero)
	k.addProductInto(norm, z.im, z.im)
	k.addProductInto(near, delta.re, delta.re)
	k.addProductInto(near, delta.im, delta.im)
	k.narrow(live, norm, lessEqual, k.bailout)
	k.narrow(live, near, lessEqual, norm)
	k.track(i, z, norm, live)

	build.Comment("z^p − Z^p is delta times the sum of z^k·Z^(p−1−k).")
	sum := pair{k.add(z.re, reference.re), k.add(z.im, reference.im)}
	if !k.square {
		k.extendSum(sum, z, reference)
	}
	next := k.timesPlus(sum, delta, k.pairAt(planeCX, i))
	k.update(delta.re, live, next.re)
	k.update(delta.im, live, next.im)
}

// extendSum takes the sum from power 2 to the power parameter, by Horner's rule.
func (k *careful) extendSum(sum, z, reference pair) {
	left := build.Load(build.Param("power"), build.GP64())
	raised, next, done := k.loadPair(reference), k.label("term"), k.label("summed")
	build.Label(next)
	build.DECQ(left)
	build.CMPQ(left, operand.U8(2))
	build.JL(operand.LabelRef(done))
	k.assign(raised, k.times(raised, reference))
	k.assign(sum, k.timesPlus(sum, z, raised))
	build.JMP(operand.LabelRef(next))
	build.Label(done)
}

// timesPlus is the twin of cpuref.timesPlus: a·b + c, fused.
func (v isa) timesPlus(a, b, c pair) pair {
	result := pair{v.load(c.re), v.load(c.im)}
	v.addProductInto(result.re, a.re, b.re)
	v.addProductInto(result.im, a.re, b.im)
	v.subProductInto(result.re, a.im, b.im)
	v.addProductInto(result.im, a.im, b.re)
	return result
}
