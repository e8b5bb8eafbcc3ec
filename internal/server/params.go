package server

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/mandelscope/mandelscope/scenes"
	"github.com/mandelscope/mandelscope/scenes/formats"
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
func (s *Server) requestedScene(w *response, r *http.Request) (scene scenes.Scene, err error) {
	settings, err := parseQuery(r.URL.RawQuery)
	if err != nil {
		return scene, err
	}
	start, err := s.startingPoint(w, r, settings)
	if err != nil {
		return scene, err
	}
	settings = slices.DeleteFunc(settings, namesScene)
	if scene, err = start.Scene.With(settings...); err == nil && scene.Span == start.Scene.Span {
		// At another size, another program's file is framed as that program would frame it.
		start.Scene.Span = start.Span(scene.Width, scene.Height)
		scene, err = start.Scene.With(settings...)
	}
	return scene, badRequest(err)
}

func namesScene(setting scenes.Setting) bool { return setting.Key == "scene" }

func (s *Server) startingPoint(w *response, r *http.Request, settings []scenes.Setting) (formats.Location, error) {
	start := formats.Location{Scene: scenes.Default(scenes.Mandelbrot)}
	if r.Method == http.MethodPost {
		if slices.ContainsFunc(settings, namesScene) {
			return start, badRequest(errors.New("scene: it cannot be given together with a posted file"))
		}
		return s.posted(w, r)
	}
	var err error
	for _, setting := range settings {
		if namesScene(setting) {
			start.Scene, err = scenes.Builtin(setting.Value)
		}
	}
	return start, badRequest(err)
}
