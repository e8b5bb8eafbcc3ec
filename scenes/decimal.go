package scenes

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Decimal is a real number kept as text, so that no digit is lost.
// ParseDecimal makes one from what a person typed.
type Decimal string

// ParseDecimal reads a number such as -0.75, .5 or 1E-500.
func ParseDecimal(text string) (Decimal, error) {
	clean := strings.TrimPrefix(tidyNumber(text), "+")
	if err := Decimal(clean).check(); err != nil {
		return "", err
	}
	return Decimal(clean), nil
}

// tidyNumber undoes what word processors and calculators do to a number.
func tidyNumber(text string) string {
	return strings.ToLower(strings.ReplaceAll(strings.TrimSpace(text), "\u2212", "-"))
}

func (d Decimal) check() error {
	if len(d) > MaxDigits+len("-0.e-000000") {
		return fmt.Errorf("the number has more than the limit of %d digits", MaxDigits)
	}
	mantissa, exponent, scaled := strings.Cut(string(d), "e")
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(mantissa, "-"), ".")
	if digits := whole + fraction; digits == "" || strings.Trim(digits, "0123456789") != "" {
		return fmt.Errorf("%s is not a finite decimal number", quote(string(d)))
	}
	if !scaled {
		return nil
	}
	if power, err := strconv.Atoi(exponent); err != nil || power < -MaxDigits || power > MaxDigits {
		return fmt.Errorf("%s needs a whole exponent within ±%d", quote(string(d)), MaxDigits)
	}
	return nil
}

// digits splits d into a sign, digits with no leading zero, and their power of ten.
func (d Decimal) digits() (negative bool, digits string, exponent int) {
	mantissa, power, _ := strings.Cut(string(d), "e")
	mantissa, negative = strings.CutPrefix(mantissa, "-")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	exponent, _ = strconv.Atoi(power)
	return negative, strings.TrimLeft(whole+fraction, "0"), exponent - len(fraction)
}

// Scientific returns m and e with d ≈ m·10^e and 1 ≤ |m| ≤ 10, or zeros for 0.
func (d Decimal) Scientific() (mantissa float64, exponent int) {
	negative, digits, exponent := d.digits()
	if digits == "" {
		return 0, 0
	}
	mantissa, _ = strconv.ParseFloat(digits[:1]+"."+digits[1:min(len(digits), 20)], 64)
	if negative {
		mantissa = -mantissa
	}
	return mantissa, exponent + len(digits) - 1
}

// Log10 returns the logarithm of |d|, which is finite far past the range of a float64.
func (d Decimal) Log10() float64 {
	mantissa, exponent := d.Scientific()
	return math.Log10(math.Abs(mantissa)) + float64(exponent)
}

// Float64 returns the nearest float64.
func (d Decimal) Float64() float64 {
	value, _ := strconv.ParseFloat(string(d), 64)
	return value
}

// Float returns d rounded to a precision in bits.
func (d Decimal) Float(precision uint) *big.Float {
	value, _, err := big.ParseFloat(string(d), 10, precision, big.ToNearestEven)
	if err != nil {
		return new(big.Float).SetPrec(precision)
	}
	return value
}

// Times returns d·factor to 15 digits. It is meant for spans.
func (d Decimal) Times(factor float64) Decimal {
	mantissa, exponent := d.Scientific()
	return scientific(mantissa*factor, exponent)
}

// scientific returns mantissa·10^exponent to 15 digits.
func scientific(mantissa float64, exponent int) Decimal {
	negative, digits, shift := Decimal(strconv.FormatFloat(mantissa, 'e', 14, 64)).digits()
	return formatDecimal(negative, digits, shift+exponent)
}

// Add returns d + other exactly.
func (d Decimal) Add(other Decimal) Decimal {
	_, _, a := d.digits()
	_, _, b := other.digits()
	unit := min(a, b)
	sum := new(big.Int).Add(d.inUnits(unit), other.inUnits(unit))
	return formatDecimal(sum.Sign() < 0, sum.Abs(sum).String(), unit)
}

// Sub returns d − other exactly.
func (d Decimal) Sub(other Decimal) Decimal {
	if positive, negative := strings.CutPrefix(string(other), "-"); negative {
		return d.Add(Decimal(positive))
	}
	return d.Add("-" + other)
}

// inUnits returns d/10^unit, which must be whole.
func (d Decimal) inUnits(unit int) *big.Int {
	negative, digits, exponent := d.digits()
	value, ok := new(big.Int).SetString(digits, 10)
	if !ok {
		return new(big.Int)
	}
	if negative {
		value.Neg(value)
	}
	return value.Mul(value, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent-unit)), nil))
}

func formatDecimal(negative bool, digits string, exponent int) Decimal {
	trimmed := strings.TrimRight(digits, "0")
	if trimmed == "" {
		return "0"
	}
	point := len(digits) + exponent
	var text string
	switch {
	case point < -5 || point > 15:
		text = strings.TrimSuffix(trimmed[:1]+"."+trimmed[1:], ".") + "e" + strconv.Itoa(point-1)
	case point <= 0:
		text = "0." + strings.Repeat("0", -point) + trimmed
	case point >= len(trimmed):
		text = trimmed + strings.Repeat("0", point-len(trimmed))
	default:
		text = trimmed[:point] + "." + trimmed[point:]
	}
	if negative {
		text = "-" + text
	}
	return Decimal(text)
}
