package server

import (
	"encoding/json"
	"io"
	"net/http"

	"github.com/mandelscope/mandelscope/scenes"
)

// catalog is the answer to /scenes.
type catalog struct {
	Scenes   []sceneEntry                 `json:"scenes"`
	Palettes []paletteEntry               `json:"palettes"`
	Keys     []keyEntry                   `json:"keys"`
	Defaults map[string]map[string]string `json:"defaults"` // by fractal
	Limits   map[string]float64           `json:"limits"`
}

type sceneEntry struct {
	Name    string         `json:"name"`
	Alias   string         `json:"alias,omitempty"`
	Title   string         `json:"title"`
	Fractal scenes.Fractal `json:"fractal"`
}

type paletteEntry struct {
	Name   string   `json:"name"`
	Colors []string `json:"colors"`
}

type keyEntry struct {
	Name    string   `json:"name"`
	Short   string   `json:"short,omitempty"`
	Help    string   `json:"help"`
	Choices []string `json:"choices,omitempty"`
}

func (s *Server) serveCatalog(w *response, _ *http.Request) error {
	limits := s.config.Limits
	list := catalog{Defaults: map[string]map[string]string{}, Limits: map[string]float64{
		"pixels": float64(limits.Pixels), "samples": float64(limits.Pixels) * samplesPerPixel,
		"iterations": float64(limits.Iterations), "orbit": float64(limits.Orbit), "digits": float64(limits.Digits),
		"body": float64(limits.Body), "seconds": limits.Time.Seconds(), "queue": float64(limits.Queue),
	}}
	for _, entry := range scenes.Builtins() {
		scene, err := scenes.Builtin(entry.Name)
		if err != nil {
			return err
		}
		list.Scenes = append(list.Scenes, sceneEntry{entry.Name, entry.Alias, entry.Title, scene.Fractal})
	}
	for _, name := range scenes.Palettes() {
		palette := paletteEntry{Name: name}
		for _, color := range scenes.Palette(name).Colors() {
			palette.Colors = append(palette.Colors, color.String())
		}
		list.Palettes = append(list.Palettes, palette)
	}
	for _, key := range scenes.Keys() {
		list.Keys = append(list.Keys, keyEntry{key.Name, key.Short, key.Help, key.Choices})
	}
	for _, fractal := range []scenes.Fractal{scenes.Mandelbrot, scenes.Julia, scenes.Mandelbulb} {
		list.Defaults[string(fractal)] = sceneValues(scenes.Default(fractal))
	}
	return jsonEncoder(w).Encode(list)
}

func jsonEncoder(w *response) *json.Encoder {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-cache")
	return json.NewEncoder(w)
}

// sceneValues holds numbers as text, so that no reader of JSON rounds them.
func sceneValues(scene scenes.Scene) map[string]string {
	values := map[string]string{}
	for _, key := range scenes.Keys() {
		values[key.Name] = key.Get(scene)
	}
	return values
}

func (s *Server) serveSceneJSON(w *response, r *http.Request) error {
	scene, err := s.requestedScene(w, r)
	if err != nil {
		return err
	}
	return jsonEncoder(w).Encode(sceneValues(scene))
}

func (s *Server) serveSceneFile(w *response, r *http.Request) error {
	scene, err := s.requestedScene(w, r)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/toml")
	_, err = io.WriteString(w, scene.TOML())
	return err
}
