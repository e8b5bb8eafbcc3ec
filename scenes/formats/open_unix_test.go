//go:build unix

package formats

import (
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestDevicesAndIdlePipesAreRefusedAtOnce(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"/dev/zero": "device", pipe: "empty"} {
		_, _, sceneErr := Open(name)
		_, paletteErr := OpenPalette(name)
		for _, err := range []error{sceneErr, paletteErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
}
