//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"syscall"
	"testing"
	"time"
)

// longRender takes a core a second or more, in many pieces.
var longRender = []string{"render", "gallery-04", "--arithmetic", "direct", "--size", "512x2048", "--samples", "10"}

// process is a running program whose standard error goes to a file.
type process struct {
	t       testing.TB
	command *exec.Cmd
	log     string
	ended   chan struct{}
}

func launch(t testing.TB, args ...string) *process { return launchProgram(t, "mandelscope", args...) }

func launchProgram(t testing.TB, program string, args ...string) *process {
	t.Helper()
	p := &process{t, exec.Command(program, args...), filepath.Join(t.TempDir(), "log"), make(chan struct{})}
	log, err := os.Create(p.log)
	noError(t, err)
	defer func() { _ = log.Close() }()
	p.command.Stderr, p.command.Env = log, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	noError(t, p.command.Start())
	go func() {
		defer close(p.ended)
		_ = p.command.Wait()
	}()
	t.Cleanup(func() { p.stop(syscall.SIGKILL) })
	return p
}

func noError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (p *process) said() string {
	log, _ := os.ReadFile(p.log)
	return string(log)
}

func (p *process) running() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

// until waits for something that must come about by the time the process ends.
func (p *process) until(what string, holds func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); ; time.Sleep(5 * time.Millisecond) {
		running := p.running()
		if holds() {
			return
		}
		if !running || time.Now().After(deadline) {
			p.t.Fatalf("no %s from %v, which said:\n%s", what, p.command.Args, p.said())
		}
	}
}

// hear waits for a message, and returns the part of it that matches.
func (p *process) hear(pattern string) string {
	p.t.Helper()
	wanted := regexp.MustCompile(pattern)
	p.until(pattern, func() bool { return wanted.MatchString(p.said()) })
	return wanted.FindString(p.said())
}

func (p *process) stop(signal syscall.Signal) {
	_ = p.command.Process.Signal(signal)
	<-p.ended
}

func (p *process) exits(status int) *process {
	p.t.Helper()
	p.until("end", func() bool { return !p.running() })
	if got := p.command.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v exited with %d, not %d, and said:\n%s", p.command.Args, got, status, p.said())
	}
	return p
}

// poster is a render into a folder of its own, and the bytes that it must give.
type poster struct {
	t      testing.TB
	args   []string
	output string
	want   []byte
}

func newPoster(t testing.TB, args ...string) poster {
	p := poster{t: t, args: args}.again(t)
	p.render().exits(0)
	var err error
	p.want, err = os.ReadFile(p.output)
	noError(t, err)
	return p.again(t)
}

func (p poster) again(t testing.TB) poster {
	p.t, p.output = t, filepath.Join(t.TempDir(), "poster.png")
	return p
}

func (p poster) line(more ...string) []string {
	return slices.Concat(p.args, more, []string{"-o", p.output})
}

func (p poster) render(more ...string) *process { return launch(p.t, p.line(more...)...) }

// hasKeptAPiece asks for more bytes than any one piece of the picture has.
func (p poster) hasKeptAPiece() bool {
	journals, _ := filepath.Glob(p.output + ".resume/*")
	return slices.ContainsFunc(journals, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > 100_000
	})
}

func (p poster) isWholeAndAlone() {
	p.t.Helper()
	if got, err := os.ReadFile(p.output); !bytes.Equal(got, p.want) {
		p.t.Errorf("the picture differs from a plain render's: %d bytes, not %d (%v)", len(got), len(p.want), err)
	}
	if entries, _ := os.ReadDir(filepath.Dir(p.output)); len(entries) != 1 {
		p.t.Errorf("the folder holds %v", entries)
	}
}
