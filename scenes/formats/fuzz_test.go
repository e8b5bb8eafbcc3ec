package formats

import (
	"os"
	"strings"
	"testing"
)

func seed(f *testing.F, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		f.Fatal(err)
	}
	return string(data)
}

// fuzz demands a valid scene, or else an error of one line.
func fuzz(f *testing.F, read func(string) (Location, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		location, err := read(source)
		said := strings.Join(location.Warnings, "")
		if err != nil {
			said = err.Error()
		} else if err := location.Scene.Validate(); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(said, "\n") {
			t.Fatalf("%q is not one line", said)
		}
	})
}

func FuzzKalles(f *testing.F) {
	fuzz(f, readKalles, seed(f, "spiral.kfr"), kfr+"Ratio: 480\nUseHybridFormula: 1\nHybridFormula: 0/1|0,0,0,0,3,1,0;0,0,0,0,0,0,0;0")
}

func FuzzFraktaler(f *testing.F) {
	fuzz(f, readFraktaler, seed(f, "spiral.f3.toml"), "formula = [{opcodes = 'store sqr mul add'}]")
}

func FuzzFractint(f *testing.F) {
	fuzz(f, func(source string) (Location, error) { return readFractint(source, origin{entry: "valley"}) },
		seed(f, "places.par"), "valley { corners=-1.8/3.2/2.4/2.4/0/0 colors=@a.map bailout=9 }")
}

func FuzzXaoS(f *testing.F) { fuzz(f, readXaoS, seed(f, "rabbit.xpf")) }

func FuzzLink(f *testing.F) {
	fuzz(f, readLink, "http://a/mandelbrot_0_0_1_9.png?x=1&zoom=%32#0_0_1_9")
}

func FuzzRead(f *testing.F) {
	fuzz(f, func(source string) (Location, error) { return LocateIn(strings.NewReader(source)) },
		seed(f, "version1/scene.png"), seed(f, "version1/scene.jpg"), kfr, "(view 0 0 1 1)", "a {type=mandel}", "[location]", "#0_0_1_9")
}

func FuzzPalette(f *testing.F) {
	for _, source := range []string{seed(f, "dusk.map"), "Colors: 1,2,3,4,5,6,", "title\n#000, fff // end", "a {colors=000<9>zzz}"} {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		for _, format := range []kind{kindPalette, detect(source, "")} {
			if palette, err := parsePalette(source, format, origin{}); err == nil && len(palette.Colors()) < 2 {
				t.Fatalf("got %q", palette)
			}
		}
	})
}
