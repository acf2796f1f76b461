package rational_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/rational"
	"github.com/pluqpar/pluqpar/tiles"
)

// parse reads "1 2; 3 4/5".
func parse(text string, values ...any) plain {
	rows := strings.Split(fmt.Sprintf(text, values...), ";")
	return fill(len(rows), len(strings.Fields(rows[0])), func(i, j int) *big.Rat {
		x, _ := new(big.Rat).SetString(strings.Fields(rows[i])[j])
		return x
	})
}

func TestKnownAnswers(t *testing.T) {
	ctx := t.Context()
	expect(t, "the null space", must(rational.NullSpace(ctx, parse("1/2 1/3; 1/4 1/6").dense())), parse("-2/3; 1"))
	for _, text := range []string{"1/2 1/3; 1/4 1/6", "0.1 0.2; 0.3 0.6"} {
		if rank := must(rational.Rank(ctx, parse("%s", text).dense())); rank != 1 {
			t.Errorf("[%s] has rank %d", text, rank)
		}
	}
	hilbert := fill(4, 4, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) }).dense()
	if det := must(rational.Determinant(ctx, hilbert)); det.String() != "1/6048000" {
		t.Errorf("Hilbert's determinant is %v", det)
	}
	want := parse("16 -120 240 -140; -120 1200 -2700 1680; 240 -2700 6480 -4200; -140 1680 -4200 2800")
	expect(t, "Hilbert's inverse", must(rational.Inverse(ctx, hilbert)), want)
}

// narrowPrimes returns the largest primes of 24 bits, and their product.
func narrowPrimes(count int) (primes []uint64, product *big.Int) {
	product = big.NewInt(1)
	for p := int64(1<<24 - 1); len(primes) < count; p -= 2 {
		if big.NewInt(p).ProbablyPrime(0) {
			primes = append(primes, uint64(p))
			product.Mul(product, big.NewInt(p))
		}
	}
	return primes, product
}

func TestUnluckyPrimesNeverShow(t *testing.T) {
	many, n := narrowPrimes(200)
	few, q := narrowPrimes(3)
	for _, c := range []struct {
		primes []uint64
		a, b   plain
	}{
		{many, parse("%d", n), parse("1")},
		{many[:1], parse("%d 1; 0 1", many[0]), parse("1; 2")},
		{few, parse("%d 1; 0 1", q), parse("1; 2")},
		{slices.Concat(many[5:6], few), parse("%d 1 5", q), parse("1")},                  // a lucky prime comes first
		{few, parse("%d 1 5", q), parse("1")},                                            // the column profile moves
		{few, parse("%d 1; 1 0", q), parse("1; 1")},                                      // only the pivots do
		{few, parse("1 1 2; 1 %d 2", new(big.Int).Add(q, big.NewInt(1))), parse("1; 1")}, // the rank falls
		{few, parse("1; 1"), parse("1 0; 1 %d", q)},                                      // it seems consistent
		{few, parse("1 2; 3 4"), parse("%d; %[1]d", n)},                                  // the solution seems zero
		{few, parse("1/%d 1; 0 1/%[1]d", q), parse("1/%d; 1", q)},
	} {
		var draws int
		for _, hold := range []func(plain) *rational.Matrix{plain.dense, plain.sparse} {
			checkAnswers(t, c.a, c.b, hold, rational.WithPrimes(c.primes, &draws), byLifting)
			checkAnswers(t, c.a, c.b, hold, rational.WithPrimes(c.primes, &draws), byBareiss)
		}
	}
	var draws int
	if must(rational.Rank(t.Context(), parse("%d", n).dense(), rational.WithPrimes(many, &draws))); draws <= len(many) {
		t.Errorf("only %d primes were drawn, so the unlucky ones were not met", draws)
	}
}

// The primes that should confirm the determinant divide it, and so its divisor too.
func TestPrimesThatDivideTheDivisorArePassedOver(t *testing.T) {
	const n = 40
	primes, _ := narrowPrimes(4)
	l, u := triangles(rand.New(rand.NewPCG(7, 7)), n, 300)
	det := big.NewRat(1, 1)
	for i := range n {
		u.rows[i][i].SetInt64(int64(primes[1+i%3]) << 30)
		det.Mul(det, u.rows[i][i])
	}
	var draws int
	a := must(rational.Mul(t.Context(), l.dense(), u.dense()))
	if got := must(rational.Determinant(t.Context(), a, rational.WithPrimes(primes, &draws), byLifting)); got.Cmp(det) != 0 {
		t.Errorf("determinant %v, want %v", got, det)
	}
}

func TestUnimodularDeterminantStopsEarly(t *testing.T) {
	const n, bits = 30, 166 // the product has entries of 100 digits, and Hadamard's bound is 400 primes
	l, u := triangles(rand.New(rand.NewPCG(4, 4)), n, bits)
	l.rows[0], l.rows[1] = l.rows[1], l.rows[0]
	var draws int
	det := must(rational.Determinant(t.Context(), l.times(u).dense(), rational.WithPrimes(nil, &draws)))
	if det.RatString() != "-1" || draws > 10 {
		t.Errorf("determinant %v from %d primes, want -1 from a few", det, draws)
	}
}

func TestTheBoundsCountThePrimesRight(t *testing.T) {
	composite, count := make([]bool, 1<<23), 0 // the odd numbers
	for p := 3; p < 1<<24; p += 2 {
		if !composite[p/2] {
			count += p >> 23
			for multiple := min(p, 1<<12) * min(p, 1<<12); multiple < 1<<24; multiple += 2 * p {
				composite[multiple/2] = true
			}
		}
	}
	if count != rational.NarrowPrimes {
		t.Errorf("there are %d primes of 24 bits, not %d", count, rational.NarrowPrimes)
	}
}

func TestEntriesAreCopiedAndCheckedForRange(t *testing.T) {
	x := new(big.Int).Lsh(big.NewInt(1), 64)
	a := must(rational.FromRows([][]*big.Int{{x, nil}, {big.NewInt(-1 << 63), big.NewInt(3)}}))
	y := new(big.Rat).SetInt(x)
	a.Set(0, 1, y)
	x.SetInt64(0)
	y.Add(y, y)
	a.At(0, 0).SetInt64(0)
	if want := "[18446744073709551616 18446744073709551616; -9223372036854775808 3]"; a.String() != want {
		t.Errorf("got %v, want %s", a, want)
	}
	if a.Set(1, 1, nil); a.At(1, 1).Sign() != 0 {
		t.Errorf("nil is %v", a.At(1, 1))
	}
	defer func() {
		if message := fmt.Sprint(recover()); !strings.Contains(message, "(0, 2) lies outside a 2×2") {
			t.Errorf("the panic is %s", message)
		}
	}()
	a.SetInt64(0, 2, 1)
}

func TestRefusals(t *testing.T) {
	ctx, wide := t.Context(), parse("1 2 3; 4 5 6").dense()
	for _, err := range []error{
		errorOf(rational.Determinant(ctx, wide)), errorOf(rational.Inverse(ctx, wide)),
		errorOf(rational.Mul(ctx, wide, wide)), errorOf(rational.Solve(ctx, wide, must(wide.Transpose()))),
	} {
		if !errors.Is(err, pluq.ErrShape) || !strings.Contains(err.Error(), "2×3") {
			t.Errorf("got %v, want an ErrShape that names the shape", err)
		}
	}
	for k, err := range []error{
		errorOf(rational.Rank(ctx, nil)), errorOf(rational.NewMatrix(-1, 1)), errorOf(rational.FromRows([][]int{{1}, {2, 3}})),
	} {
		if err == nil {
			t.Errorf("call %d has no error", k)
		}
	}
}

func TestWhatNoMachineHoldsIsRefused(t *testing.T) {
	const side = 1 << 20
	ctx, diagonal := t.Context(), must(rational.NewSparse(side, side))
	diagonal.SetInt64(0, 0, 1)
	refusals := []error{
		errorOf(rational.NewMatrix(1<<30, 1<<30)), errorOf(rational.NewMatrix(side, tiles.MaxSide)), errorOf(rational.Determinant(ctx, diagonal)),
	}
	if memlimit.Detect(memlimit.Limit{Bytes: math.MaxUint64}).Bytes < 64<<30 {
		refusals = append(refusals, errorOf(rational.NewSparse(tiles.MaxSide, 1)), errorOf(must(rational.NewSparse(1, tiles.MaxSide)).Transpose()))
	}
	for k, err := range refusals {
		if !errors.As(err, new(*pluq.MemoryError)) {
			t.Errorf("call %d returned %v", k, err)
		}
	}
}

func TestEmptyColumnsTakeNoMemory(t *testing.T) {
	const n = tiles.MaxSide
	ctx, limit, a := t.Context(), rational.WithMemoryLimit(10<<20), must(rational.NewSparse(3, n))
	a.Set(0, 7, big.NewRat(1, 2))
	a.SetInt64(0, n-1, 3)
	a.SetInt64(2, 5, 4)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)

	want := pluq.RankProfileMatrix{Rows: 3, Cols: n, Pivots: []pluq.Pivot{{Row: 0, Col: 7}, {Row: 2, Col: 5}}}
	if got := must(rational.RankProfileMatrix(ctx, a, limit)); !reflect.DeepEqual(got, want) || must(rational.Rank(ctx, a, limit)) != 2 {
		t.Errorf("pivots %v, want %v", got, want)
	}
	form := slices.Collect(must(rational.ReducedEchelon(ctx, a, limit)).Nonzeros())
	if got, want := fmt.Sprint(form), fmt.Sprintf("[{0 5 1/1} {1 7 1/1} {1 %d 6/1}]", n-1); got != want {
		t.Errorf("the echelon form is %s, want %s", got, want)
	}
	three := parse("1 0 0; 0 1 0; 0 0 1").sparse()
	for k, err := range []error{
		errorOf(rational.NullSpace(ctx, a, limit)), errorOf(rational.PrimitiveColumns(ctx, a, limit)), errorOf(rational.Mul(ctx, three, a, limit)),
		errorOf(rational.Solve(ctx, a, three, limit)), errorOf(rational.Solve(ctx, three, a, limit)),
	} {
		if !errors.As(err, new(*pluq.MemoryError)) {
			t.Errorf("call %d returned %v", k, err)
		}
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 10<<20 {
		t.Errorf("the calls allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestProgressCancellationAndMemory(t *testing.T) {
	a := integers(rand.New(rand.NewPCG(5, 5)), 60, 60, 20).dense()
	var seen []float64
	must(rational.Inverse(t.Context(), a, rational.WithProgress(func(fraction float64) { seen = append(seen, fraction) })))
	if len(seen) < 10 || !slices.IsSorted(seen) || seen[len(seen)-1] != 1 {
		t.Errorf("progress went %v", seen)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := rational.Inverse(ctx, a, rational.WithProgress(func(float64) { cancel() })); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it returned %v", err)
	}

	const answerBytes = 60 * 60 * 60 * 22 / 8
	_, err := rational.Inverse(t.Context(), a, rational.WithMemoryLimit(answerBytes))
	if refused, ok := errors.AsType[*pluq.MemoryError](err); !ok || refused.Need <= answerBytes {
		t.Errorf("with room for the digits alone, it returned %v", err)
	}
	must(rational.Inverse(t.Context(), a, rational.WithMemoryLimit(8*answerBytes)))
}

// Densely, this chain would take 80 GB.
func TestSparseInputStaysSparse(t *testing.T) {
	const n = 100_000
	ctx, limit, a := t.Context(), rational.WithMemoryLimit(200<<20), must(rational.NewSparse(n, n))
	for i := range n - 1 {
		a.SetInt64(i, i, int64(2+i%2))
		a.SetInt64(i, i+1, int64(i%2-3))
	}
	if rank := must(rational.Rank(ctx, a, limit)); rank != n-1 {
		t.Errorf("rank %d, want %d", rank, n-1)
	}
	if last := must(rational.RankProfileMatrix(ctx, a, limit)).Pivots[n-2]; last != (pluq.Pivot{Row: n - 2, Col: n - 2}) {
		t.Errorf("the last pivot is %v", last)
	}
	expect(t, "the null space", must(rational.NullSpace(ctx, a, limit)), fill(n, 1, func(i, _ int) *big.Rat { return big.NewRat(int64(3-i%2), 2) }))
	if _, err := rational.Determinant(ctx, a, limit); !errors.As(err, new(*pluq.MemoryError)) {
		t.Errorf("the determinant, which is dense work, returned %v", err)
	}
}
