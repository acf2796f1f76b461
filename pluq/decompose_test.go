package pluq_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

var everyWidth = []uint64{2, 3, 251, 1009, 65521, 8388593, 1<<31 - 1, 1125899906842597, 1<<64 - 59}

func poolOf(t *testing.T, workers int) *sched.Pool {
	pool := must(sched.NewPool(sched.WithWorkers(workers), sched.WithPinning(sched.PinOff)))
	t.Cleanup(pool.Close)
	return pool
}

// wantDefinition decomposes a, and checks the pivots against those given and the product against a.
func wantDefinition(t *testing.T, a *tiles.Matrix, want [][2]int, options ...pluq.Option) {
	t.Helper()
	d := must(pluq.Decompose(t.Context(), a.Clone(), options...))
	if !slices.EqualFunc(d.Pivots(), want, func(p pluq.Pivot, q [2]int) bool { return p == pluq.Pivot{Row: q[0], Col: q[1]} }) {
		t.Fatalf("%v has the pivots %v, want %v", a, d.Pivots(), want)
	}
	wantEqual(t, "P·L·U·Q", oracle.Product(written(a.Field(), d.P()), d.L(), d.U(), written(a.Field(), d.Q())), a)
}

func TestEverySmallBinaryMatrix(t *testing.T) {
	field, count := must(tiles.NewField(2)), 0
	for rows := 1; rows <= 6; rows++ {
		for cols := 1; cols <= 6 && rows*cols <= 12; cols++ {
			for bits := range uint64(1) << (rows * cols) {
				if count++; testing.Short() && count%37 != 0 {
					continue
				}
				a := must(tiles.NewMatrix(field, rows, cols))
				for k := range rows * cols {
					a.Set(k/cols, k%cols, bits>>k)
				}
				want := oracle.Pivots(a)
				wantDefinition(t, a, want, pluq.WithCutoff(1)) // Algorithm 1 alone
				wantDefinition(t, a, want)                     // Algorithm 2 alone
			}
		}
	}
	if count != 19850 {
		t.Fatalf("there were %d matrices", count)
	}
}

func sparse(random *rand.Rand, field tiles.Field, rows, cols int) *tiles.Matrix {
	a := must(tiles.NewMatrix(field, rows, cols))
	for range min(rows*cols, random.IntN(2*(rows+cols)+1)) {
		a.Set(random.IntN(rows), random.IntN(cols), random.Uint64())
	}
	return a
}

func TestRandomMatricesHaveTheDefinedPivots(t *testing.T) {
	rounds := 1500
	if testing.Short() {
		rounds = 150
	}
	pool := poolOf(t, 3)
	for seed := range uint64(rounds) {
		random := rand.New(rand.NewPCG(seed, 2))
		field := must(tiles.NewField(everyWidth[random.IntN(len(everyWidth))]))
		longest := []int{8, 24, 24, 24, 24, 24, 24, 24, 24, 140}[seed%10]
		rows, cols := random.IntN(longest), random.IntN(longest)
		a := sparse(random, field, rows, cols)
		if seed%3 > 0 {
			a = scattered(random, field, rows, cols, random.IntN(min(rows, cols)+1))
		}
		options := []pluq.Option{pluq.WithOrder(pluq.Order(max(0, random.IntN(5)-2))), pluq.WithCutoff(random.IntN(longest / 3))}
		if random.IntN(2) == 0 {
			options = append(options, pluq.WithPool(pool), pluq.WithTiles(tiles.WithTileSize(1+longest/12+random.IntN(8))))
		}
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) { wantDefinition(t, a, oracle.Pivots(a), options...) })
	}
}

// These are large enough for the default tiles, and for look-ahead.
func TestFactorsDependOnNeitherWorkersNorKernel(t *testing.T) {
	primes := everyWidth
	if testing.Short() {
		primes = []uint64{2, 1009}
	}
	for turn, p := range primes {
		field := must(tiles.NewField(p))
		rows, cols, rank := 420, 390, []int{390, 200, 37}[turn%3]
		if p <= 1009 && !testing.Short() {
			rows, cols, rank = 1100, 1100, []int{700, 1100}[turn%2]
		}
		a := must(tiles.RandomLEU(t.Context(), field, rows, cols, rank, p))
		first := must(pluq.Decompose(t.Context(), a.Clone(), pluq.WithPool(poolOf(t, 1))))
		if err := pluq.Verify(t.Context(), a, first); err != nil || first.Rank() != rank {
			t.Fatalf("p = %d: rank %d, want %d; %v", p, first.Rank(), rank, err)
		}
		variants := [][]tiles.Option{{tiles.WithPool(poolOf(t, 2))}, {tiles.WithPool(poolOf(t, 7))}, {tiles.WithPlannedWorkers(64)}, {tiles.WithTileSize(48)}}
		for _, set := range tiles.InstructionSets() {
			variants = append(variants, []tiles.Option{tiles.WithKernel(set)})
		}
		for k, options := range variants {
			if !sameFactors(must(pluq.Decompose(t.Context(), a.Clone(), pluq.WithTiles(options...))), first) {
				t.Errorf("p = %d: variant %d gives other factors", p, k)
			}
		}
	}
}

// At these ranks the shortcut is about as likely to finish as to give up, in a band or after them.
func TestTheShortcutIsTheSameInBands(t *testing.T) {
	pool := poolOf(t, 3)
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 3))
		field := must(tiles.NewField(everyWidth[1+random.IntN(len(everyWidth)-1)]))
		const cutoff = 16
		rows, cols := 33+random.IntN(96), 33+random.IntN(96)
		a := scattered(random, field, rows, cols, 1+random.IntN(7))
		if seed%4 == 0 {
			a = sparse(random, field, rows, cols)
			a.View(0, 0, rows, cols-random.IntN(9)).Clear()
		}
		inBands := []pluq.Option{
			pluq.WithCutoff(cutoff), pluq.WithPool(pool),
			pluq.WithTiles(tiles.WithTileSize(24), tiles.WithPlannedWorkers(4+random.IntN(14))),
		}
		wantDefinition(t, a, oracle.Pivots(a), inBands...)
		whole := must(pluq.Decompose(t.Context(), a.Clone(), pluq.WithCutoff(cutoff), pluq.WithPool(pool)))
		if !sameFactors(must(pluq.Decompose(t.Context(), a, inBands...)), whole) {
			t.Errorf("seed %d: bands give other factors", seed)
		}
	}
}

func sameFactors(x, y *pluq.Decomposition) bool {
	return slices.Equal(x.P(), y.P()) && slices.Equal(x.Q(), y.Q()) && x.L().Equal(y.L()) && x.U().Equal(y.U())
}

func TestThinMatrices(t *testing.T) {
	for _, p := range []uint64{2, 1009} {
		for _, shape := range [][2]int{{9000, 30}, {30, 9000}} {
			for order := range pluq.Order(3) {
				a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(p)), shape[0], shape[1], 21, 5))
				d := must(pluq.Decompose(t.Context(), a.Clone(), pluq.WithOrder(order)))
				if err := pluq.Verify(t.Context(), a, d); err != nil || d.Rank() != 21 {
					t.Errorf("p = %d, %v, order %d: rank %d; %v", p, shape, order, d.Rank(), err)
				}
			}
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(1009)), 200, 200, 200, 1))
	var seen []float64
	must(pluq.Decompose(t.Context(), a, pluq.WithCutoff(16), pluq.WithTiles(tiles.WithTileSize(32)),
		pluq.WithProgress(func(fraction float64) { seen = append(seen, fraction) })))
	if !slices.IsSorted(seen) || seen[0] > 0.1 || seen[len(seen)-2] < 0.8 || seen[len(seen)-1] != 1 {
		t.Errorf("progress went %v", seen)
	}
}

func TestCancellingStopsTheRun(t *testing.T) {
	a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(1009)), 200, 200, 200, 1))
	ctx, cancel := context.WithCancel(t.Context())
	last := 0.0
	d, err := pluq.Decompose(ctx, a, pluq.WithCutoff(16), pluq.WithPool(poolOf(t, 2)), pluq.WithTiles(tiles.WithTileSize(32)),
		pluq.WithProgress(func(fraction float64) { last = fraction; cancel() }))
	if d != nil || !errors.Is(err, context.Canceled) || last > 0.1 {
		t.Errorf("got %v and %v, at %g of the work", d, err, last)
	}
}

func TestDecomposeRefusesBadArguments(t *testing.T) {
	a := literal(7, []uint64{1, 2}, []uint64{3, 4})
	for name, err := range map[string]error{
		"no matrix":    errorOf(pluq.Decompose(t.Context(), nil)),
		"zero Matrix":  errorOf(pluq.Decompose(t.Context(), new(tiles.Matrix))),
		"repeated row": errorOf(pluq.Decompose(t.Context(), a.SelectRows([]int{1, 1}))),
		"order":        errorOf(pluq.Decompose(t.Context(), a, pluq.WithOrder(3))),
		"cut-off":      errorOf(pluq.Decompose(t.Context(), a, pluq.WithCutoff(-1))),
		"kernel":       errorOf(pluq.Decompose(t.Context(), a, pluq.WithTiles(tiles.WithKernel(9)))),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
