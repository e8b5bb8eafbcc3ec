package cpuref

import (
	"math"
	"math/bits"

	"github.com/mandelscope/mandelscope/scenes"
)

const (
	tilePixels = scenes.TileSide * scenes.TileSide
	// widestGroup is the most lanes that a kernel takes at once.
	widestGroup = 48
	// planeLength leaves room for a last group, and keeps the planes out of each other's cache sets.
	planeLength = tilePixels + 72
)

// lanes holds pixels in flight, a plane for each variable. gen/lanes.go repeats the layout.
type lanes struct {
	x, y   [planeLength]float64 // z, or its difference from the reference
	cx, cy [planeLength]float64
	tag    [planeLength]tag
	// size is the square of the pixel's width after the steps so far.
	size           [planeLength]float64
	slopeX, slopeY [planeLength]float64 // the change in z over one pixel
	stops          [planeLength]uint64  // for each group, the lanes that the last pass stopped
	_              [128]float64         // for kernels that run out of registers

	count, group int
}

// tag is a pixel's place in its tile above the steps that it has taken.
type tag uint64

// periodic is added to the steps of a lane that has come back to an earlier z.
const periodic = 1 << 31

func newTag(pixel, steps int) tag { return tag(pixel)<<32 | tag(steps) }

func (t tag) pixel() int { return int(t>>32) & (tilePixels - 1) }
func (t tag) steps() int { return int(uint32(t)) }

// tracking says which of the optional planes are in use.
type tracking int

const (
	trackNothing tracking = iota
	trackSize
	trackSlope // and size
)

func (l *lanes) set(to int, source *lanes, from int, track tracking) {
	l.x[to], l.y[to], l.cx[to], l.cy[to] = source.x[from], source.y[from], source.cx[from], source.cy[from]
	l.tag[to] = source.tag[from]
	if track != trackNothing {
		l.size[to], l.slopeX[to], l.slopeY[to] = source.size[from], source.slopeX[from], source.slopeY[from]
	}
}

// remove fills a lane's place with the last lane.
func (l *lanes) remove(lane int, track tracking) {
	l.count--
	if lane != l.count {
		l.set(lane, l, l.count, track)
	}
}

// takeAll empties source into l.
func (l *lanes) takeAll(source *lanes, track tracking) {
	at, n := l.count, source.count
	copy(l.x[at:], source.x[:n])
	copy(l.y[at:], source.y[:n])
	copy(l.cx[at:], source.cx[:n])
	copy(l.cy[at:], source.cy[:n])
	copy(l.tag[at:], source.tag[:n])
	if track != trackNothing {
		copy(l.size[at:], source.size[:n])
		copy(l.slopeX[at:], source.slopeX[:n])
		copy(l.slopeY[at:], source.slopeY[:n])
	}
	l.count, source.count = at+n, 0
}

var escapedLanes = func() (xs [widestGroup]float64) {
	for i := range xs {
		xs[i] = math.Inf(1)
	}
	return xs
}()

// pad fills the last group with lanes that stop at once, so that they keep no kernel waiting.
func (l *lanes) pad() { *(*[widestGroup]float64)(l.x[l.count:]) = escapedLanes }

// stopped yields the lanes that the last pass stopped, last first, so that each may be removed.
func (l *lanes) stopped(yield func(lane int) bool) {
	groups := (l.count + l.group - 1) / l.group
	width := l.count - (groups-1)*l.group
	for group := groups - 1; group >= 0; group-- {
		first := group * l.group
		for word := l.stops[group] & (1<<width - 1); word != 0; {
			bit := bits.Len64(word) - 1
			word &^= 1 << (bit & 63)
			if !yield(first + bit) {
				return
			}
		}
		width = l.group
	}
}
