//go:build cgo && (darwin || windows)

package gpu

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/go-gl/gl/v4.1-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// GLFW makes and destroys windows only on the main thread, so the main goroutine stays there.
func init() { runtime.LockOSThread() }

// hiddenWindow stands in for EGL, which these systems lack.
type hiddenWindow struct{ window *glfw.Window }

func newOffscreen() (_ offscreen, err error) {
	// The binding only logs a platform's error, and panics at the call after it.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("cannot start GLFW: %v", cause)
		}
	}()
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False)
	if err := glfw.Init(); err != nil {
		return nil, fmt.Errorf("cannot start GLFW: %w", err)
	}
	defer glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 4)
	glfw.WindowHint(glfw.ContextVersionMinor, 1)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	window, err := glfw.CreateWindow(1, 1, "mandelscope", nil, nil)
	if err != nil {
		return nil, fmt.Errorf("cannot open an OpenGL 4.1 context: %w", err)
	}
	if window == nil {
		return nil, errors.New("cannot open an OpenGL 4.1 context")
	}
	return hiddenWindow{window}, nil
}

func (h hiddenWindow) attach() error {
	h.window.MakeContextCurrent()
	return loadFunctions(gl.Init)
}

func (hiddenWindow) detach() { glfw.DetachCurrentContext() }

// destroy leaves GLFW running, as a visible window may be using it.
func (h hiddenWindow) destroy() { h.window.Destroy() }
