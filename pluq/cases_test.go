package pluq_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// These are inputs on which other systems have gone wrong.

func parse(p uint64, text string) *tiles.Matrix {
	rows := strings.NewReader(strings.ReplaceAll(text, ";", "\n"))
	return must(matio.Read(rows, must(tiles.NewField(p)), matio.WithFormat(matio.Rows)))
}

func TestCaseSwapInAOneRowBlock(t *testing.T) {
	a := must(tiles.NewMatrix(must(tiles.NewField(1009)), 256, 256))
	for i := range 127 {
		a.Set(i, i, 1)
	}
	a.Set(127, 130, 1)
	a.Set(128, 128, 1)
	a.Set(128, 129, 1)
	for _, cutoff := range []int{0, 1} {
		d := must(pluq.Decompose(t.Context(), a.Clone(), pluq.WithCutoff(cutoff)))
		if d.Rank() != 129 || !slices.Equal(d.ColumnProfile()[127:], []int{128, 130}) {
			t.Errorf("cut-off %d: the column profile is %v", cutoff, d.ColumnProfile())
		}
	}
}

func TestCaseEchelonRowsAreSorted(t *testing.T) {
	d := must(pluq.Decompose(t.Context(), parse(3, "1 0 1 0; 1 0 0 0; 1 0 0 0; 0 1 0 0")))
	wantEqual(t, "the reduced form", must(d.Echelon(t.Context(), pluq.ReducedRowEchelon)), parse(3, "1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 0"))
}

func TestCaseResiduesAtTwo(t *testing.T) {
	d := must(pluq.Decompose(t.Context(), parse(2, "1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1")))
	if nullity := must(d.NullSpace(t.Context())).Cols(); nullity != 4 || !slices.Equal(d.ColumnProfile(), []int{0, 1, 3}) {
		t.Errorf("the nullity is %d and the column profile %v", nullity, d.ColumnProfile())
	}
}

// Every kernel's range ends near a power of two, or midway between two of them.
func TestCaseAccumulatorsAtTheEdgeOfARange(t *testing.T) {
	const depth = 9001
	var bounds []uint64
	for width := 2; width < 64 && (width < 17 || !testing.Short()); width++ {
		bounds = append(bounds, 1<<width, uint64(math.Ldexp(math.Sqrt2, width)))
	}
	primes := []uint64{2, 1<<64 - 59}
	for _, bound := range bounds {
		primes = append(primes, nextPrime(bound, 1), nextPrime(bound, -1))
	}
	for _, p := range primes {
		field := must(tiles.NewField(p))
		for _, value := range []uint64{p - 1, p / 2, (p/2 + 1) % p} {
			a, c := must(tiles.NewMatrix(field, 1, depth)), must(tiles.NewMatrix(field, 1, 1))
			a.WriteRow(0, 0, slices.Repeat([]uint64{value}, depth))
			want := new(big.Int).SetUint64(value)
			want.Mul(want, want).Mul(want, big.NewInt(depth)).Mod(want, new(big.Int).SetUint64(p))
			if err := tiles.MulAdd(t.Context(), c, a, a.Transpose()); err != nil || c.At(0, 0) != want.Uint64() {
				t.Errorf("%d·%d² mod %d = %v, %v, want %v", depth, value, p, c, err, want)
			}
		}
	}
}

func nextPrime(from uint64, step int64) uint64 {
	for !new(big.Int).SetUint64(from).ProbablyPrime(0) {
		from += uint64(step)
	}
	return from
}

func TestCaseMoreThan32BitsOfEntries(t *testing.T) {
	if testing.Short() {
		t.Skip("takes 540 MB of address space")
	}
	a := must(tiles.NewMatrix(must(tiles.NewField(2)), 65537, 65537))
	a.Set(65536, 1, 1)
	if a.At(65536, 1) != 1 || !a.View(0, 0, 600, 65537).IsZero() {
		t.Error("entry (65536, 1) is not its own cell")
	}
}

func TestCaseSizesThatOverflow(t *testing.T) {
	for _, size := range [][2]int64{{1 << 32, 1 << 32}, {1 << 60, 0}} {
		if _, err := tiles.NewMatrix(must(tiles.NewField(7)), int(size[0]), int(size[1])); err == nil && bits.UintSize == 64 {
			t.Errorf("a matrix of size %v is accepted", size)
		}
	}
}

func TestCaseEmptyShapes(t *testing.T) {
	for _, size := range [][2]int{{0, 0}, {2, 0}, {0, 2}} {
		d := must(pluq.Decompose(t.Context(), must(tiles.NewMatrix(must(tiles.NewField(7)), size[0], size[1]))))
		if d.Rank() != 0 || size == [2]int{} && must(d.Determinant()) != 1 {
			t.Errorf("the %v matrix has rank %d, or a determinant that is not 1", size, d.Rank())
		}
	}
}

func TestCaseUnderdeterminedSystem(t *testing.T) {
	d := must(pluq.Decompose(t.Context(), parse(2, "1 1")))
	wantEqual(t, "x", must(d.Solve(t.Context(), parse(2, "1"))), parse(2, "1; 0"))
}

func TestCaseCompositeModulus(t *testing.T) {
	for _, n := range []uint64{6, 561, 3215031751} {
		if _, err := tiles.NewField(n); !errors.Is(err, tiles.ErrNotPrime) || !strings.Contains(fmt.Sprint(err), "not prime") {
			t.Errorf("the modulus %d gives %v", n, err)
		}
	}
}

func TestCaseOutputOverlapsAnInput(t *testing.T) {
	v := parse(7, "1 2")
	if err := tiles.MulAdd(t.Context(), v, v, parse(7, "1 2; 3 4")); err == nil {
		t.Errorf("v ← v + v·G is accepted, and gives %v", v)
	}
}

func TestCaseLongEntry(t *testing.T) {
	if got := parse(9001, "340282366920938463463374607431768211457").At(0, 0); got != 7633 {
		t.Errorf("2¹²⁸+1 is read as %d", got)
	}
}

func TestCasePermutationsAreNotTransposed(t *testing.T) {
	for _, text := range []string{"0 1 0; 0 0 1; 1 0 0", "0 0 1; 1 0 0; 0 1 0"} {
		for _, order := range []pluq.Order{pluq.RowMajor, pluq.ColumnMajor} { // the cycle goes to Q, and to P
			a := parse(7, text)
			d := must(pluq.Decompose(t.Context(), a.Clone(), pluq.WithOrder(order)))
			wantEqual(t, "P·L·U·Q", oracle.Product(written(a.Field(), d.P()), d.L(), d.U(), written(a.Field(), d.Q())), a)
		}
	}
}
