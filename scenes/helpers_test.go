package scenes

import (
	"flag"
	"math/big"
	"os"
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	// Flags on the command line are parsed later, and so override these.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// with applies settings of the form key=value to the default scene.
func with(pairs ...string) (Scene, error) {
	var settings []Setting
	for _, pair := range pairs {
		key, value, _ := strings.Cut(pair, "=")
		settings = append(settings, Setting{key, value})
	}
	return Default(Mandelbrot).With(settings...)
}

func mustWith(t *testing.T, pairs ...string) Scene {
	t.Helper()
	scene, err := with(pairs...)
	if err != nil {
		t.Fatalf("%q: %v", pairs, err)
	}
	return scene
}

func wantError(t *testing.T, input string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") || len(err.Error()) > 300 {
		t.Errorf("%.60q: got %.300v; want one line with %q", input, err, want)
	}
}

// exact reads a decimal with none of this package's code.
func exact(d Decimal) *big.Rat {
	value, _ := new(big.Rat).SetString(string(d))
	return value
}
