package server

import (
	"bytes"
	"embed"
	"net/http"
	"path"
	"time"

	"github.com/mandelscope/mandelscope/internal/server/cache"
)

//go:embed page/*.html page/*.css page/*.js page/*.svg
var pageFiles embed.FS

// pageType does not ask the system, as Windows may call a script plain text, which no browser runs.
func pageType(name string) string {
	return map[string]string{
		".html": "text/html; charset=utf-8",
		".css":  "text/css; charset=utf-8",
		".js":   "text/javascript; charset=utf-8",
		".svg":  "image/svg+xml",
	}[path.Ext(name)]
}

func servePage(w *response, r *http.Request) error { return serveEmbedded(w, r, "index.html") }

func servePageFile(w *response, r *http.Request) error {
	return serveEmbedded(w, r, r.PathValue("name"))
}

func serveEmbedded(w *response, r *http.Request, name string) error {
	content, err := loadPageFile(w, name)
	if err == nil {
		w.Header().Set("Etag", `"`+cache.Key(string(content), "page")+`"`)
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
	}
	return err
}

func serveSignIn(w *response) error {
	content, err := loadPageFile(w, "signin.html")
	if err == nil {
		w.WriteHeader(http.StatusUnauthorized)
		_, err = w.Write(content)
	}
	return err
}

// loadPageFile returns a file of the page and sets its headers.
func loadPageFile(w *response, name string) ([]byte, error) {
	content, err := pageFiles.ReadFile("page/" + name)
	if err != nil {
		return nil, refusal{http.StatusNotFound, "the page has no such file"}
	}
	header := w.Header()
	header.Set("Content-Type", pageType(name))
	header.Set("Cache-Control", "no-cache")
	header.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'self'")
	header.Set("Referrer-Policy", "no-referrer")
	return content, nil
}
