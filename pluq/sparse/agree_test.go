package sparse_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// scattered returns a matrix with about perRow entries in a row. They are ±1 half
// of the time, so that sums cancel at every p.
func scattered(random *rand.Rand, field tiles.Field, rows, cols int, perRow float64) *tiles.Matrix {
	a, p := must(tiles.NewMatrix(field, rows, cols)), field.Modulus()
	for range int(perRow*float64(rows)) * min(cols, 1) {
		a.Set(random.IntN(rows), random.IntN(cols), []uint64{1, p - 1, random.Uint64(), random.Uint64()}[random.IntN(4)])
	}
	return a
}

func product(t *testing.T, a, b *tiles.Matrix) *tiles.Matrix {
	c := must(tiles.NewMatrix(a.Field(), a.Rows(), b.Cols()))
	if err := tiles.MulAdd(t.Context(), c, a, b); err != nil {
		t.Fatal(err)
	}
	return c
}

// planted returns L·E·U for sparse unit triangles, and the ones of E: its rank profile matrix.
func planted(t *testing.T, random *rand.Rand, field tiles.Field, rows, cols, rank int) (*tiles.Matrix, []pluq.Pivot) {
	lower := func(n int) *tiles.Matrix {
		l := scattered(random, field, n, n, 4*random.Float64())
		for i := range n {
			l.View(i, i, 1, n-i).Clear()
			l.Set(i, i, 1)
		}
		return l
	}
	e := pluq.RankProfileMatrix{Rows: rows, Cols: cols, Pivots: []pluq.Pivot{}}
	columns := random.Perm(cols)
	for k, i := range slices.Sorted(slices.Values(random.Perm(rows)[:rank])) {
		e.Pivots = append(e.Pivots, pluq.Pivot{Row: i, Col: columns[k]})
	}
	return product(t, product(t, lower(rows), must(e.Dense(field))), lower(cols).Transpose()), e.Pivots
}

// wantSame compares the nonzeros in their order, so that a stored zero or an unsorted row shows.
func wantSame(t *testing.T, what string, got *sparse.Matrix, gotErr error, want *tiles.Matrix, wantErr error) {
	t.Helper()
	if gotErr != nil || wantErr != nil {
		if !reflect.DeepEqual(gotErr, wantErr) {
			t.Fatalf("%s: the error is %v, want %v", what, gotErr, wantErr)
		}
		return
	}
	if got.Rows() != want.Rows() || got.Cols() != want.Cols() || !slices.Equal(slices.Collect(got.All()), nonzerosOf(want)) {
		t.Fatalf("%s is\n%v, want\n%v", what, must(got.Dense()), want)
	}
}

func nonzerosOf(a *tiles.Matrix) (entries []sparse.Entry) {
	row := make([]uint64, a.Cols())
	for i := range a.Rows() {
		a.ReadRow(i, 0, row)
		for j, value := range row {
			if value != 0 {
				entries = append(entries, sparse.Entry{Row: i, Col: j, Value: value})
			}
		}
	}
	return entries
}

// agree asks every question of both methods.
func agree(t *testing.T, random *rand.Rand, dense *tiles.Matrix, options ...sparse.Option) {
	ctx, field, m, n := t.Context(), dense.Field(), dense.Rows(), dense.Cols()
	a, d := sparse.FromDense(dense), must(pluq.Decompose(ctx, dense.Clone()))
	if rank := must(sparse.Rank(ctx, a, options...)); rank != d.Rank() {
		t.Fatalf("the rank is %d, want %d", rank, d.Rank())
	}
	if e := must(sparse.RankProfileMatrix(ctx, a, options...)); e.Rows != m || e.Cols != n || !slices.Equal(e.Pivots, d.Pivots()) {
		t.Fatalf("the rank profile matrix is %v, want %v", e, d.Pivots())
	}
	det, err := sparse.Determinant(ctx, a, options...)
	if want, wantErr := d.Determinant(); det != want || fmt.Sprint(err) != fmt.Sprint(wantErr) {
		t.Fatalf("the determinant is %d, %v, want %d, %v", det, err, want, wantErr)
	}
	got, err := sparse.ReducedEchelon(ctx, a, options...)
	wantSame(t, "the reduced form", got, err, must(d.Echelon(ctx, pluq.ReducedRowEchelon)), nil)
	got, err = sparse.NullSpace(ctx, a, options...)
	wantSame(t, "the null space", got, err, must(d.NullSpace(ctx)), nil)
	got, err = sparse.LeftNullSpace(ctx, a, options...)
	wantSame(t, "the left null space", got, err, must(d.LeftNullSpace(ctx)), nil)

	other := scattered(random, field, n, random.IntN(n+2), 6*random.Float64())
	got, err = sparse.Mul(ctx, a, sparse.FromDense(other), options...)
	wantSame(t, "the product", got, err, product(t, dense, other), nil)

	k := random.IntN(5)
	right, left := product(t, dense, scattered(random, field, n, k, 0.5)), product(t, scattered(random, field, k, m, 4), dense)
	if k > 0 && m > 0 && n > 0 && random.IntN(3) == 0 { // most likely there is then no solution
		right.Set(random.IntN(m), random.IntN(k), random.Uint64())
		left.Set(random.IntN(k), random.IntN(n), random.Uint64())
	}
	got, err = sparse.Solve(ctx, a, sparse.FromDense(right), options...)
	want, wantErr := d.Solve(ctx, right)
	wantSame(t, "the solution", got, err, want, wantErr)
	got, err = sparse.LeftSolve(ctx, a, sparse.FromDense(left), options...)
	want, wantErr = d.LeftSolve(ctx, left)
	wantSame(t, "the left solution", got, err, want, wantErr)
}

var primes = []uint64{2, 3, 2, 3, 251, 42013, 1<<31 - 1, 1<<64 - 59}

// sample returns a matrix of one of several kinds, with sides of at most the given length.
func sample(t *testing.T, random *rand.Rand, field tiles.Field, side int) *tiles.Matrix {
	m, n := random.IntN(side+1), random.IntN(side+1)
	if random.IntN(3) == 0 {
		n = m
	}
	switch random.IntN(6) {
	case 0: // many empty rows and columns
		return scattered(random, field, m, n, 1.5*random.Float64())
	case 1: // most often invertible, if square
		a := scattered(random, field, m, n, 5*random.Float64())
		for i, j := range random.Perm(min(m, n)) {
			a.Set(i, j, 1+random.Uint64N(field.Modulus()-1))
		}
		return a
	case 2: // of low rank, by cancellation
		inner := random.IntN(side/2 + 1)
		return product(t, scattered(random, field, m, inner, 3), scattered(random, field, inner, n, 8))
	case 3:
		a, pivots := planted(t, random, field, m, n, min(m, n, random.IntN(side+1)))
		if e := must(sparse.RankProfileMatrix(t.Context(), sparse.FromDense(a), sparse.WithWhims(random.Uint64()))); !slices.Equal(e.Pivots, pivots) {
			t.Fatalf("the pivots are %v, and those planted %v", e.Pivots, pivots)
		}
		return a
	case 4: // families of rows with much the same pattern
		a, patterns := must(tiles.NewMatrix(field, m, n)), 1+random.IntN(1+m/3)
		for i := range m {
			pattern := rand.New(rand.NewPCG(uint64(random.IntN(patterns)), 0)).Perm(n)
			for _, j := range pattern[:min(n, 30+random.IntN(8))] {
				a.Set(i, j, random.Uint64())
			}
		}
		return a
	}
	return scattered(random, field, m, n, 12*random.Float64())
}

func TestAnswersAreThoseOfTheDenseMethod(t *testing.T) {
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 15))
			field, side := must(tiles.NewField(primes[seed%8])), []int{4, 20, 60, 150}[seed/8%4]
			if seed%200 < 2 {
				side = 1300 // several strips of bits
			}
			a := sample(t, random, field, side)
			if seed%5 == 0 {
				agree(t, random, a)
			}
			agree(t, random, a, sparse.WithWhims(seed))
		})
	}
}

const seeds = 600
