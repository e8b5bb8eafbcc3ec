//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// servedProcess is `mandelscope serve` on a free port.
type servedProcess struct {
	*exec.Cmd
	url string
}

func startServe(t *testing.T, cache string) servedProcess {
	t.Helper()
	command := exec.CommandContext(t.Context(), "mandelscope", "serve", "--listen", "0", "--cache", cache, "--cache-size", "10MB")
	command.Env = append(os.Environ(), tokenVariable+"=secret", "GORACE=atexit_sleep_ms=0")
	log, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Wait() })
	line, _ := bufio.NewReader(log).ReadBytes('\n')
	var first struct{ URL string }
	if err := json.Unmarshal(line, &first); err != nil || !strings.HasPrefix(first.URL, "http://127.0.0.1:") {
		t.Fatalf("the log starts with %q", line)
	}
	// The server must outlive the reader of its log.
	_ = log.Close()
	return servedProcess{command, first.URL}
}

func (p servedProcess) get(t *testing.T, target string, status int) (body []byte, source string) {
	t.Helper()
	reply, err := (&http.Client{Timeout: time.Minute}).Get(p.url + target)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reply.Body.Close() }()
	if body, err = io.ReadAll(reply.Body); err != nil || reply.StatusCode != status {
		t.Fatalf("%s gave %s, %v: %.100q", target, reply.Status, err, body)
	}
	return body, reply.Header.Get("X-Cache")
}

func TestServeGivesRendersBytesAcrossKillAndStopsOnSIGTERM(t *testing.T) {
	want, err := exec.CommandContext(t.Context(), "mandelscope", "render", "julia", "--size", "96x54", "-q", "-o", "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	cache := t.TempDir()
	for _, run := range []struct {
		source string
		end    syscall.Signal
	}{{"miss", syscall.SIGKILL}, {"hit", syscall.SIGTERM}} {
		process := startServe(t, cache)
		process.get(t, "/render.png", http.StatusUnauthorized)
		if got, source := process.get(t, "/render.png?scene=julia&size=96x54&token=secret", http.StatusOK); !bytes.Equal(got, want) || source != run.source {
			t.Errorf("got a %s of %d bytes, want a %s with render's %d", source, len(got), run.source, len(want))
		}
		if err := process.Process.Signal(run.end); err != nil {
			t.Fatal(err)
		}
		if err := process.Wait(); run.end == syscall.SIGTERM && err != nil {
			t.Error("after SIGTERM:", err)
		}
	}
}
