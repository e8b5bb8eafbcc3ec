// Package formats opens scenes and palettes from files: mandelscope's own, and other programs'.
package formats

import (
	"fmt"
	"os"

	"github.com/mandelscope/mandelscope/scenes"
)

// Open returns the scene that a user names: a built-in scene, a file or a link.
// Each warning is one line about something that was ignored.
func Open(name string) (scene scenes.Scene, warnings []string, err error) {
	file, err := os.ReadFile(name)
	if err != nil {
		scene, err = scenes.Builtin(name)
		return scene, nil, err
	}
	if scene, err = scenes.Parse(file); err != nil {
		return scene, nil, fmt.Errorf("%s: %w", name, err)
	}
	return scene, nil, nil
}

// Read is Open for text that is already in hand, such as a paste. It never touches the disk.
func Read(data []byte) (scene scenes.Scene, warnings []string, err error) {
	scene, err = scenes.Parse(data)
	return scene, nil, err
}

// OpenPalette returns the palette that a user names: a built-in palette, a list of colours or a file.
func OpenPalette(name string) (scenes.Palette, error) { return scenes.ParsePalette(name) }
