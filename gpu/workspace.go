//go:build cgo

package gpu

import (
	"image"
	"slices"
	"strconv"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/mandelscope/mandelscope/shaders"
)

// workspace holds the state of one tile's pixels between passes. A pass reads
// the front and writes the back, and then they swap. A depth buffer that both
// share marks the finished pixels, so that the GPU spends nothing on them.
type workspace struct {
	front, back target
	marks       target // the depth buffer alone
	depth       uint32
	query       uint32
}

// tileSide is enough pixels to keep the device busy, and few enough that a pass can be brief.
func (d *Device) tileSide() int {
	if d.Software() {
		return 256
	}
	return 512
}

func (d *Device) borrowWorkspace(planes int) *workspace {
	for i, w := range d.idle {
		if len(w.front.planes) == planes {
			d.idle = slices.Delete(d.idle, i, i+1)
			return w
		}
	}
	size := image.Pt(d.tileSide(), d.tileSide())
	w := &workspace{
		front: newTarget(fourWords, size, planes), back: newTarget(fourWords, size, planes),
		marks: newTarget(fourWords, size, 0),
	}
	gl.GenQueries(1, &w.query)
	gl.GenRenderbuffers(1, &w.depth)
	gl.BindRenderbuffer(gl.RENDERBUFFER, w.depth)
	gl.RenderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT24, int32(size.X), int32(size.Y))
	for _, t := range []target{w.front, w.back, w.marks} {
		t.bind()
		gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, w.depth)
	}
	return w
}

func (d *Device) returnWorkspace(w *workspace) {
	const mostIdle = 3
	if d.idle = append(d.idle, w); len(d.idle) > mostIdle {
		d.idle[0].release()
		d.idle = slices.Delete(d.idle, 0, 1)
	}
}

func (w *workspace) release() {
	w.front.release()
	w.back.release()
	w.marks.release()
	gl.DeleteRenderbuffers(1, &w.depth)
	gl.DeleteQueries(1, &w.query)
}

// reset makes every pixel unfinished.
func (w *workspace) reset() {
	w.front.clear()
	far := float32(1)
	gl.DepthMask(true)
	gl.ClearBufferfv(gl.DEPTH, 0, &far)
}

// pass runs a kernel's program, which is in use, on a tile. It waits for the
// GPU, and returns how many pixels finished.
func (w *workspace) pass(d *Device, kernel *program, t *tile) (finished int, err error) {
	kernel.setPoint("origin", t.rect.Min)
	kernel.setBool("firstPass", t.passes == 0)
	kernel.setInt("steps", t.steps)
	for i, plane := range w.front.planes {
		kernel.setTexture("state"+strconv.Itoa(i), plane)
	}
	area := image.Rectangle{Max: t.rect.Size()}
	gl.Enable(gl.DEPTH_TEST)
	defer gl.Disable(gl.DEPTH_TEST)
	gl.DepthFunc(gl.LESS)
	gl.DepthMask(false)
	defer gl.DepthMask(true)
	w.back.draw(area)
	w.front, w.back = w.back, w.front

	marked, err := d.use("marked.frag", nil)
	if err != nil {
		return 0, err
	}
	marked.setTexture("state0", w.front.planes[0])
	if t.stalled = 0; t.mayStall {
		t.stalled = w.count(marked, stalledMark, area)
	}
	gl.DepthMask(true)
	return w.count(marked, finishedMark, area), glError()
}

// count returns how many pixels bear a mark, of those that the depth buffer does not mask yet.
func (w *workspace) count(marked *program, mark uint32, area image.Rectangle) int {
	marked.setUint("mark", mark)
	gl.BeginQuery(gl.SAMPLES_PASSED, w.query)
	w.marks.draw(area)
	gl.EndQuery(gl.SAMPLES_PASSED)
	var count uint32
	gl.GetQueryObjectuiv(w.query, gl.QUERY_RESULT, &count)
	return int(count)
}

// collect copies the finished pixels to an area of a job's data.
func (w *workspace) collect(d *Device, data target, area image.Rectangle) error {
	p, err := d.use("collect.frag", shaders.Variant{"PLANES": len(data.planes)})
	if err != nil {
		return err
	}
	p.setPoint("corner", area.Min)
	for i := range data.planes {
		p.setTexture("front"+strconv.Itoa(i), w.front.planes[i])
		p.setTexture("back"+strconv.Itoa(i), w.back.planes[i])
	}
	data.draw(area)
	return nil
}
