package cpuref

import (
	"context"
	"image"
	"math"
	"sync"

	"github.com/mandelscope/mandelscope/scenes"
)

// blockSide is the side of the smallest square whose pixels start together.
const blockSide = 16

// tileWork is one thread's state while it computes a tile of a 2D plan.
// Pixels are numbered row by row within the tile's square of the fixed grid.
type tileWork struct {
	fresh, pool, replay, ring lanes
	sweeper

	counts    [tilePixels]uint32
	norms     [tilePixels]uint32
	fractions [tilePixels]float32
	distances [tilePixels]float32

	*planeJob
	ctx    context.Context
	err    error
	corner image.Point
	wanted image.Rectangle
	stream
}

var idleWork = sync.Pool{New: func() any { return new(tileWork) }}

func (j *planeJob) begin(ctx context.Context) *tileWork {
	t := idleWork.Get().(*tileWork)
	t.planeJob, t.ctx, t.err, t.stream = j, ctx, nil, stream{pass: j.direct}
	t.fresh.count, t.pool.count, t.replay.count = 0, 0, 0
	t.sweeper.reset()
	clear(t.counts[:])
	clear(t.norms[:])
	if j.plan.NeedsDistance() {
		clear(t.distances[:])
	}
	return t
}

func (t *tileWork) end() {
	t.planeJob, t.ctx = nil, nil
	t.sweeper.reset()
	idleWork.Put(t)
}

// failed is asked between passes, so that a cancelled tile stops within a millisecond or so.
func (t *tileWork) failed() bool {
	if t.err == nil {
		t.err = t.ctx.Err()
	}
	return t.err != nil
}

// fill is a tileFiller. The rectangle lies within one square of the grid.
func (j *planeJob) fill(ctx context.Context, frame *scenes.Frame, wanted image.Rectangle) error {
	t := j.begin(ctx)
	defer t.end()
	square := tileAround(wanted.Min)
	t.corner, t.wanted = square.Min, wanted
	t.iterate(square)
	if j.deep == nil && j.plan.NeedsDistance() {
		// Slopes would hide cycles, so they are followed only for the pixels known to escape.
		t.stream = stream{pass: j.direct, escapersOnly: true}
		t.track = trackSlope
		t.iterate(square)
	}
	if t.failed() {
		return t.err
	}
	t.copyTo(frame)
	return t.finishStragglers(frame)
}

func (t *tileWork) iterate(square image.Rectangle) {
	t.divide(square, nil)
	for t.drain(); len(t.buckets) > 0 && !t.failed(); t.drain() {
		t.sweep()
	}
}

// divide takes a square as far as its pixels can go together, then does the same for its quarters.
func (t *tileWork) divide(square image.Rectangle, start *shortcut) {
	if !square.Overlaps(t.wanted) || t.failed() {
		return
	}
	if t.sharing && (start == nil || !start.final) {
		start = t.lengthen(square, start)
	}
	if start != nil && start.inside {
		return
	}
	if square.Dx() == blockSide {
		t.seed(square, start)
		return
	}
	half := square.Dx() / 2
	for _, offset := range [4]image.Point{{0, 0}, {half, 0}, {0, half}, {half, half}} {
		corner := square.Min.Add(offset)
		t.divide(image.Rectangle{Min: corner, Max: corner.Add(image.Pt(half, half))}, start)
	}
}

// position returns a pixel's column and row in the picture.
func (t *tileWork) position(pixel int) (col, row int) {
	return t.corner.X + pixel%scenes.TileSide, t.corner.Y + pixel/scenes.TileSide
}

// record notes a lane that has escaped to z. One that took too many steps stays inside.
func (t *tileWork) record(l *lanes, lane int, x, y float64) {
	if tag := l.tag[lane]; tag.steps() <= t.limit {
		t.counts[tag.pixel()], t.norms[tag.pixel()] = uint32(tag.steps()), normCode(x, y)
		if t.track == trackSlope {
			t.distances[tag.pixel()] = distanceOf(math.Hypot(x, y), math.Hypot(l.slopeX[lane], l.slopeY[lane]))
		}
	}
}

// distanceOf gives 0 for a slope that has overflowed.
func distanceOf(z, slope float64) float32 {
	if math.IsNaN(slope) {
		return 0
	}
	return float32(min(z/slope*math.Log(z), math.MaxFloat32))
}

func (t *tileWork) copyTo(frame *scenes.Frame) {
	local := t.wanted.Sub(t.corner)
	top, bottom := local.Min.Y*scenes.TileSide, local.Max.Y*scenes.TileSide
	t.smoothing.fractions(t.isa, t.fractions[top:], t.norms[top:bottom])
	for row := local.Min.Y; row < local.Max.Y; row++ {
		at := frame.Index(t.wanted.Min.X, t.corner.Y+row)
		from, to := row*scenes.TileSide+local.Min.X, row*scenes.TileSide+local.Max.X
		copy(frame.Count[at:], t.counts[from:to])
		copy(frame.Fraction[at:], t.fractions[from:to])
		if len(frame.Distance) > 0 {
			copy(frame.Distance[at:], t.distances[from:to])
		}
	}
}
