package scenes

import (
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
	"strings"
)

func parseNumber(text string, least, most float64) (float64, error) {
	decimal, err := ParseDecimal(text)
	if err != nil {
		return 0, err
	}
	value := decimal.Float64()
	if value < least || value > most {
		return 0, fmt.Errorf("%s is outside the limits of %s to %s", quote(text), formatNumber(least), formatNumber(most))
	}
	return value, nil
}

// formatNumber writes the shortest text that reads back exactly.
func formatNumber(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1e18 {
		return strconv.FormatInt(int64(value), 10)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

func parseWhole(text string, least, most int) (int, error) {
	value, err := parseNumber(text, float64(least), float64(most))
	if err == nil && value != math.Trunc(value) {
		return 0, fmt.Errorf("%s is not a whole number", quote(text))
	}
	return int(value), err
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%s is not true or false", quote(text))
}

func parseCoordinate(text string) (Decimal, error) {
	value, err := ParseDecimal(text)
	if err == nil && value.Log10() > math.Log10(maxCoordinate) {
		return "", fmt.Errorf("%s is past the limit of ±%s", quote(text), formatNumber(maxCoordinate))
	}
	return value, err
}

func parsePositive(text string) (Decimal, error) {
	value, err := ParseDecimal(text)
	if mantissa, _ := value.Scientific(); err == nil && mantissa <= 0 {
		return "", fmt.Errorf("%s is not greater than zero", quote(text))
	}
	return value, err
}

func parseSpan(text string) (Decimal, error) {
	value, err := parsePositive(text)
	if depth := value.Log10(); err == nil && (depth < MinSpanLog10 || depth > MaxSpanLog10) {
		return "", fmt.Errorf("%s is outside the limits of 1e%d to 1e%d", quote(text), MinSpanLog10, MaxSpanLog10)
	}
	return value, err
}

// splitList splits at commas or, where there are semicolons, at those, with commas as decimal points.
func splitList(text string) []string {
	text = strings.Trim(text, "()[] ")
	if strings.Contains(text, ";") {
		return strings.Split(strings.ReplaceAll(text, ",", "."), ";")
	}
	return strings.Split(text, ",")
}

// ParsePoint reads a point of the plane as RE,IM or as RE+IMi.
func ParsePoint(text string) (p Point, err error) {
	parts := splitList(tidyNumber(text))
	if len(parts) == 1 {
		parts = splitComplex(parts[0])
	}
	if len(parts) != 2 {
		return p, fmt.Errorf("%s is not a point such as -0.8,0.156 or -0.8+0.156i", quote(text))
	}
	if p.Re, err = parseCoordinate(parts[0]); err != nil {
		return p, err
	}
	p.Im, err = parseCoordinate(parts[1])
	return p, err
}

func splitComplex(text string) []string {
	text = strings.ReplaceAll(text, " ", "")
	if !strings.HasSuffix(text, "i") && !strings.HasSuffix(text, "j") {
		return nil
	}
	re, im := "0", text[:len(text)-1]
	for i := len(im) - 1; i > 0; i-- {
		if (im[i] == '+' || im[i] == '-') && im[i-1] != 'e' {
			re, im = im[:i], im[i:]
			break
		}
	}
	if strings.Trim(im, "+-") == "" {
		im += "1"
	}
	return []string{re, im}
}

func parseVec(text string) (v Vec, err error) {
	parts := splitList(text)
	if len(parts) != 3 {
		return v, fmt.Errorf("%s is not X,Y,Z", quote(text))
	}
	for i, coordinate := range []*float64{&v.X, &v.Y, &v.Z} {
		if *coordinate, err = parseNumber(parts[i], -maxCoordinate, maxCoordinate); err != nil {
			return v, err
		}
	}
	return v, nil
}

// parseRGB reads #rrggbb or #rgb, with or without the sign, or R,G,B from 0 to 255.
func parseRGB(text string) (RGB, error) {
	if parts := strings.Split(text, ","); len(parts) == 3 {
		var channels [3]int
		for i, part := range parts {
			var err error
			if channels[i], err = parseWhole(part, 0, 255); err != nil {
				return RGB{}, err
			}
		}
		return RGB{uint8(channels[0]), uint8(channels[1]), uint8(channels[2])}, nil
	}
	digits := strings.TrimPrefix(strings.TrimSpace(text), "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	channels, err := hex.DecodeString(digits)
	if err != nil || len(channels) != 3 {
		return RGB{}, fmt.Errorf("%s is not a colour such as #a4caec", quote(text))
	}
	return RGB{channels[0], channels[1], channels[2]}, nil
}

// String returns the colour as #rrggbb.
func (c RGB) String() string { return "#" + hex.EncodeToString([]byte{c.R, c.G, c.B}) }
