package formats

import (
	"math"
	"math/cmplx"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/mandelscope/mandelscope/scenes"
)

// check holds a scene against values of the form key=value.
func check(t *testing.T, name string, scene scenes.Scene, err error, want string) {
	t.Helper()
	if err != nil {
		t.Errorf("%.60q: %v", name, err)
		return
	}
	file := strings.NewReplacer(" = ", "=", `"`, "").Replace(scene.TOML())
	for pair := range strings.FieldsSeq(want) {
		if !strings.Contains(file, "\n"+pair+"\n") {
			t.Errorf("%.60q lacks %s:\n%s", name, pair, strings.ReplaceAll(file, "\n", " "))
		}
	}
}

const spiral = "re=-0.74364388703715870475219150611477 im=0.13182590420531197049313205638514 iterations=9000 "

var fixtures = map[string]string{
	"spiral.kfr": spiral + "span=3.55555555555556e-12 size=1920x1080 flip=true rotate=30 " +
		"palette=#1e140a,#6496c8 interior=#030201 density=0.00390625 offset=0.25",
	"spiral.f3.toml": spiral + "span=3e-400 size=600x400 flip=false rotate=30 bailout=625",
	"places.par#valley": "re=-0.7436438870371587 im=0.1318259 span=0.00000133333333333333 size=1440x1080 rotate=-30 flip=false " +
		"iterations=900 palette=#000000,#555555,#aaaaaa,#ffffff,#ff0000 interior=#ff0000 density=0.2",
	"places.par#Rabbit#2": "fractal=julia julia=-0.123,0.745 re=0 im=0 span=4 iterations=150",
	"rabbit.xpf":          "fractal=julia julia=-0.123,0.745 re=0.25 im=-0.5 span=3.2 rotate=-30 flip=true iterations=400 palette=#102030,#ffeedd",
}

func TestFixturesHoweverTheyAreSaved(t *testing.T) {
	utf16 := func(s string) string {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(s)
		return wide
	}
	for name, want := range fixtures {
		scene, warnings, err := Open("testdata/" + name)
		if check(t, name, scene, err, want); len(warnings) > 0 {
			t.Errorf("%s: %q", name, warnings)
		}
		file, entry, _ := strings.Cut(name, "#")
		data, _ := os.ReadFile("testdata/" + file)
		clean := string(data)
		for way, saved := range map[string]string{
			"marked": "\ufeff" + clean, "UTF-16": utf16(clean), "Latin-1": strings.ReplaceAll(clean, "é", "\xe9"),
			"CRLF": strings.ReplaceAll(clean, "\n", "\r\n") + "\x1a", "CR": strings.ReplaceAll(clean, "\n", "\r"),
			"blank lines": strings.ReplaceAll(clean, "\n", " \n\n"), "minus": strings.ReplaceAll(clean, "-0.", "\u22120."),
			"capitals": strings.ReplaceAll(strings.ToUpper(clean), "ZZZZ", "zzzz"),
		} {
			// With no path, the format must be told from the text.
			location, err := readLocation(strings.NewReader(saved), origin{entry: entry})
			check(t, name+", "+way, location.Scene, err, want)
		}
	}
}

const kfr = "Re: 0\nIm: 0\nZoom: 1\n"

func TestLocations(t *testing.T) {
	for source, want := range map[string]string{
		kfr + "Ratio: 480.000000\nRotate: 1.5707963267948966":                         "size=1440x1080 span=5.33333333333333 rotate=-90 flip=true",
		kfr + "ImagPointsUp: 1\nIterations: 9000000000":                               "flip=false iterations=2100000000",
		kfr + "UseHybridFormula: 1\nHybridFormula: 0/1|0,0,0,0,3,1,0;0,0,0,0,0,0,0;0": "power=3",
		"Re: -0,5\nIm: 0\nZoom: 9E1086":                                               "re=-0.5 span=7.90123456790123e-1087",
		`program = "fraktaler-3"`:                                                     "re=0 im=0 span=7.11111111111111 size=1024x576 iterations=1024",
		"[transform]\nreflect = true\nrotate = 30":                                    "flip=true rotate=30",
		"[[formula]]\n[[formula]]\nopcodes = 'sqr add'":                               "power=2",
		"[[formula]]\nopcodes = 'store sqr mul add'":                                  "power=3",
		"a { type=julia }":                                                            "julia=0.3,0.6 span=4",
		"a { type=mandel }":                                                           "re=-0.5 span=4 size=1440x1080",
		"a { center-mag=0/0/1/0.75 }":                                                 "size=1920x1080 span=3.55555555555556",
		"a { corners=1e-400/5e-400/0/3e-400 bailout=100 }":                            "re=3e-400 im=1.5e-400 span=4e-400 bailout=10",
		"(initstate)":    "re=-0.75 span=4.44444444444444 iterations=170",
		"(view 0 0 9 1)": "span=9",
		"(julia #t)(angle 5)(view 1 1 1 1)(formula 'mandel)":                "fractal=mandelbrot rotate=0 re=-0.75",
		"(perturbation 1 1)(julia #t)(text \"a \\\" ( b\")":                 "fractal=julia",
		"http://example.invalid:3000/#-0.5_1e-7_2.5e%2B0_100":               "re=-0.5 im=1e-7 span=2.5e+0 iterations=100 flip=false",
		"http://example.invalid/image?x=-0.5&y=0&w=1e+0&i=100&palette=grey": "re=-0.5 span=1e+0 iterations=100 palette=grey",
		"http://example.invalid/cache/mandelbrot_-0.5_0.1_0.2_1000.png":     "re=-0.5 im=0.1 span=0.2 iterations=1000",
		"#\u22120.5_0.1_0.2_1000":                                           "re=-0.5 iterations=1000",
		"-0.5_0.1_0.2_1e3\n":                                                "re=-0.5 iterations=1000",
		"# zoom: 5 {x}\nre = 0.5":                                           "re=0.5",
	} {
		scene, _, err := Read([]byte(source))
		check(t, source, scene, err, want)
	}
}

// The corners of the picture must be those that the file names.
func TestFractintCorners(t *testing.T) {
	for view, want := range map[string][3]complex128{ // top left, bottom left, bottom right
		"corners=-2/2/-1/2":                 {-2 + 2i, -2 - 1i, 2 - 1i},
		"corners=2/-2/-1/2":                 {2 + 2i, 2 - 1i, -2 - 1i},
		"corners=-1.8/3.2/2.4/2.4/0/0":      {-1.8 + 2.4i, 0, 3.2 + 2.4i},
		"corners=1.8/3.2/2.4/-2.4/0/0":      {1.8 - 2.4i, 0, 3.2 + 2.4i},
		"center-mag=0/0/0.6666666667/1/90":  {1.5 + 2i, -1.5 + 2i, -1.5 - 2i},
		"center-mag=0/0/0.6666666667/-1/90": {1.5 - 2i, -1.5 - 2i, -1.5 + 2i},
	} {
		scene, _, err := Read([]byte("a {" + view + "}"))
		if err != nil {
			t.Fatal(view, err)
		}
		w, h := float64(scene.Width), float64(scene.Height)
		for i, at := range [3][2]float64{{0, 0}, {0, h}, {w, h}} {
			if p := scene.PointAt(at[0], at[1]); cmplx.Abs(complex(p.Re.Float64(), p.Im.Float64())-want[i]) > 1e-8 {
				t.Errorf("%s: corner %d is %v, not %v", view, i, p, want[i])
			}
		}
	}
}

func TestAnotherShapeKeepsTheAuthorsView(t *testing.T) {
	for source, want := range map[string][2]float64{ // the spans at 1:2 and at 4:1
		kfr: {2, 16}, "location.zoom = '2'": {1, 8}, "a { type=mandel }": {4, 12}, "(view 0 0 3 1)": {3, 4}, "span = 5": {5, 5},
	} {
		location, err := LocateIn(strings.NewReader(source))
		if tall, wide := location.Span(100, 200).Float64(), location.Span(400, 100).Float64(); err != nil || math.Hypot(tall-want[0], wide-want[1]) > 1e-12 {
			t.Errorf("%q: got %v and %v, %v", source, tall, wide, err)
		}
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for source, want := range map[string]string{
		kfr + "FractalType: 1": "Burning Ship", kfr + "SeedI: 0.1": "seed", kfr + "StretchAmount: 0.5": "skew", kfr + "Power: 17": "power 17",
		kfr + "UseHybridFormula: 1\nHybridFormula: 0/1|1,1,0,0,2,1,0;0,0,0,0,0,0,0;0": "hybrid",
		kfr + "Colors: 1,2": "Colors", kfr + "Re: 1": "twice", "Re: 0\nZoom: 1": "lacks Im", "Re: 0\nIm: 0\nZoom: 0": "Zoom", "Re: nan\nIm: 0\nZoom: 1": "Re:",
		"[[formula]]\n[[formula]]\nabs_x = true": "abs_x", "[[formula]]\n[[formula]]\npower = 3": "hybrid",
		"[[formula]]\nopcodes = 'negy sqr add'": "negy", "transform.stretch_amount = 50.0": "skew",
		"transform.exponential_map = true": "exponential", "location.zoom = '-1'": "location.zoom", "[location]\nreal = \"0": "line 2",
		"a { type=mandelfn }": "mandelfn", "a { type=mandel params=0.1/0 }": "params", "a { type=mandel invert=1/0/0 }": "invert",
		"a { type=mandel initorbit=0.5/0 }": "initorbit", "a { center-mag=0/0/1/1/0/10 }": "skew", "a { corners=0/4/0/3/1/0 }": "skew",
		"a { corners=0/0/0/0 }": "no area", "a { center-mag=0/0 }": "center-mag", "a { type=mandel": "} is missing",
		"a { type=mandel colors=000<5> }": "colors", "a { colors=000zzz }": "no type", "a {}\nb {}": "entries are: a, b",
		"(formula 'newton)": "newton", "(plane 1)": "plane 1", "(perturbation 0 0.1)": "perturbation", "(load \"a.xpf\")": "load",
		"(initstate)\n(view 0 0 1": "line 2", "(view 0 0 1)": "4 values", "(view 0 0 0 1)": "greater than zero",
		"#0_0_0_100": "span", "http://example.invalid/": "no place", " \n": "empty", "\x89PNG\r\n\x1a\n": "damaged",
	} {
		if _, _, err := Read([]byte(source)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", source, err, want)
		}
	}
}

func TestIgnoredLooksEarnOneLine(t *testing.T) {
	for source, want := range map[string]string{
		kfr + "Slopes: 1\nColorMethod: 7\nColors: 0,0,0,9,9,9,":           "Slopes, ColorMethod 7",
		"location.zoom = '1'\n[colour]\nshader = '''\nvec3 c = {x};\n'''": "shader",
		"a { type=mandel logmap=yes inside=zmag colors=@dusk.map }":       `logmap, inside, the map "dusk.map"`,
		"a { corners=-2/2/-2/2 }":                                         "stretch",
		"(initstate)(filter 'edge #t)(outcoloring 2)(palette 1 5 0)":      `filter "edge", outcoloring, the random palette`,
	} {
		if _, warnings, err := Read([]byte(source)); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("%q: got %q, %v", source, warnings, err)
		}
	}
}
