package main

import (
	"testing"
	"time"
)

func TestTimeLeftIgnoresResumedWork(t *testing.T) {
	var p pace
	start := time.Now()
	p.note(start, 90, 100)
	if got := p.timeLeft(start.Add(time.Second)); got != "time left not yet known" {
		t.Errorf("before any new piece: got %q", got)
	}
	p.note(start.Add(2*time.Minute), 92, 100)
	for after, want := range map[time.Duration]string{2 * time.Minute: "8m0s left", 150 * time.Second: "7m30s left", time.Hour: "7m0s left"} {
		if got := p.timeLeft(start.Add(after)); got != want {
			t.Errorf("after %v: got %q, want %q", after, got, want)
		}
	}
}
