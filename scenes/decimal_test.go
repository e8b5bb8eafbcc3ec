package scenes

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestParseDecimal(t *testing.T) {
	longest := "-0." + strings.Repeat("7", MaxDigits)
	for typed, want := range map[string]Decimal{
		"-0.75": "-0.75", ".5": ".5", "5.": "5.", "+1E-5": "1e-5", "\u22120,75\u00a0": "-0.75", "1e-5000": "1e-5000",
		"1.00e014": "1.00e014", "1,5E\u221207": "1.5e-07", "0.123_456": "0.123456", longest: Decimal(longest),
	} {
		if got, err := ParseDecimal(typed); got != want || err != nil {
			t.Errorf("%.30q gave %.30q, %v", typed, got, err)
		}
	}
	for _, typed := range []string{"", ".", "-", "nan", "Inf", "1.2.3", "1x2", "0.1a2", "--1", "+-1", "1e", "e5", "1e1.5", "0x10", "1/3", "1,2,3", "1 2"} {
		_, err := ParseDecimal(typed)
		wantError(t, typed, err, "not a finite decimal number")
	}
	for typed, want := range map[string]string{longest + "7": "limit of 100000 digits", "1e100001": "limit", "1e-99999999999999999999": "limit", "1,234": "ambiguous"} {
		_, err := ParseDecimal(typed)
		wantError(t, typed, err, want)
	}
}

var decimals = rapid.Map(rapid.StringMatching(`-?([0-9]{1,20}\.?|[0-9]{0,3}\.[0-9]{1,60})(e[-+]?[0-9]{1,3})?`),
	func(typed string) Decimal { return Decimal(typed) })

func TestSumsAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := decimals.Draw(t, "a"), decimals.Draw(t, "b")
		if sum := a.Add(b); sum.check() != nil || exact(sum).Cmp(new(big.Rat).Add(exact(a), exact(b))) != 0 {
			t.Fatalf("the sum is %s", sum)
		}
		if difference := a.Sub(b); exact(difference).Cmp(new(big.Rat).Sub(exact(a), exact(b))) != 0 {
			t.Fatalf("the difference is %s", difference)
		}
	})
}

func TestConversionsRoundCorrectly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := decimals.Draw(t, "d")
		if want, _ := exact(d).Float64(); d.Float64() != want {
			t.Fatalf("Float64 is %v, not %v", d.Float64(), want)
		}
		if exact(d).Sign() == 0 {
			return
		}
		if ratio, _ := new(big.Rat).Quo(exact(d.Times(3)), exact(d)).Float64(); math.Abs(ratio-3) > 3e-14 {
			t.Fatalf("Times(3) multiplied by %v", ratio)
		}
		got, _ := d.Float(300).Rat(nil)
		if off, _ := got.Sub(got.Quo(got, exact(d)), big.NewRat(1, 1)).Float64(); math.Abs(off) > 0x1p-298 {
			t.Fatalf("Float is off by %v", off)
		}
	})
}

func TestScientificPastFloat64(t *testing.T) {
	if mantissa, exponent := Decimal("-0.025e-5000").Scientific(); mantissa != -2.5 || exponent != -5002 {
		t.Errorf("got %v, %v", mantissa, exponent)
	}
	if got := Decimal("100e-40002").Log10(); got != -40000 {
		t.Errorf("got %v", got)
	}
}

func FuzzPoint(f *testing.F) {
	for _, seed := range []string{"-0.8,0.156", "(−0,8; 0,156)", "1e-5-2E+3i", "-i"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		if p, err := ParsePoint(typed); err == nil {
			if again, err := ParsePoint(string(p.Re + "," + p.Im)); again != p || err != nil {
				t.Fatalf("%v came back as %v, %v", p, again, err)
			}
		}
	})
}
