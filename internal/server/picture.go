package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/mandelscope/mandelscope/internal/render"
	"github.com/mandelscope/mandelscope/internal/server/cache"
	"github.com/mandelscope/mandelscope/internal/server/queue"
	"github.com/mandelscope/mandelscope/scenes"
)

// order is a picture that is within the limits.
type order struct {
	scene  scenes.Scene
	format render.Format
	key    string // in the cache; quoted, it is the ETag
}

// source says where an answer's picture came from.
type source string

const (
	fromCache  source = "hit"
	fromRender source = "miss"
	fromShared source = "shared"
)

// orderFor returns the order of a request, from parse or from the last time that its address came.
func (s *Server) orderFor(r *http.Request, format render.Format, parse func() (scenes.Scene, error)) (*order, error) {
	repeatable := r.Method != http.MethodPost
	if repeatable {
		if known, found := s.parsed.Get(r.RequestURI); found {
			return known, nil
		}
	}
	scene, err := parse()
	if err == nil {
		err = s.config.Limits.admit(scene)
	}
	if err != nil {
		return nil, err
	}
	identity := fmt.Sprintf("%d\n%s\n%s\n%s", render.Revision, s.config.Build, format, scene.TOML())
	o := &order{scene, format, cache.Key(identity, string(format))}
	if repeatable {
		s.parsed.Put(r.RequestURI, o, int64(len(identity)))
	}
	return o, nil
}

func (s *Server) serveRender(format render.Format) handler {
	return func(w *response, r *http.Request) error {
		o, err := s.orderFor(r, format, func() (scenes.Scene, error) { return s.requestedScene(w, r) })
		if err != nil {
			return err
		}
		return s.servePicture(w, r, o)
	}
}

func (s *Server) servePicture(w *response, r *http.Request, o *order) error {
	etag := `"` + o.key + `"`
	// An address outlives a renderer, so clients must ask each time whether their copy stands.
	setValidators := func() {
		w.Header().Set("Etag", etag)
		w.Header().Set("Cache-Control", "no-cache")
	}
	if r.Method != http.MethodPost && strings.Contains(r.Header.Get("If-None-Match"), etag) {
		setValidators()
		w.WriteHeader(http.StatusNotModified)
		return nil
	}
	picture, err := s.obtain(w, r, o)
	if err != nil {
		return err
	}
	defer func() { _ = picture.Close() }()
	setValidators()
	w.Header().Set("Content-Type", mediaType(o.format))
	http.ServeContent(w, r, "", time.Time{}, picture)
	return nil
}

func mediaType(format render.Format) string {
	if format == render.JPEG {
		return "image/jpeg"
	}
	return "image/png"
}

// obtain opens a picture, drawing it if it is not in the cache.
func (s *Server) obtain(w *response, r *http.Request, o *order) (io.ReadSeekCloser, error) {
	from, picture := fromCache, s.pictures.open(o.key)
	for picture == nil {
		drawn, joined, err := s.flights.share(r.Context(), o.key, func(ctx context.Context) (*blob, error) { return s.produce(ctx, o) })
		if err != nil {
			return nil, err
		}
		if from = fromRender; joined {
			from = fromShared
		}
		// A slow client had better hold a file than memory.
		if picture = s.pictures.open(o.key); picture == nil && drawn != nil {
			picture = s.pictures.openBlob(drawn)
		}
	}
	w.source = from
	w.Header().Set("X-Cache", string(from))
	s.metrics.pictures.WithLabelValues(string(from)).Inc()
	return picture, nil
}

// produce draws a picture in its turn and stores it. It returns nil if an equal render has just done so.
func (s *Server) produce(ctx context.Context, o *order) (*blob, error) {
	if stored := s.pictures.open(o.key); stored != nil {
		return nil, stored.Close()
	}
	if s.pictures.congested() {
		return nil, queue.ErrBusy
	}
	var picture *blob
	err := s.queue.Do(ctx, estimate(o.scene), func(ctx context.Context) error {
		start := time.Now()
		picture = new(blob)
		err := s.draw(ctx, picture, o)
		s.metrics.countRender(err, time.Since(start))
		if err == nil {
			s.keep(o.key, picture)
		}
		return err
	})
	return picture, err
}

func (s *Server) keep(key string, picture *blob) {
	if err := s.pictures.put(key, picture); err != nil && !errors.Is(err, cache.ErrNoRoom) {
		s.metrics.writeFailures.Inc()
		s.config.Log.Warn("picture not cached", "error", err)
	}
}

func (s *Server) draw(ctx context.Context, w io.Writer, o *order) error {
	limit := s.config.Limits.Time
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	plan, err := s.config.Renderer.Resolve(ctx, o.scene)
	if err == nil {
		// Only now are automatic iterations known.
		err = s.config.Limits.admit(plan.Scene)
	}
	if err == nil {
		err = s.config.Renderer.WriteImage(ctx, w, plan, o.format, nil)
	}
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return refusal{http.StatusUnprocessableEntity, fmt.Sprintf("time: the render ran past this server's time limit of %v; ask for fewer pixels, samples or iterations", limit)}
	}
	return err
}
