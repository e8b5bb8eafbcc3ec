package server

import (
	"fmt"
	"io"
	"sync"
	"time"
)

const (
	logDelay      = 10 * time.Millisecond
	logBacklog    = 1 << 20
	logFlushLimit = time.Second
)

// LogWriter passes lines of JSON on in batches, so that no request waits for the
// log's reader. While that reader is too far behind, lines are dropped and counted.
type LogWriter struct {
	out     io.Writer
	writing sync.Mutex // keeps batches in order

	mutex   sync.Mutex
	pending []byte
	dropped int
}

// NewLogWriter returns a writer to out. Flush it before the process ends.
func NewLogWriter(out io.Writer) *LogWriter { return &LogWriter{out: out} }

func (l *LogWriter) Write(line []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if len(l.pending) == 0 {
		time.AfterFunc(logDelay, l.writeBatch)
	}
	if len(l.pending) < logBacklog {
		l.pending = append(l.pending, line...)
	} else {
		l.dropped++
	}
	return len(line), nil
}

func (l *LogWriter) writeBatch() {
	l.writing.Lock()
	defer l.writing.Unlock()
	l.mutex.Lock()
	batch, dropped := l.pending, l.dropped
	l.pending, l.dropped = nil, 0
	l.mutex.Unlock()
	if dropped > 0 {
		batch = fmt.Appendf(batch, `{"time":%q,"level":"WARN","msg":"log lines dropped","count":%d}`+"\n", time.Now().Format(time.RFC3339Nano), dropped)
	}
	if len(batch) > 0 {
		_, _ = l.out.Write(batch)
	}
}

// Flush writes what is pending, unless the reader has stopped reading.
func (l *LogWriter) Flush() {
	done := make(chan struct{})
	go func() {
		l.writeBatch()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(logFlushLimit):
	}
}
