package matio_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

// readRational returns the matrix as "[1/2 3; 4 5]", or the error. Repeated entries add up.
func readRational(input io.Reader, opts ...matio.Option) string {
	var sink strictSink[matio.Number]
	if err := matio.ScanRational(input, &sink, opts...); err != nil {
		return err.Error()
	}
	if err := sink.complete(); err != nil {
		return err.Error()
	}
	return spell(sink.header.Rows, sink.header.Cols, func(i, j int) *big.Rat {
		sum := new(big.Rat)
		for _, x := range sink.entries[matio.Position{Row: i, Col: j}] {
			if sum.Add(sum, big.NewRat(x.Int, 1)); x.Rat != nil {
				sum.Add(sum, x.Rat)
			}
		}
		return sum
	})
}

func spell(rows, cols int, at func(i, j int) *big.Rat) string {
	lines := make([]string, rows)
	for i := range lines {
		cells := make([]string, cols)
		for j := range cells {
			cells[j] = at(i, j).RatString()
		}
		lines[i] = strings.Join(cells, " ")
	}
	return "[" + strings.Join(lines, "; ") + "]"
}

func TestRationalEntries(t *testing.T) {
	const long = "340282366920938463463374607431768211457"
	for text, want := range map[string]string{
		"0.1 -0.25\n1e-2 −1.5E1":                      "[1/10 -1/4; 1/100 -15]",
		"010/4 -6/-4 3/-6 0/5 -0.0 0e99 .5 2D1":       "[5/2 3/2 -1/2 0 0 0 1/2 20]",
		"1/18446744073709551557 18446744073709551557": "[1/18446744073709551557 18446744073709551557]",
		"[[" + long + `, "-1/3"]]`:                    "[" + long + " -1/3]",
		"2 2 Q\n1 1 1/2\n2 2 3\n0 0 0":                "[1/2 0; 0 3]",
		array + "real skew-symmetric\n2 2\n0.5":       "[0 -1/2; 1/2 0]",
		array + "rational general\n2 1\n1/2\n-7":      "[1/2; -7]",
		paddedAlist:                                   "[1 1 0; 0 1 1]",

		coordinate + "real skew-symmetric\n2 2 2\n1 1 0/3\n2 1 -" + long:                                     "[0 " + long + "; -" + long + " 0]",
		npyFile("'>i8'", "True", "2, 1", "\x80\x00\x00\x00\x00\x00\x00\x00\x7f\xff\xff\xff\xff\xff\xff\xff"): "[-9223372036854775808; 9223372036854775807]",
		npyFile("'>u8'", "False", "1, 1", "\xff\xff\xff\xff\xff\xff\xff\xff"):                                "[18446744073709551615]",
		npyFile("'>f4'", "False", "1, 2", "\x7f\x00\x00\x00\xc0\x00\x00\x00"):                                "[170141183460469231731687303715884105728 -2]",

		"1 2\n3 4/0":          `input: line 2: found "4/0", expected a denominator that is not zero`,
		"1 2\n3 x":            `input: line 2: found "x", expected an integer, a fraction or a decimal`,
		"1 1e1000000":         `input: line 1: found "1e1000000", expected an entry of at most a million digits`,
		"% Field: GF(7)\n1 2": `input: line 1: found the modulus "7", expected none in a matrix over the rationals: leave out -p`,
		"% Field: GF(4)\n1 2": `input: line 1: found the modulus "4", expected none`,
		npyFile("'>f4'", "False", "1, 1", "\x3f\x00\x00\x00"):                         "input: found 0.5 at [0, 0], expected an integer value: a float does not say",
		`{"modulus":"0","rows":1,"cols":2,"entries":[["1/2","-3"]],"method":"dense"}`: "[1/2 -3]",
		`{"modulus":"7","rows":1,"cols":1,"entries":[["1"]]}`:                         `input: line 1: found the modulus "7", expected none`,
		"1 2 M\n1 1 1/2\n0 0 ": "input: line 3: found the end of the file",
	} {
		for _, size := range []int{0, 3} {
			if got := readRational(pipe([]byte(text)), matio.WithChunkSize(size)); !strings.HasPrefix(got, want) {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestDecimalsThatFillAFloatAreWarnedOf(t *testing.T) {
	const inexact = "was probably rounded when it was saved; it was read exactly"
	for text, want := range map[string]string{
		"1 2\n1.000000000000000056e-01 3":                     `line 2: the decimal "1.000000000000000056e-01" ` + inexact,
		`[[1, "-0.333333333333333"]]`:                         inexact,
		array + "real general\n1 1\n6.6666666666666663e-01":   inexact,
		"2 2 M\n1 1 1234567890.12345\n0 0 0":                  inexact,
		"1 1.2345678901234568e+29":                            "save large integers as integers",
		"5.000000000000000000e-01 3.000000000000000000e+00":   "",
		"0.00000000000000000001 1234567890.1234 100000000.25": "",
		"1/3333333333333333333333 123456789012345678901234":   "",
	} {
		var got []string
		readRational(strings.NewReader(text), matio.WithWarnings(func(warning string) { got = append(got, warning) }))
		if len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%q: warnings %q, want %q", text, got, want)
		}
	}
}

func randomRational(rng *rand.Rand, fractions bool, bits int) *big.Rat {
	integer := func() *big.Int {
		n := new(big.Int)
		for range bits/64 + 1 {
			n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(rng.Uint64()))
		}
		return n.Rsh(n, uint(n.BitLen()-min(n.BitLen(), rng.IntN(bits+1))))
	}
	x := new(big.Rat).SetInt(integer())
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	if below := integer(); fractions && below.Sign() > 0 {
		x.Quo(x, new(big.Rat).SetInt(below))
	}
	return x
}

func TestRationalsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, c := range []struct {
		rows, cols, bits int
		fractions        bool
	}{{9, 30, 63, false}, {20, 20, 70, false}, {7, 2, 2, true}, {20, 3, 66, true}, {2, 3, 9000, true}, {3, 2, 2, false}} {
		entries := map[matio.Position]*big.Rat{}
		for k := range c.rows * c.cols {
			entries[matio.Position{Row: k / c.cols, Col: k % c.cols}] = randomRational(rng, c.fractions, c.bits)
		}
		a := matio.Nonzeros[matio.Number]{Rows: c.rows, Cols: c.cols, All: func(yield func(matio.Position, matio.Number) bool) {
			for k := range c.rows * c.cols {
				if at := (matio.Position{Row: k / c.cols, Col: k % c.cols}); !yield(at, matio.Number{Rat: entries[at]}) {
					return
				}
			}
		}}
		want := spell(c.rows, c.cols, func(i, j int) *big.Rat { return entries[matio.Position{Row: i, Col: j}] })
		for _, format := range writable {
			var out bytes.Buffer
			err := matio.WriteNonzeros(&out, a, format)
			if format.Binary() && (c.fractions || c.bits > 63) {
				if err == nil || !strings.Contains(err.Error(), "cannot hold") || out.Len() > 0 {
					t.Errorf("%+v as %v: wrote %d bytes, and got %v", c, format, out.Len(), err)
				}
			} else if got := readRational(&out); err != nil || got != want {
				t.Errorf("%+v as %v: got %.200s, %v, want %.200s", c, format, got, err, want)
			}
		}
	}
}

func TestWrittenRationals(t *testing.T) {
	a := matio.Nonzeros[matio.Number]{Rows: 1, Cols: 3, All: func(yield func(matio.Position, matio.Number) bool) {
		_ = yield(matio.Position{}, matio.Number{Rat: big.NewRat(6, -8)}) && yield(matio.Position{Col: 2}, matio.Number{Int: -5})
	}}
	for format, want := range map[matio.Format]string{
		matio.Rows:       "-3/4 0 -5\n",
		matio.Brackets:   `[["-3/4","0","-5"]]` + "\n",
		matio.SMS:        "1 3 Q\n1 1 -3/4\n1 3 -5\n0 0 0\n",
		matio.Coordinate: coordinate + "rational general\n1 3 2\n1 1 -3/4\n1 3 -5\n",
	} {
		var out strings.Builder
		if err := matio.WriteNonzeros(&out, a, format); err != nil || out.String() != want {
			t.Errorf("%v: got %q, %v, want %q", format, &out, err, want)
		}
	}
}

type fullSink struct{ strictSink[matio.Number] }

func (*fullSink) Put(_, _ int, values []matio.Number) error {
	return fmt.Errorf("%w after %d", errRefused, len(values))
}

func TestShortTextOfVastEntriesWaitsForTheSink(t *testing.T) {
	err := matio.ScanRational(strings.NewReader("1 5000 D\n"+strings.Repeat("1e400000 ", 5000)), new(fullSink))
	if !errors.Is(err, errRefused) || !strings.HasSuffix(err.Error(), "after 1") {
		t.Errorf("got %v", err)
	}
}
