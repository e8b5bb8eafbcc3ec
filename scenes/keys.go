package scenes

import (
	"fmt"
	"slices"
)

// Key is one word of the vocabulary that flags, scene files and URL parameters share.
type Key struct {
	Name    string
	Short   string // a one-letter alias, or empty
	Help    string
	Boolean bool
	Choices []string // the only values allowed, where there are few

	field
}

// field moves one part of a scene to and from text.
type field struct {
	get  func(*Scene) string
	set  func(*Scene, string) error
	bare bool // written without quotes in a file, unless it is "auto"
}

var (
	fractals  = []string{"mandelbrot", "julia", "mandelbulb"}
	methods   = []string{"escape", "inverse"}
	colorings = []string{"smooth", "bands", "mono", "edge", "power", "log", "histogram", "distance", "steps"}
)

var keys = []Key{
	{Name: "fractal", Help: "mandelbrot, julia or mandelbulb", Choices: fractals,
		field: choiceField(func(s *Scene) *Fractal { return &s.Fractal }, fractals)},
	{Name: "re", Short: "x", Help: "real part of the centre, with any number of digits",
		field: decimalField(func(s *Scene) *Decimal { return &s.Centre.Re }, parseCoordinate)},
	{Name: "im", Short: "y", Help: "imaginary part of the centre",
		field: decimalField(func(s *Scene) *Decimal { return &s.Centre.Im }, parseCoordinate)},
	{Name: "span", Short: "w", Help: "width of the picture in the plane",
		field: decimalField(func(s *Scene) *Decimal { return &s.Span }, parseSpan)},
	{Name: "rotate", Help: "degrees by which the view turns",
		field: numberField(func(s *Scene) *float64 { return &s.Rotate }, -1e6, 1e6)},
	{Name: "flip", Help: "imaginary axis down", Boolean: true,
		field: boolField(func(s *Scene) *bool { return &s.Flip })},
	{Name: "iterations", Short: "i", Help: "iteration limit, or auto", field: iterationsField},
	{Name: "power", Help: "2 to 16; whole in 2D, real for the mandelbulb",
		field: numberField(func(s *Scene) *float64 { return &s.Power }, MinPower, MaxPower)},
	{Name: "bailout", Help: "escape radius",
		field: numberField(func(s *Scene) *float64 { return &s.Bailout }, 2, maxBailout)},
	{Name: "julia", Help: "RE,IM of the Julia constant; implies the julia fractal",
		field: pointField(func(s *Scene) *Point { return &s.Julia }, false)},
	{Name: "method", Help: "escape, or inverse for a whole Julia set by inverse iteration", Choices: methods,
		field: choiceField(func(s *Scene) *Method { return &s.Method }, methods)},
	{Name: "size", Help: "WIDTHxHEIGHT in pixels", field: sizeField},

	{Name: "camera", Help: "X,Y,Z of the camera", field: vecField(func(s *Scene) *Vec { return &s.Camera })},
	{Name: "target", Help: "X,Y,Z that the camera looks at", field: vecField(func(s *Scene) *Vec { return &s.Target })},
	{Name: "up", Help: "X,Y,Z of the camera's up", field: vecField(func(s *Scene) *Vec { return &s.Up })},
	{Name: "fov", Help: "vertical field of view in degrees",
		field: numberField(func(s *Scene) *float64 { return &s.FOV }, 0.01, 170)},
	{Name: "shadows", Help: "the mandelbulb casts soft shadows", Boolean: true,
		field: boolField(func(s *Scene) *bool { return &s.Shadows })},
	{Name: "occlusion", Help: "the mandelbulb has ambient occlusion", Boolean: true,
		field: boolField(func(s *Scene) *bool { return &s.Occlusion })},
	{Name: "max-steps", Help: "most steps along a ray",
		field: wholeField(func(s *Scene) *int { return &s.MaxSteps }, 1, maxMarchSteps)},
	{Name: "hit-distance", Help: "distance at which a ray has hit, or auto to follow the pixel's size",
		field: autoField(func(s *Scene) *Auto { return &s.HitDistance }, 1e-7, 1)},

	{Name: "palette", Help: "a built-in palette or a list of hex colours", field: paletteField},
	{Name: "coloring", Help: "smooth, bands, mono, edge, power, log, histogram, distance or steps", Choices: colorings,
		field: choiceField(func(s *Scene) *Coloring { return &s.Coloring }, colorings)},
	{Name: "samples", Help: "samples per pixel",
		field: wholeField(func(s *Scene) *int { return &s.Samples }, 1, MaxSamples)},
	{Name: "density", Help: "palette cycles per count, or auto",
		field: autoField(func(s *Scene) *Auto { return &s.Density }, 1e-12, 1000)},
	{Name: "origin", Help: "smooth count at which the palette starts, or auto",
		field: autoField(func(s *Scene) *Auto { return &s.Origin }, -1000, MaxIterations)},
	{Name: "taper", Help: "how fast palette cycles lengthen away from the origin, or auto; 0 keeps them even",
		field: autoField(func(s *Scene) *Auto { return &s.Taper }, 0, 1000)},
	{Name: "offset", Help: "shift of the palette, in cycles",
		field: numberField(func(s *Scene) *float64 { return &s.Offset }, -1e6, 1e6)},
	{Name: "exponent", Help: "exponent of the power and steps colourings",
		field: numberField(func(s *Scene) *float64 { return &s.Exponent }, 0.01, 16)},
	{Name: "relief", Help: "strength of hill shading; 0 is none and 1 is usual",
		field: numberField(func(s *Scene) *float64 { return &s.Relief }, 0, 100)},
	{Name: "tint", Help: "colour that multiplies the picture", field: colorField(func(s *Scene) *RGB { return &s.Tint })},
	{Name: "interior", Help: "colour of the set itself", field: colorField(func(s *Scene) *RGB { return &s.Interior })},
	{Name: "axes", Help: "frame a 2D picture as a plot", Boolean: true,
		field: boolField(func(s *Scene) *bool { return &s.Axes })},
	{Name: "mark", Help: "RE,IM of a point to mark, or none",
		field: pointField(func(s *Scene) *Point { return &s.Mark }, true)},
}

// Keys lists the keys of a scene, in the order in which a file holds them.
func Keys() []Key { return slices.Clone(keys) }

// Get returns the key's value in a scene, as text that Scene.With reads back exactly.
func (k Key) Get(s Scene) string { return k.get(&s) }

// checkKey offers the nearest key to a name that is none.
func checkKey(name string) error {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = key.Name
	}
	if slices.Contains(names, name) {
		return nil
	}
	return fmt.Errorf("unknown key %s%s", quote(name), suggest(name, names))
}
