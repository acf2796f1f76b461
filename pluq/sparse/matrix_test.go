package sparse_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
)

func build(p uint64, rows, cols int, entries ...sparse.Entry) (*sparse.Matrix, error) {
	b := sparse.NewBuilder(must(tiles.NewField(p)))
	for _, e := range entries {
		b.Add(e.Row, e.Col, e.Value)
	}
	return b.Matrix(rows, cols, sparse.RefuseRepeats)
}

func at(i, j int, value uint64) sparse.Entry { return sparse.Entry{Row: i, Col: j, Value: value} }

func TestBuilderTakesEntriesInAnyOrder(t *testing.T) {
	field, random := must(tiles.NewField(3)), rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ rows, cols, entries int }{{0, 0, 0}, {9, 7, 60}, {300, 200, 40000}, {900, 4, 30}, {4, 900, 30}} {
		for _, repeats := range []sparse.Repeats{sparse.SumRepeats, sparse.KeepLast} {
			b, want, given := sparse.NewBuilder(field), must(tiles.NewMatrix(field, c.rows, c.cols)), []sparse.Entry(nil)
			for range c.entries {
				i, j, value := random.IntN(c.rows), random.IntN(c.cols), random.Uint64N(100)
				b.Add(i, j, value)
				given = append(given, at(i, j, value%3))
				if repeats == sparse.SumRepeats {
					value += want.At(i, j)
				}
				want.Set(i, j, value)
			}
			if b.Len() != c.entries || !slices.Equal(slices.Collect(b.All()), given) {
				t.Fatalf("%v: the builder has not kept its entries", c)
			}
			a, err := b.Matrix(c.rows, c.cols, repeats)
			wantSame(t, "the matrix", a, err, want, nil)
			wantSame(t, "its transpose", a.Transpose(), nil, want.Transpose(), nil)
			if a.Nonzeros() != len(nonzerosOf(want)) || !must(a.Dense()).Equal(want) || b.Len() != 0 {
				t.Fatalf("%v: %d nonzeros in %v, and %d left in the builder", c, a.Nonzeros(), must(a.Dense()), b.Len())
			}
			for k := range c.rows * c.cols {
				if i, j := k/c.cols, k%c.cols; a.At(i, j) != want.At(i, j) {
					t.Fatalf("%v: entry (%d, %d) is %d, want %d", c, i, j, a.At(i, j), want.At(i, j))
				}
			}
		}
	}
}

func TestBuilderRefusesWhatIsNoMatrix(t *testing.T) {
	_, err := build(7, 1000, 1000, at(900, 5, 0), at(3, 3, 1), at(900, 5, 7))
	if repeated, ok := errors.AsType[*sparse.RepeatedError](err); !ok || repeated.Row != 900 || repeated.Col != 5 {
		t.Errorf("a repeated zero: %v", err)
	}
	for what, err := range map[string]error{
		"a row too low":      errorOf(build(7, 2, 2, at(2, 0, 1))),
		"a column too far":   errorOf(build(7, 2, 2, at(0, 2, 0))),
		"a negative index":   errorOf(build(7, 2, 2, at(-1, 0, 1))),
		"an index too large": errorOf(build(7, 2, 2, at(0, tiles.MaxSide, 1))),
		"a negative side":    errorOf(build(7, -1, 2)),
		"no field":           errorOf(new(sparse.Builder).Matrix(1, 1, sparse.SumRepeats)),
		"no such meaning":    errorOf(sparse.NewBuilder(must(tiles.NewField(7))).Matrix(1, 1, 3)),
	} {
		if err == nil {
			t.Errorf("%s: no error", what)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestVastSidesCostNoMemory(t *testing.T) {
	const n, far = tiles.MaxSide, tiles.MaxSide - 1
	ctx, limit := t.Context(), sparse.WithMemoryLimit(1<<16)
	a := must(build(7, n, n, at(far, 5, 2), at(far, far, 4), at(8, far, 3)))
	if a.Bytes() > 1000 || a.Transpose().At(5, far) != 2 || must(sparse.Rank(ctx, a, limit)) != 2 || must(sparse.Determinant(ctx, a, limit)) != 0 {
		t.Errorf("the matrix takes %d bytes, or its answers are wrong", a.Bytes())
	}
	if got := must(sparse.RankProfileMatrix(ctx, a, limit)).Pivots; !slices.Equal(got, []pluq.Pivot{{Row: 8, Col: far}, {Row: far, Col: 5}}) {
		t.Errorf("the pivots are %v", got)
	}
	if got := slices.Collect(must(sparse.ReducedEchelon(ctx, a, limit)).All()); !slices.Equal(got, []sparse.Entry{at(0, 5, 1), at(1, far, 1)}) {
		t.Errorf("the reduced form is %v", got)
	}
	b := must(build(7, n, n, at(8, far, 3)))
	if got := slices.Collect(must(sparse.Solve(ctx, a, b, limit)).All()); !slices.Equal(got, []sparse.Entry{at(5, far, 5), at(far, far, 1)}) {
		t.Errorf("the solution is %v", got)
	}
	if _, full := errors.AsType[*pluq.MemoryError](errorOf(sparse.NullSpace(ctx, a, limit))); !full {
		t.Error("a vast null space is not refused")
	}
}
