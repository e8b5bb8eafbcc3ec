//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
)

func TestPostersResume(t *testing.T) {
	reference := newPoster(t, longRender...)
	signal := func(signal syscall.Signal) func(poster) {
		return func(p poster) {
			first := p.render("--threads", "1")
			first.until("journal", p.hasKeptAPiece)
			first.stop(signal)
		}
	}
	for name, stop := range map[string]func(poster){
		"Ctrl-C":  signal(syscall.SIGINT),
		"kill -9": signal(syscall.SIGKILL),
		"full disk": func(p poster) {
			// bash counts the limit in kilobytes.
			limit := fmt.Sprintf(`ulimit -f %d && exec mandelscope "$@"`, len(p.want)*9/10/1024)
			launchProgram(p.t, "bash", append([]string{"-c", limit, "bash"}, p.line("--threads", "1")...)...).exits(1).hear("file too large")
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := reference.again(t)
			stop(p)
			if _, err := os.Stat(p.output); err == nil {
				t.Fatal("a half-written picture is in place")
			}
			p.render().exits(0).hear(`resuming: \d+ of 32 pieces`)
			p.isWholeAndAlone()
		})
	}
}

// BenchmarkPoster reports the peak memory of a picture of 2.5 billion pixels.
func BenchmarkPoster(b *testing.B) {
	for b.Loop() {
		render := launch(b, "render", "--size", "50000x50000", "--iterations", "500", "-o", filepath.Join(b.TempDir(), "poster.png")).exits(0)
		megabytes := float64(render.command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
		if runtime.GOOS == "darwin" {
			megabytes /= 1024
		}
		if b.ReportMetric(megabytes, "peak-MB"); megabytes >= 500 {
			b.Errorf("it took %.0f MB", megabytes)
		}
	}
}
