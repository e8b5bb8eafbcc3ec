package scenes

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const automatic = "auto"

// fieldOf joins a place in a scene to a parser and its inverse.
func fieldOf[T comparable](at func(*Scene) *T, parse func(string) (T, error), format func(T) string) field {
	return field{
		get: func(s *Scene) string { return format(*at(s)) },
		set: func(s *Scene, text string) error {
			value, err := parse(strings.TrimSpace(text))
			if err == nil {
				*at(s) = value
			}
			return err
		},
	}
}

func (f field) unquoted() field {
	f.bare = true
	return f
}

func choiceField[T ~string](at func(*Scene) *T, choices []string) field {
	return fieldOf(at, func(text string) (T, error) {
		if lower := strings.ToLower(text); slices.Contains(choices, lower) {
			return T(lower), nil
		}
		return "", fmt.Errorf("%s is not one of %s%s", quote(text), strings.Join(choices, ", "), suggest(text, choices))
	}, func(value T) string { return string(value) })
}

func decimalField(at func(*Scene) *Decimal, parse func(string) (Decimal, error)) field {
	return fieldOf(at, parse, func(value Decimal) string { return string(value) })
}

func numberField(at func(*Scene) *float64, least, most float64) field {
	return fieldOf(at, func(text string) (float64, error) { return parseNumber(text, least, most) }, formatNumber).unquoted()
}

func wholeField(at func(*Scene) *int, least, most int) field {
	return fieldOf(at, func(text string) (int, error) { return parseWhole(text, least, most) }, strconv.Itoa).unquoted()
}

func boolField(at func(*Scene) *bool) field {
	return fieldOf(at, parseBool, strconv.FormatBool).unquoted()
}

func autoField(at func(*Scene) *Auto, least, most float64) field {
	return fieldOf(at, func(text string) (Auto, error) {
		if strings.EqualFold(text, automatic) {
			return Auto{}, nil
		}
		value, err := parseNumber(text, least, most)
		return Fixed(value), err
	}, func(value Auto) string {
		if !value.Given {
			return automatic
		}
		return formatNumber(value.Value)
	}).unquoted()
}

func pointField(at func(*Scene) *Point, optional bool) field {
	return fieldOf(at, func(text string) (Point, error) {
		if optional && (text == "" || strings.EqualFold(text, "none")) {
			return Point{}, nil
		}
		return ParsePoint(text)
	}, func(value Point) string {
		if value == (Point{}) {
			return "none"
		}
		return string(value.Re + "," + value.Im)
	})
}

func vecField(at func(*Scene) *Vec) field {
	return fieldOf(at, parseVec, func(v Vec) string {
		return formatNumber(v.X) + "," + formatNumber(v.Y) + "," + formatNumber(v.Z)
	})
}

func colorField(at func(*Scene) *RGB) field { return fieldOf(at, parseRGB, RGB.String) }

var paletteField = fieldOf(func(s *Scene) *Palette { return &s.Palette }, ParsePalette,
	func(value Palette) string { return string(value) })

var iterationsField = fieldOf(func(s *Scene) *int { return &s.Iterations }, func(text string) (int, error) {
	if strings.EqualFold(text, automatic) {
		return AutoIterations, nil
	}
	return parseWhole(text, 1, MaxIterations)
}, func(value int) string {
	if value == AutoIterations {
		return automatic
	}
	return strconv.Itoa(value)
}).unquoted()

var sizeField = field{
	get: func(s *Scene) string { return strconv.Itoa(s.Width) + "x" + strconv.Itoa(s.Height) },
	set: func(s *Scene, text string) (err error) {
		width, height, found := strings.Cut(strings.NewReplacer("×", "x", "*", "x").Replace(strings.ToLower(text)), "x")
		if !found {
			width, height, found = strings.Cut(text, ",")
		}
		if !found {
			return fmt.Errorf("%s is not WIDTHxHEIGHT", quote(text))
		}
		if s.Width, err = parseWhole(width, 1, MaxSide); err != nil {
			return err
		}
		s.Height, err = parseWhole(height, 1, MaxSide)
		return err
	},
}
