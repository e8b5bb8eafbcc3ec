package server

import (
	"io"
	"net/http"

	"github.com/mandelscope/mandelscope/internal/render"
)

// handler answers a request, or returns the error to answer with.
type handler func(w *response, r *http.Request) error

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	open := func(pattern string, handle handler) { mux.Handle(pattern, s.observed(pattern, handle)) }
	guarded := func(pattern string, handle handler) { open(pattern, s.guard(handle)) }

	guarded("GET /image", s.redirectLink(fullHD))
	guarded("GET /hd", s.redirectLink(fullHD))
	guarded("GET /medium", s.redirectLink(medium))
	guarded("GET /cache/{name}", s.serveLink)
	for _, method := range []string{http.MethodGet, http.MethodPost} {
		guarded(method+" /render.png", s.serveRender(render.PNG))
		guarded(method+" /render.jpg", s.serveRender(render.JPEG))
		guarded(method+" /scene.json", s.serveSceneJSON)
		guarded(method+" /scene.toml", s.serveSceneFile)
	}
	guarded("GET /scenes", s.serveCatalog)
	guarded("GET /metrics", s.metrics.serve)
	guarded("GET /{$}", servePage)
	guarded("GET /index.html", servePage)
	open("GET /page/{name}", servePageFile)
	open("GET /healthz", serveHealth)

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, pattern := mux.Handler(r); pattern != "" {
			mux.ServeHTTP(w, r)
			return
		}
		// The mux's own 404 and 405 are logged and counted too.
		s.observed("other", func(w *response, r *http.Request) error {
			mux.ServeHTTP(w, r)
			return nil
		})(w, r)
	})
}

func serveHealth(w *response, _ *http.Request) error {
	w.Header().Set("Cache-Control", "no-store")
	_, err := io.WriteString(w, "ok\n")
	return err
}
