package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
)

func init() {
	generators["blind"] = func() {
		for _, v := range doubles {
			few := map[bool]int{true: 4, false: 3}[v.wide()]
			blind(beginLaneKernel("blindSquare", "is blindPass for power 2.", v, 6), true, false)
			blind(beginLaneKernel("blindPower", "is blindPass for any power.", v, few), false, false)
			blind(beginLaneKernel("watchSquare", "is blindPass for power 2, watching for cycles.", v, few), true, true)
			blind(beginLaneKernel("watchPower", "is blindPass for any power, watching for cycles.", v, few), false, true)
		}
	}
}

// blind is the twin of cpuref.blindPass.
func blind(k *laneKernel, square, watch bool) {
	bailout, two := k.keep(k.parameter("bailoutSquared")), k.wordOf(math.Float64bits(2))
	steps := k.keep(k.word(build.Load(build.Param("steps"), build.GP64())))
	var periodic op
	if watch {
		periodic = k.keep(k.wordOf(1 << 31))
	}
	k.eachGroup(func() []mask {
		z, cycled := make([]pair, k.vectors), make([]mask, k.vectors)
		for i := range z {
			z[i] = k.loadPair(k.pairAt(planeX, i))
			if watch {
				cycled[i] = k.compare(two, notEqual, two)
			}
		}
		k.eachStep(func() {
			for i := range z {
				k.blindStep(z[i], k.pairAt(planeCX, i), square, i%2 == 0, two)
				if watch {
					start := k.pairAt(planeX, i)
					back := k.compare(z[i].re, equal, start.re)
					k.narrow(back, z[i].im, equal, start.im)
					k.include(cycled[i], back)
				}
			}
		})
		build.Comment("Lanes that escaped keep their old state, for the replay.")
		going := make([]mask, k.vectors)
		for i := range z {
			going[i] = k.compare(k.norm(z[i]), lessEqual, bailout)
			k.update(k.at(planeX, i), going[i], z[i].re)
			k.update(k.at(planeY, i), going[i], z[i].im)
			k.count(i, going[i], steps)
			if watch {
				k.count(i, k.both(going[i], cycled[i]), periodic)
				k.exclude(going[i], cycled[i])
			}
		}
		return going
	})
}

// blindStep has two forms of the imaginary part that round alike. One leans on
// the multipliers and one on the adders, so taking turns keeps both busy.
func (k *laneKernel) blindStep(z, c pair, square, fused bool, two op) {
	if !square {
		raised := k.raise(z, 0)
		build.VADDPD(c.re, raised.re, z.re)
		build.VADDPD(c.im, raised.im, z.im)
		return
	}
	re := k.sub(k.mul(z.re, z.re), k.mul(z.im, z.im))
	if fused {
		build.VMULPD(z.re, z.im, z.im)
		k.mulAddInto(z.im, two, c.im)
	} else {
		build.VADDPD(c.im, k.mul(k.add(z.re, z.re), z.im), z.im)
	}
	build.VADDPD(c.re, re, z.re)
}

func (k *laneKernel) include(set, lanes mask) {
	if k.wide() {
		build.KORB(lanes, set, set)
	} else {
		build.VORPD(lanes, set, set)
	}
}

func (k *laneKernel) exclude(set, lanes mask) {
	if k.wide() {
		build.KANDNB(set, lanes, set)
	} else {
		build.VANDNPD(set, lanes, set)
	}
}
