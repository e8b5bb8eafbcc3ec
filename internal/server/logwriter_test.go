package server

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLogNeverWaitsForItsReader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reader, pipe := io.Pipe()
		log := NewLogWriter(pipe)
		line := strings.Repeat("x", 1023) + "\n"
		for range logBacklog/len(line) + 5 {
			must(io.WriteString(log, line))
		}
		time.Sleep(2 * logDelay)

		text := make([]byte, 2*logBacklog)
		text = text[:must(reader.Read(text))]
		equal(t, "lines kept", strings.Count(string(text), line), logBacklog/len(line))
		contains(t, string(text[logBacklog:]), `"count":5}`)
	})
}
