package server

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strings"
	"sync"

	"github.com/mandelscope/mandelscope/scenes"
)

// lostPlus finds where a plus sign that was not escaped, as in 1e+3 or 0.3+0.5i, has been read as a space.
var lostPlus = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([0-9.][eE]) ([0-9]+(?:$|[-, ij]))|([0-9.]) ([0-9.]*(?:[eE]-[0-9]+)?[ij]$)`)
})

// parseQuery keeps the parameters' order, so that of two for one key the last wins, as with flags.
func parseQuery(query string) ([]scenes.Setting, error) {
	var settings []scenes.Setting
	for pair := range strings.SplitSeq(query, "&") {
		rawKey, rawValue, hasValue := strings.Cut(pair, "=")
		key, keyErr := url.QueryUnescape(rawKey)
		if pair == "" || key == tokenParameter {
			continue
		}
		value, valueErr := url.QueryUnescape(rawValue)
		if keyErr != nil || valueErr != nil {
			return nil, badRequest(fmt.Errorf("the parameter %.40q has a broken %% escape", rawKey))
		}
		if strings.Contains(rawValue, "+") {
			value = lostPlus().ReplaceAllString(value, "$1$3+$2$4")
		}
		if !hasValue && isSwitch(key) {
			value = "true"
		}
		settings = append(settings, scenes.Setting{Key: key, Value: value})
	}
	return settings, nil
}

func isSwitch(name string) bool {
	for _, key := range scenes.Keys() {
		if key.Name == name {
			return key.Boolean
		}
	}
	return false
}

// requestedScene returns the posted, the named or the default scene, changed by
// the parameters. Only built-in scenes and palettes have names here: no file is opened.
func (s *Server) requestedScene(w *response, r *http.Request) (scenes.Scene, error) {
	scene := scenes.Default(scenes.Mandelbrot)
	settings, err := parseQuery(r.URL.RawQuery)
	if err != nil {
		return scene, err
	}
	posted := r.Method == http.MethodPost
	if posted {
		if scene, err = s.postedScene(w, r); err != nil {
			return scene, err
		}
	}
	var changes []scenes.Setting
	for _, setting := range settings {
		switch {
		case setting.Key != "scene":
			changes = append(changes, setting)
		case posted:
			return scene, badRequest(errors.New("scene: it cannot be given together with a posted file"))
		default:
			if scene, err = scenes.Builtin(setting.Value); err != nil {
				return scene, badRequest(err)
			}
		}
	}
	scene, err = scene.With(changes...)
	return scene, badRequest(err)
}

func (s *Server) postedScene(w *response, r *http.Request) (scenes.Scene, error) {
	limits := s.config.Limits
	file, err := readBody(w, r, limits.Body)
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		return scenes.Scene{}, refusal{http.StatusRequestEntityTooLarge, fmt.Sprintf("the body size is past this server's limit of %d bytes", limits.Body)}
	case errors.Is(err, os.ErrDeadlineExceeded):
		return scenes.Scene{}, refusal{http.StatusRequestTimeout, fmt.Sprintf("the body did not arrive within this server's time limit of %v", limits.Stall)}
	case err != nil:
		return scenes.Scene{}, badRequest(fmt.Errorf("cannot read the scene file: %w", err))
	}
	scene, err := scenes.Parse(file)
	return scene, badRequest(err)
}

// readBody returns the body or, of a form upload, its first part. It reads to
// the end, because only then does net/http watch for the client's leaving.
func readBody(w *response, r *http.Request, limit int64) ([]byte, error) {
	if r.ContentLength > limit {
		return nil, &http.MaxBytesError{Limit: limit}
	}
	body := http.MaxBytesReader(w.ResponseWriter, r.Body, limit)
	upload := *r
	upload.Body = body
	parts, err := upload.MultipartReader()
	if err != nil {
		return io.ReadAll(body)
	}
	part, err := parts.NextPart()
	if err != nil {
		return nil, err
	}
	file, err := io.ReadAll(part)
	if err == nil {
		_, err = io.Copy(io.Discard, body)
	}
	return file, err
}
