package scenes

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Palette is the name of a built-in palette, or a cycle of hex colours joined by commas.
type Palette string

// DefaultPalette is the palette of a scene that names none.
const DefaultPalette Palette = "aurora"

var palettes = map[string]Palette{
	"aurora": "#050a24,#1650a0,#7fd0e8,#fff8e8,#ffb02e,#8a2a12",
}

// Palettes lists the names of the built-in palettes.
func Palettes() []string { return slices.Sorted(maps.Keys(palettes)) }

// ParsePalette reads a palette's name or a list of two or more hex colours.
func ParsePalette(text string) (Palette, error) {
	if name := strings.ToLower(text); palettes[name] != "" {
		return Palette(name), nil
	}
	parts := strings.Split(text, ",")
	if len(parts) < 2 {
		return "", fmt.Errorf("unknown palette %s%s", quote(text), suggest(text, Palettes()))
	}
	for i, part := range parts {
		color, err := parseRGB(part)
		if err != nil {
			return "", err
		}
		parts[i] = color.String()
	}
	return Palette(strings.Join(parts, ",")), nil
}

// Colors returns the palette's colours in order.
func (p Palette) Colors() []RGB {
	if list, builtin := palettes[string(p)]; builtin {
		p = list
	}
	var colors []RGB
	for part := range strings.SplitSeq(string(p), ",") {
		color, _ := parseRGB(part)
		colors = append(colors, color)
	}
	return colors
}
