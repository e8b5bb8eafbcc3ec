package render

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/mandelscope/mandelscope/internal/picture"
	"github.com/mandelscope/mandelscope/scenes"
)

// Data names a plane of a frame.
type Data string

// The planes that can be written.
const (
	Count    Data = "count"
	Smooth   Data = "smooth"
	Distance Data = "distance"
	Depth    Data = "depth"
)

// Check says whether a scene has the plane.
func (d Data) Check(scene scenes.Scene) error {
	bulb := scene.Fractal == scenes.Mandelbulb
	switch {
	case d != Count && d != Smooth && d != Distance && d != Depth:
		return fmt.Errorf("data: %q is not one of count, smooth, distance, depth", d)
	case d == Depth && !bulb:
		return errors.New("data: depth is for the mandelbulb only")
	case bulb && (d == Smooth || d == Distance):
		return fmt.Errorf("data: %s is for 2D scenes only; the mandelbulb has depth, and count for its steps", d)
	}
	return nil
}

// WriteData writes one plane of a plan, sampled at the pixels' centres, as a NumPy array. progress may be nil.
func (e *Engine) WriteData(ctx context.Context, w io.Writer, plan *scenes.Plan, data Data, progress Progress) error {
	withData := *plan
	withData.WantDistance = data == Distance
	dtype := map[Data]string{Count: "<i4", Smooth: "<f8", Distance: "<f4", Depth: "<f4"}[data]
	if _, err := w.Write(picture.NPYHeader(dtype, plan.Height, plan.Width)); err != nil {
		return err
	}
	var frame scenes.Frame
	for top := 0; top < plan.Height; top += scenes.TileSide {
		frame.Rect = image.Rect(0, top, plan.Width, min(top+scenes.TileSide, plan.Height))
		if err := e.Fill(ctx, &withData, &frame); err != nil {
			return err
		}
		if err := writePlane(w, &frame, data); err != nil {
			return err
		}
		if progress != nil {
			progress(frame.Rect.Max.Y, plan.Height)
		}
	}
	return nil
}

func writePlane(w io.Writer, frame *scenes.Frame, data Data) error {
	switch data {
	case Count:
		return binary.Write(w, binary.LittleEndian, frame.Count)
	case Distance:
		return binary.Write(w, binary.LittleEndian, frame.Distance)
	case Depth:
		return binary.Write(w, binary.LittleEndian, frame.Depth)
	default:
		smooth := make([]float64, len(frame.Count))
		for i := range smooth {
			smooth[i] = frame.Smooth(i)
		}
		return binary.Write(w, binary.LittleEndian, smooth)
	}
}
