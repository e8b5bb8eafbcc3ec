//go:build cgo

package render

import "github.com/mandelscope/mandelscope/gpu"

func (e *Engine) openGPU() error {
	renderer, err := gpu.Open(gpu.Options{Precision: gpu.Precision(e.Options.Precision)})
	if err != nil {
		return err
	}
	e.Renderer, e.release = renderer, renderer.Close
	return nil
}
