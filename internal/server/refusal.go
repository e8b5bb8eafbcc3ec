package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/mandelscope/mandelscope/internal/server/queue"
)

// refusal is an error with its HTTP status.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

var errStopping = refusal{http.StatusServiceUnavailable, "the server is stopping"}

const (
	// statusClientLeft is only logged and counted. The number is nginx's.
	statusClientLeft  = 499
	retryAfterSeconds = "2"
)

// badRequest marks an error as the client's. It passes nil through.
func badRequest(err error) error {
	if err == nil {
		return nil
	}
	return refusal{http.StatusBadRequest, err.Error()}
}

func pastLimit(key string, given, limit any, unit string) error {
	return refusal{http.StatusUnprocessableEntity, fmt.Sprintf("%s: %v is past this server's limit of %v %s", key, given, limit, unit)}
}

// refuse answers with an error as one line of plain text.
func (s *Server) refuse(w *response, r *http.Request, err error) {
	answer := refusal{http.StatusInternalServerError, err.Error()}
	switch {
	case errors.As(err, &answer):
	case errors.Is(err, queue.ErrBusy):
		answer = refusal{http.StatusTooManyRequests, fmt.Sprintf("the server is busy, and its queue has a limit of %d renders: try again shortly", s.config.Limits.Queue)}
		w.Header().Set("Retry-After", retryAfterSeconds)
	case errors.Is(err, context.Canceled):
		answer = refusal{statusClientLeft, "the client left"}
	}
	line, header := strings.ReplaceAll(answer.message, "\n", " ")+"\n", w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Type", "text/plain; charset=utf-8")
	header.Set("Content-Length", strconv.Itoa(len(line)))
	if answer.status == http.StatusRequestEntityTooLarge {
		header.Set("Connection", "close")
		defer linger(w, r)
	}
	w.WriteHeader(answer.status)
	_, _ = io.WriteString(w, line)
}

// linger takes in the rest of a refused body, until the read deadline. Many
// clients send it all before they read, and would see only a broken pipe.
func linger(w *response, r *http.Request) {
	_ = http.NewResponseController(w.ResponseWriter).Flush()
	_, _ = io.Copy(io.Discard, r.Body)
}
