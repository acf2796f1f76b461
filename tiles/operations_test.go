package tiles_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// trial is one seeded case of a property.
type trial struct {
	*testing.T
	*rand.Rand
	field   tiles.Field
	options []tiles.Option
}

func forTrials(t *testing.T, test func(trial)) {
	pool := must(sched.NewPool(sched.WithWorkers(3), sched.WithPinning(sched.PinOff)))
	defer pool.Close()
	rounds := 16
	if testing.Short() {
		rounds = 4
	}
	for _, p := range []uint64{2, 251, 1009, 1<<31 - 1, 1<<64 - 59} {
		for seed := range rounds {
			t.Run(fmt.Sprintf("p=%d/seed=%d", p, seed), func(t *testing.T) {
				options := []tiles.Option{tiles.WithPool(pool), tiles.WithTileSize([]int{0, 5, 9, 30}[seed%4])}
				test(trial{t, rand.New(rand.NewPCG(p, uint64(seed))), must(tiles.NewField(p)), options})
			})
		}
	}
}

// matrix returns a random view: shuffled rows of the inside of a larger matrix.
func (t trial) matrix(rows, cols int) *tiles.Matrix {
	left := t.IntN(9)
	a := must(tiles.NewMatrix(t.field, rows+1, left+cols+1))
	for i := range a.Rows() {
		for j := range a.Cols() {
			a.Set(i, j, t.Uint64())
		}
	}
	return a.SelectRows(t.Perm(rows+1)).View(1, left, rows, cols)
}

func (t trial) check(err error, got, want *tiles.Matrix) {
	t.Helper()
	if err != nil || !got.Equal(want) {
		t.Fatalf("got %v and %v, want %v", got, err, want)
	}
}

func sum(a, b *tiles.Matrix) *tiles.Matrix {
	c := a.Clone()
	for i := range c.Rows() {
		for j := range c.Cols() {
			c.Set(i, j, a.Field().Add(a.At(i, j), b.At(i, j)))
		}
	}
	return c
}

func TestProducts(t *testing.T) {
	forTrials(t, func(t trial) {
		m, n, k := t.IntN(70), t.IntN(150), t.IntN(90)
		a, b, c := t.matrix(m, k), t.matrix(k, n), t.matrix(m, n)
		before := c.Clone()
		t.check(tiles.MulAdd(t.Context(), c, a, b, t.options...), c, sum(before, oracle.Product(a, b)))
		t.check(tiles.MulSub(t.Context(), c, a, b, t.options...), c, before)
	})
}

func TestStrassenSavesProductsWithinItsWorkspace(t *testing.T) {
	forTrials(t, func(t trial) {
		const n = 48
		a, b := t.matrix(n, n), t.matrix(n, n)
		want, limits := oracle.Product(a, b), map[float64]tiles.Option{
			n * n * n:           []tiles.Option{tiles.WithStrassen(false), tiles.WithWorkspace(0)}[t.IntN(2)],
			n * n * n * 49 / 64: tiles.WithStrassen(true),
		}
		for count, limit := range limits {
			c, reports := must(tiles.NewMatrix(t.field, n, n)), make(chan float64, 1000)
			t.check(tiles.MulAdd(t.Context(), c, a, b, limit, tiles.WithTileSize(6), tiles.WithProgress(func(x float64) { reports <- x })), c, want)
			for close(reports); len(reports) > 0; {
				count -= <-reports
			}
			if count != 0 {
				t.Errorf("the multiply-adds are off by %g", count)
			}
		}
	})
}

func TestSolves(t *testing.T) {
	parts := []func(*tiles.Matrix) tiles.Triangle{(*tiles.Matrix).Lower, (*tiles.Matrix).Upper, (*tiles.Matrix).UnitLower, (*tiles.Matrix).UnitUpper}
	forTrials(t, func(t trial) {
		n, sides, part := t.IntN(140), t.IntN(50), t.IntN(4)
		square, plain := t.matrix(n, n), must(tiles.NewMatrix(t.field, n, n))
		for i := range n {
			for j := range n {
				if i == j {
					square.Set(i, i, max(1, square.At(i, i)))
				}
				switch {
				case i == j && part >= 2:
					plain.Set(i, i, 1)
				case i == j || i < j == (part%2 == 1):
					plain.Set(i, j, square.At(i, j))
				}
			}
		}
		x, y := t.matrix(n, sides), t.matrix(sides, n)
		b, c := oracle.Product(plain, x), oracle.Product(y, plain)
		t.check(tiles.SolveLeft(t.Context(), parts[part](square), b, t.options...), b, x)
		t.check(tiles.SolveRight(t.Context(), c, parts[part](square), t.options...), c, y)
	})
}

func TestPermuteColumns(t *testing.T) {
	forTrials(t, func(t trial) {
		a := t.matrix(t.IntN(60), t.IntN(200))
		order := t.Perm(a.Cols())
		want := a.Transpose().SelectRows(order).Transpose()
		t.check(tiles.PermuteColumns(t.Context(), a, order, t.options...), a, want)
	})
}

// Random operations on overlapping blocks give what they would one at a time.
func TestAPlanKeepsTheOrderOfItsOperations(t *testing.T) {
	forTrials(t, func(t trial) {
		const side, n = 12, 40
		got := t.matrix(n, n)
		want, shuffle := got.Clone(), t.Perm(n)
		step := tiles.Step{Writes: []*tiles.Matrix{got}}
		err := tiles.Run(t.Context(), step, func(plan tiles.Plan) {
			for round := range 12 {
				x, y := got, want
				if round%3 == 0 {
					x, y = x.SelectRows(shuffle), y.SelectRows(shuffle)
				}
				bands, offset := t.Perm(3), t.IntN(4)
				var planned, direct [3]*tiles.Matrix
				for k, band := range bands {
					j := t.IntN(n - side)
					planned[k], direct[k] = x.View(offset+band*side, j, side, side), y.View(offset+band*side, j, side, side)
				}
				direct[0].CopyFrom(sum(direct[0], oracle.Product(direct[1], direct[2])))
				if multiply := func(plan tiles.Plan) { plan.MulAdd(planned[0], planned[1], planned[2]) }; round%2 == 0 {
					multiply(plan)
				} else {
					plan.Then(tiles.Step{Writes: planned[:1], Reads: planned[1:]}, multiply)
				}
			}
		}, t.options...)
		t.check(err, got, want)
	})
}

func TestRandomLEU(t *testing.T) {
	forTrials(t, func(t trial) {
		rows, cols := 1+t.IntN(30), 1+t.IntN(30)
		for _, rank := range []int{t.IntN(min(rows, cols)), min(rows, cols)} {
			a := must(tiles.RandomLEU(t.Context(), t.field, rows, cols, rank, 7, t.options...))
			t.check(nil, a, must(tiles.RandomLEU(t.Context(), t.field, rows, cols, rank, 7)))
			pivots := oracle.Pivots(a)
			offDiagonal := slices.ContainsFunc(pivots, func(p [2]int) bool { return p[0] != p[1] })
			if len(pivots) != rank || rank == min(rows, cols) && offDiagonal {
				t.Errorf("asked for rank %d, got the pivots %v", rank, pivots)
			}
		}
	})
}

func TestMisuseIsNamed(t *testing.T) {
	ctx, field := t.Context(), must(tiles.NewField(7))
	zeros := func(rows, cols int) *tiles.Matrix { return must(tiles.NewMatrix(field, rows, cols)) }
	a, other := zeros(4, 4), must(tiles.NewMatrix(must(tiles.NewField(5)), 4, 4))
	_, rankTooHigh := tiles.RandomLEU(ctx, field, 2, 3, 3, 0)
	for cause, err := range map[string]error{
		"4×4 matrix times a 3×4":  tiles.MulAdd(ctx, zeros(4, 4), a, zeros(3, 4)),
		"over GF(5)":              tiles.MulSub(ctx, zeros(4, 4), a, other),
		"4×4 output shares":       tiles.MulAdd(ctx, a, zeros(4, 4), a.SelectRows([]int{3, 2, 1, 0})),
		"2×2 output shares":       tiles.SolveLeft(ctx, a.View(0, 0, 2, 2).UnitLower(), a.View(1, 1, 2, 2)),
		"names a row twice":       tiles.MulAdd(ctx, a.SelectRows([]int{0, 0}), zeros(2, 1), zeros(1, 4)),
		"takes a 3×3 triangle":    tiles.SolveRight(ctx, zeros(4, 3), a.Upper()),
		"triangle has no matrix":  tiles.SolveLeft(ctx, tiles.Triangle{}, a),
		"zero on its diagonal":    tiles.SolveLeft(ctx, a.Lower(), zeros(4, 1), tiles.WithTileSize(1)),
		"order of 2 columns":      tiles.PermuteColumns(ctx, a, []int{1, 0}),
		"repeats a column":        tiles.PermuteColumns(ctx, a, []int{1, 0, 2, 2}),
		"a matrix is nil":         tiles.MulAdd(ctx, a, nil, nil),
		"matrix is nil":           tiles.SolveLeft(ctx, a.Lower(), nil),
		"cannot have rank 3":      rankTooHigh,
		"no instruction set Inst": tiles.MulAdd(ctx, zeros(4, 4), a, a, tiles.WithKernel(-1)),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error with %q", err, cause)
		}
	}
	if err := tiles.SolveRight(ctx, zeros(1, 4), a.Upper()); !errors.Is(err, tiles.ErrZeroDiagonal) {
		t.Errorf("got %v, want ErrZeroDiagonal", err)
	}
}

func TestTheLargestTileSizeIsNoLimit(t *testing.T) {
	a, c := mod7([]uint64{3}), mod7([]uint64{1})
	if err := tiles.MulAdd(t.Context(), c, a, a, tiles.WithTileSize(math.MaxInt)); err != nil || c.At(0, 0) != 3 {
		t.Errorf("1 + 3·3 gives %v and %v", c, err)
	}
}

func TestAMisusedSchurComplementFails(t *testing.T) {
	for misuse, search := range map[string]func(*tiles.Schur){
		"column outside": func(s *tiles.Schur) { s.ColumnLead(2, 2) },
		"limit outside":  func(s *tiles.Schur) { s.ColumnLead(0, 3) },
		"row outside":    func(s *tiles.Schur) { s.RowLead(-1) },
		"zero pivot":     func(s *tiles.Schur) { s.RowLead(0); s.Eliminate(0, 0) },
		"too many":       func(s *tiles.Schur) { s.Eliminate(0, s.RowLead(0)); s.Eliminate(1, s.RowLead(1)) },
	} {
		a := mod7([]uint64{0, 2}, []uint64{3, 4})
		err := tiles.Run(t.Context(), tiles.Step{Writes: []*tiles.Matrix{a}}, func(plan tiles.Plan) {
			plan.Factor(a, 1, func(s *tiles.Schur) []int { search(s); return nil })
		}, tiles.WithTileSize(1))
		if _, ok := errors.AsType[*sched.PanicError](err); !ok {
			t.Errorf("%s: got %v", misuse, err)
		}
	}
}
