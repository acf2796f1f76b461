package number

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

var (
	fractionSyntax = regexp.MustCompile(`^([-+]?\d+)/([-+]?\d+)$`)
	decimalSyntax  = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?(\d+))?$`)
	spellings      = strings.NewReplacer("−", "-", "E", "e", "d", "e", "D", "e")
)

// byDefinition evaluates text with math/big. It gives nil for a long exponent.
func byDefinition(text string, p *big.Int) (*big.Int, error) {
	text = spellings.Replace(text)
	if match := fractionSyntax.FindStringSubmatch(text); match != nil {
		above, _ := new(big.Int).SetString(match[1], 10)
		below, _ := new(big.Int).SetString(match[2], 10)
		if below.ModInverse(below.Mod(below, p), p) == nil {
			return nil, ErrDenominator
		}
		return above.Mul(above, below), nil
	}
	match := decimalSyntax.FindStringSubmatch(text)
	if match == nil {
		return nil, ErrSyntax
	}
	if len(match[3]) > 4 {
		return nil, nil
	}
	value, _ := new(big.Rat).SetString(text)
	if !value.IsInt() {
		return nil, ErrNotInteger
	}
	return value.Num(), nil
}

func FuzzParse(f *testing.F) {
	for k, text := range strings.Fields(`0 -0 +7 −7 007 18446744073709551615 18446744073709551616 -18446744073709551557
		340282366920938463463374607431768211457 1013/6 -1/-2 1/0 1/1009 0/2 1/ /2 1/2/3 1.5/2 8.000000000000000000e+00
		.5e1 5. . 1e 1e+ 1e19 1e20 1e300 100e-2 100e-3 0e-9 0.5 1.25E2 1D2 NaN 0x10 1_000 --1`) {
		f.Add(text, uint8(k))
		f.Add(text, uint8(k+1))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		p := []uint64{2, 1009, 1<<64 - 59}[choice%3]
		field, _ := tiles.NewField(p)
		got, err := Parse([]byte(text), field)
		want, wantErr := byDefinition(text, new(big.Int).SetUint64(p))
		switch {
		case want == nil && wantErr == nil:
		case !errors.Is(err, wantErr):
			t.Fatalf("%q: got the error %v, want %v", text, err, wantErr)
		case err != nil:
		case got.Exact && (!want.IsUint64() || want.Uint64() != got.Residue):
			t.Fatalf("%q: got exactly %d, want %v", text, got.Residue, want)
		case got.Residue%p != want.Mod(want, new(big.Int).SetUint64(p)).Uint64():
			t.Fatalf("%q mod %d: got %d, want %v", text, p, got.Residue, want)
		}
	})
}

func TestFromFloatIsExact(t *testing.T) {
	field, _ := tiles.NewField(1009)
	for _, x := range []float64{0, -1, 1 << 53, 1 << 63, -(1 << 64), 1e300, -math.MaxFloat64} {
		want, _ := big.NewFloat(x).Int(nil)
		if got, ok := FromFloat(x, field); !ok || got%1009 != want.Mod(want, big.NewInt(1009)).Uint64() {
			t.Errorf("%g: got %d, %v, want %v", x, got, ok, want)
		}
	}
	for _, x := range []float64{0.5, math.SmallestNonzeroFloat64, math.NaN(), math.Inf(-1)} {
		if _, ok := FromFloat(x, field); ok {
			t.Errorf("accepted %g", x)
		}
	}
}

func TestAppendAgreesWithStrconv(t *testing.T) {
	values := []uint64{math.MaxUint64}
	for _, power := range powersOfTen {
		values = append(values, power-1, power, power+1, power/7)
	}
	want := "x"
	for _, value := range values {
		want += strconv.FormatUint(value, 10) + ","
	}
	if got := string(Append([]byte("x"), values, ',')); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
