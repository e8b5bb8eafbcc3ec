//go:build unix

package main

import (
	"bytes"
	"fmt"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
)

var (
	// longMovie takes a core a second or more, in many keyframes.
	longMovie = []string{"movie", "gallery-04", "--arithmetic", "direct", "--size", "160x90", "--samples", "16", "--seconds", "2", "--fps", "20"}
	// endlessMovie would take days.
	endlessMovie = []string{"movie", "-q", "-x", "-0.75", "-y", "0", "-w", "1e-9", "-i", "2e9", "--size", "640x360", "--seconds", "7000"}
)

// asMovie gives a poster's job a folder of its own and a video's name.
func asMovie(t *testing.T, p poster, name string) poster {
	p.t, p.output = t, filepath.Join(t.TempDir(), name)
	return p
}

func newMovie(t *testing.T, name string, args ...string) poster {
	p := asMovie(t, poster{args: args}, name)
	p.render().exits(0)
	var err error
	p.want, err = os.ReadFile(p.output)
	noError(t, err)
	return asMovie(t, p, name)
}

func TestMoviesResume(t *testing.T) {
	t.Parallel()
	reference := newMovie(t, "film.mp4", longMovie...)
	signal := func(signal syscall.Signal) func(poster) {
		return func(p poster) {
			first := p.render("--threads", "1")
			first.until("journal", func() bool {
				journals, _ := filepath.Glob(p.output + ".resume/*")
				return slices.ContainsFunc(journals, func(path string) bool {
					info, err := os.Stat(path)
					return err == nil && info.Size() > 1_000_000 // more than any one piece
				})
			})
			first.stop(signal)
		}
	}
	for name, stop := range map[string]func(poster){
		"Ctrl-C":  signal(syscall.SIGINT),
		"kill -9": signal(syscall.SIGKILL),
		"full disk": func(p poster) {
			limited := []string{"-c", `ulimit -f 1000 && exec mandelscope "$@"`, "bash"}
			launchProgram(p.t, "bash", append(limited, p.line("--threads", "1")...)...).exits(1).hear("file too large")
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := asMovie(t, reference, "film.mp4")
			stop(p)
			if _, err := os.Stat(p.output); err == nil {
				t.Fatal("a half-written movie is in place")
			}
			p.render().exits(0).hear(`resuming: \d+ of \d+ pieces`)
			p.isWholeAndAlone()
		})
	}
}

func TestMoviesOnAFarm(t *testing.T) {
	t.Parallel()
	_, url := launchFarm(t, "127.0.0.1:0", t.TempDir(), "--no-render")
	first, second := launchWorker(t, url), launchWorker(t, url)
	for name, args := range map[string][]string{
		"zoom.mp4": {"movie", "seahorse-valley", "--coloring", "histogram", "--axes", "--size", "160x90", "--seconds", "2"},
		"move.gif": {"movie", "bulb-reef", "--from", "mandelbulb", "--size", "48x32", "--seconds", "0.4"},
	} {
		p := newMovie(t, name, args...)
		p.render("--farm", url).exits(0)
		p.isWholeAndAlone()
	}
	if said := first.said() + second.said(); !bytes.Contains([]byte(said), []byte("a movie in")) {
		t.Errorf("no worker took a movie:\n%s", said)
	}
}

func TestFfmpegsFaultsAreReportedAtOnce(t *testing.T) {
	t.Parallel()
	program, err := exec.LookPath("mandelscope")
	noError(t, err)
	const passTrial = `case "$*" in *"-f null"*) exec /bin/cat >/dev/null;; esac; `
	short := []string{"movie", "-q", "julia", "--size", "32x18", "--seconds", "0.1"}
	for name, c := range map[string]struct {
		script, want string
		args         []string
	}{
		"missing":       {"", `cannot start ffmpeg .*not found.*numbered PNGs`, endlessMovie},
		"no encoder":    {`echo "Unknown encoder 'libx264'" >&2; exit 1`, `ffmpeg failed \(exit status 1\): Unknown encoder 'libx264'`, endlessMovie},
		"dies later":    {passTrial + `echo "out of memory" >&2; exit 3`, `exit status 3\): out of memory`, endlessMovie},
		"reads nothing": {"exit 0", "stopped before the last frame", endlessMovie},
		"writes none":   {"exec /bin/cat >/dev/null", "it wrote nothing", short},
		"silent status": {passTrial + `/bin/cat >/dev/null; echo "Error closing file: No space left" >&2`, "No space left", short},
	} {
		t.Run(name, func(t *testing.T) {
			path, p := t.TempDir(), asMovie(t, poster{args: c.args}, "film.mp4")
			if c.script != "" {
				noError(t, os.WriteFile(filepath.Join(path, "ffmpeg"), []byte("#!/bin/sh\n"+c.script+"\n"), 0o755))
			}
			launchProgram(t, "env", append([]string{"PATH=" + path, program}, p.line()...)...).exits(1).hear(c.want)
			if left, _ := filepath.Glob(filepath.Join(filepath.Dir(p.output), "*")); slices.ContainsFunc(left, func(name string) bool { return name != p.output+".resume" }) {
				t.Errorf("it left %v", left)
			}
		})
	}
}

// The picture is smooth and strongly coloured, so a wrong matrix, range or palette would show.
func TestVideosKeepTheirColours(t *testing.T) {
	t.Parallel()
	scene := []string{"-q", "-x", "1", "-y", "1", "-w", "0.6", "--size", "64x48", "--palette", "spectrum", "--density", "0.5"}
	want, err := png.Decode(bytes.NewReader(newPoster(t, append([]string{"render"}, scene...)...).want))
	noError(t, err)
	for _, extension := range []string{"mp4", "webm", "gif"} {
		command := exec.Command("mandelscope", slices.Concat([]string{"movie", "--seconds", "1", "-o", "pipe:1." + extension}, scene)...)
		command.Dir = t.TempDir()
		noError(t, command.Run())
		frames, err := exec.Command("ffmpeg", "-v", "error", "-i", fmt.Sprint(command.Dir, "/pipe:1.", extension),
			"-sws_flags", "accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt", "rgb24", "-").Output()
		noError(t, err)
		last, sum := frames[len(frames)-3*64*48:], 0.0
		for i := range 64 * 48 {
			r, g, b, _ := want.At(i%64, i/64).RGBA()
			for k, value := range []uint32{r, g, b} {
				sum += math.Abs(float64(value>>8) - float64(last[3*i+k]))
			}
		}
		if mean := sum / float64(len(last)); mean > 3 {
			t.Errorf("the last frame of the .%s is off by %.1f", extension, mean)
		}
	}
}
