//go:build cgo

package gpu

import (
	"context"
	"errors"
	"runtime"
	"sync"
)

// offscreen is a GL context with no window to show.
type offscreen interface {
	// attach makes the context current on the calling thread, and loads the GL functions.
	attach() error
	// detach undoes it, on the same thread.
	detach()
	// destroy is called where the context was made.
	destroy()
}

// thread owns a context. GL is called only inside the functions given to it.
type thread struct {
	context  offscreen
	calls    chan func()
	stopping chan struct{}
	stopped  chan struct{}
	once     sync.Once
}

func startThread() (*thread, error) {
	glContext, err := newOffscreen()
	if err != nil {
		return nil, err
	}
	t := &thread{context: glContext, calls: make(chan func()), stopping: make(chan struct{}), stopped: make(chan struct{})}
	attached := make(chan error)
	go t.serve(attached)
	if err := <-attached; err != nil {
		t.stop()
		return nil, err
	}
	return t, nil
}

func (t *thread) serve(attached chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(t.stopped)
	defer t.context.detach()
	attached <- t.context.attach()
	for {
		select {
		case call := <-t.calls:
			call()
		case <-t.stopping:
			return
		}
	}
}

// do runs a call on the thread and waits for it, unless ctx ends before its turn comes.
func (t *thread) do(ctx context.Context, call func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	result := make(chan error, 1)
	select {
	case t.calls <- func() { result <- call() }:
		return <-result
	case <-ctx.Done():
		return ctx.Err()
	case <-t.stopping:
		return errors.New("the GPU renderer is closed")
	}
}

// run is do for a call that cannot fail, and has no point once the thread has stopped.
func (t *thread) run(call func()) {
	_ = t.do(context.Background(), func() error { call(); return nil })
}

// stop ends the thread, after some last calls with nothing between or after them.
func (t *thread) stop(last ...func()) {
	t.once.Do(func() {
		t.run(func() {
			for _, call := range last {
				call()
			}
			close(t.stopping)
		})
		<-t.stopped
		t.context.destroy()
	})
}
