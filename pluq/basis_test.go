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
	"github.com/pluqpar/pluqpar/tiles"
)

// grow adds a to a new basis in slabs of random heights up to most, and returns the rows said to be independent.
func grow(t *testing.T, random *rand.Rand, a *tiles.Matrix, most int, options ...pluq.Option) (b *pluq.Basis, independent []int) {
	b = must(pluq.NewBasis(a.Field(), a.Cols()))
	for b.Rows() < a.Rows() {
		top := b.Rows()
		slab := a.View(top, 0, min(random.IntN(most+1), a.Rows()-top), a.Cols()).Clone()
		for _, i := range must(b.Add(t.Context(), slab, options...)) {
			independent = append(independent, top+i)
		}
	}
	return b, independent
}

func rowOf(a *tiles.Matrix, i int) []uint64 {
	row := make([]uint64, a.Cols())
	a.ReadRow(i, 0, row)
	return row
}

func TestBasisGivesTheTextbookAnswers(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		for _, most := range []int{1, 5, 40} {
			b, independent := grow(t, s.random, s.a, most, pluq.WithTiles(tiles.WithTileSize(most/40*16)))
			if rows := textbookProfile(s.a.Transpose()); !slices.Equal(independent, rows) || !slices.Equal(b.RowProfile(), rows) {
				t.Fatalf("independent rows %v, row profile %v, want %v", independent, b.RowProfile(), rows)
			}
			if b.Rank() != s.rank || !slices.Equal(b.Pivots(), s.d.Pivots()) || !slices.Equal(b.ColumnProfile(), textbookProfile(s.a)) {
				t.Fatalf("rank %d, pivots %v, columns %v, want %v", b.Rank(), b.Pivots(), b.ColumnProfile(), s.d.Pivots())
			}
			wantEqual(t, "the reduced form", must(b.ReducedEchelon(t.Context())), oracle.ReducedEchelon(s.a).View(0, 0, s.rank, s.a.Cols()))
			wantEqual(t, "the null space", must(b.NullSpace(t.Context())), must(s.d.NullSpace(t.Context())))
			det, err := b.Determinant()
			if square := s.a.Rows() == s.a.Cols(); square && (err != nil || det != oracle.Determinant(s.a)) || !square && !errors.Is(err, pluq.ErrShape) {
				t.Fatalf("determinant %d, %v", det, err)
			}
		}
	})
}

func TestBasisReducesRowsToTheirPartOutsideTheSpan(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		b, _ := grow(t, s.random, s.a, 7)
		field, n := s.a.Field(), s.a.Cols()
		x := uniform(s.random, field, 5, n)
		wantEqual(t, "the rest", must(b.Reduce(t.Context(), x.Clone())), oracle.Product(x, must(s.d.NullSpace(t.Context()))))

		row := rowOf(oracle.Product(uniform(s.random, field, 1, s.a.Rows()), s.a), 0)
		if !must(b.Contains(t.Context(), row)) || must(b.AddRow(t.Context(), row)) {
			t.Fatalf("the combination %v is not in the span", row)
		}
		for k, j := range outside(b.ColumnProfile(), n)[:min(3, n-s.rank)] {
			row[j] = field.Add(row[j], 1)
			if must(b.Contains(t.Context(), row)) || !must(b.AddRow(t.Context(), row)) || b.Rank() != s.rank+k+1 {
				t.Fatalf("%v is in the span", row)
			}
		}
	})
}

// Here layers grow deep, and dependent rows make them merge while pivots still come.
func TestBasisOfATallMatrix(t *testing.T) {
	for _, c := range []struct {
		p                uint64
		rows, cols, rank int
	}{{2, 9000, 4600, 4400}, {1009, 2600, 1400, 1200}} {
		field, random := must(tiles.NewField(c.p)), rand.New(rand.NewPCG(c.p, 1))
		left, right := uniform(random, field, c.rows, c.rank), uniform(random, field, c.rank, c.cols)
		for k, i := range random.Perm(c.rows)[:c.rank] {
			left.View(0, k, i*(k%4)/3, 1).Clear()
			right.View(k, 0, 1, random.IntN(c.cols/2)).Clear()
		}
		a := must(tiles.NewMatrix(field, c.rows, c.cols))
		if err := tiles.MulAdd(t.Context(), a, left, right); err != nil {
			t.Fatal(err)
		}
		b, _ := grow(t, random, a, c.rank/3)
		d := must(pluq.Decompose(t.Context(), a))
		if !slices.Equal(b.Pivots(), d.Pivots()) {
			t.Fatalf("p = %d: the pivots differ from those of Decompose", c.p)
		}
		wantEqual(t, "the null space", must(b.NullSpace(t.Context())), must(d.NullSpace(t.Context())))

		for range 2 {
			must(b.Add(t.Context(), must(tiles.NewMatrix(field, c.cols, c.cols))))
		}
		if want := must(tiles.MatrixBytes(field, d.Rank(), c.cols-d.Rank())); b.Bytes() != want {
			t.Errorf("p = %d: the basis ends in %d bytes, and r·(n−r) entries take %d", c.p, b.Bytes(), want)
		}
	}
}

func TestAFailedCallLeavesTheBasisAsItWas(t *testing.T) {
	field, random := must(tiles.NewField(1009)), rand.New(rand.NewPCG(1, 2))
	a := scattered(random, field, 60, 50, 40)
	b, _ := grow(t, random, a.View(0, 0, 30, 50), 3)
	rest := func() *tiles.Matrix { return a.View(30, 0, 30, 50).Clone() }
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()

	if err := errorOf(b.Add(cancelled, rest())); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	held := b.Bytes()
	err := errorOf(b.Add(t.Context(), rest(), pluq.WithMemoryLimit(held)))
	if full, ok := errors.AsType[*pluq.MemoryError](err); !ok || full.Limit != held || full.Need <= held {
		t.Errorf("past the limit: %v", err)
	}
	if err := errorOf(b.AddRow(t.Context(), make([]uint64, 49))); !errors.Is(err, pluq.ErrShape) {
		t.Errorf("a short row: %v", err)
	}
	for what, err := range map[string]error{
		"no matrix":       errorOf(b.Add(t.Context(), nil)),
		"none to reduce":  errorOf(b.Reduce(t.Context(), nil)),
		"another field":   errorOf(b.Add(t.Context(), literal(7, make([]uint64, 50)))),
		"no field":        errorOf(pluq.NewBasis(tiles.Field{}, 3)),
		"a negative side": errorOf(pluq.NewBasis(field, -1)),
	} {
		if err == nil {
			t.Errorf("%s: no error", what)
		}
	}

	must(b.Add(t.Context(), rest()))
	wantEqual(t, "the reduced form", must(b.ReducedEchelon(t.Context())), oracle.ReducedEchelon(a).View(0, 0, 40, 50))
	if want := must(pluq.Decompose(t.Context(), a)).Pivots(); !slices.Equal(b.Pivots(), want) {
		t.Errorf("pivots %v, want %v", b.Pivots(), want)
	}
}

// BenchmarkBasis adds a random square matrix in slabs, and decomposes it whole as slab=0.
func BenchmarkBasis(b *testing.B) {
	for _, c := range []struct {
		p       uint64
		n, slab int
	}{
		{1009, 4000, 0}, {1009, 4000, 1024}, {1009, 4000, 64}, {1009, 4000, 1},
		{2, 16000, 0}, {2, 16000, 4096}, {2, 16000, 64}, {2, 16000, 1},
	} {
		b.Run(fmt.Sprintf("p=%d/n=%d/slab=%d", c.p, c.n, c.slab), func(b *testing.B) {
			field := must(tiles.NewField(c.p))
			a := must(tiles.RandomDense(b.Context(), field, c.n, c.n, c.n, 1))
			for b.Loop() {
				if c.slab == 0 {
					must(pluq.Decompose(b.Context(), a.Clone()))
					continue
				}
				basis := must(pluq.NewBasis(field, c.n))
				for top := 0; top < c.n; top += c.slab {
					must(basis.Add(b.Context(), a.View(top, 0, min(c.slab, c.n-top), c.n).Clone()))
				}
			}
		})
	}
}
