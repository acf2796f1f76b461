package pluq_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// wantUpper wants row i to start on the diagonal.
func wantUpper(t *testing.T, what string, x *tiles.Matrix, rows, cols int) {
	t.Helper()
	wantShape(t, what, x, rows, cols)
	for i, j := range starts(x) {
		if i != j {
			t.Fatalf("%s = %v is not upper triangular with a nonzero diagonal", what, x)
		}
	}
}

// wantRowEchelon wants the rows to start in the given columns, and any others to be zero.
func wantRowEchelon(t *testing.T, what string, x *tiles.Matrix, profile []int) {
	t.Helper()
	if want := slices.Concat(profile, slices.Repeat([]int{x.Cols()}, x.Rows()-len(profile))); !slices.Equal(starts(x), want) {
		t.Fatalf("the rows of %s start at %v, want %v", what, starts(x), want)
	}
}

func wantUnitStarts(t *testing.T, what string, x *tiles.Matrix) {
	t.Helper()
	for i, j := range starts(x) {
		if x.At(i, j) != 1 {
			t.Fatalf("row %d of %s = %v does not start with a one", i, what, x)
		}
	}
}

func wantUnitLower(t *testing.T, x *tiles.Matrix, rows, cols int) {
	t.Helper()
	wantUpper(t, "Lᵀ", x.Transpose(), cols, rows)
	wantUnitStarts(t, "Lᵀ", x.Transpose())
}

func TestEachFormHasItsShapeAndMultipliesBack(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		ctx, field, m, n, r := t.Context(), s.a.Field(), s.a.Rows(), s.a.Cols(), s.rank
		rowProfile, columnProfile := textbookProfile(s.a.Transpose()), textbookProfile(s.a)

		f := s.d.PLUQ()
		wantEqual(t, "P·L·U·Q", oracle.Product(written(field, f.P), f.L, f.U, written(field, f.Q)), s.a)
		wantUnitLower(t, f.L, m, r)
		wantUpper(t, "U", f.U, r, n)

		leu := must(s.d.LEU(ctx))
		wantEqual(t, "L·E·U", oracle.Product(leu.L, must(leu.E.Dense(field)), leu.U), s.a)
		wantUnitLower(t, leu.L, m, m)
		wantUpper(t, "U of LEU", leu.U, n, n)

		cup := must(s.d.CUP(ctx))
		wantEqual(t, "C·U·P", oracle.Product(cup.C, cup.U, written(field, cup.P)), s.a)
		wantRowEchelon(t, "Cᵀ of CUP", cup.C.Transpose(), rowProfile)
		wantUpper(t, "U of CUP", cup.U, r, n)
		wantUnitStarts(t, "U of CUP", cup.U)

		ple := must(s.d.PLE(ctx))
		wantEqual(t, "P·L·E", oracle.Product(written(field, ple.P), ple.L, ple.E), s.a)
		wantUnitLower(t, ple.L, m, r)
		wantRowEchelon(t, "E of PLE", ple.E, columnProfile)

		bruhat := must(s.d.Bruhat(ctx))
		wantEqual(t, "C·F·E", oracle.Product(bruhat.C, written(field, bruhat.F), bruhat.E), s.a)
		wantShape(t, "C", bruhat.C, m, r)
		wantRowEchelon(t, "Cᵀ", bruhat.C.Transpose(), rowProfile)
		wantUnitStarts(t, "Cᵀ", bruhat.C.Transpose())
		wantRowEchelon(t, "E", bruhat.E, columnProfile)

		for _, factors := range []pluq.Factors{s.d, f, leu, cup, ple, bruhat} {
			if err := pluq.Verify(ctx, s.a, factors); err != nil {
				t.Errorf("%T: %v", factors, err)
			}
		}
		wantEqual(t, "the product", must(s.d.Product(ctx)), s.a)
	})
}

func TestEveryOrderGivesTheSamePivots(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		for _, order := range []pluq.Order{pluq.ZCurve, pluq.RowMajor, pluq.ColumnMajor} {
			d := must(pluq.Decompose(t.Context(), s.a.Clone(), pluq.WithOrder(order), pluq.WithCutoff(5)))
			if !slices.Equal(d.Pivots(), s.d.Pivots()) {
				t.Errorf("order %d finds %v, want %v", order, d.Pivots(), s.d.Pivots())
			}
		}
	})
}

func TestLeadingBlocksMatchTheDefinition(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		m, n := s.a.Rows(), s.a.Cols()
		rowStep, colStep := 1+m/20*8, 1+n/20*8 // every block of the small samples
		for k := m; k >= 0; k -= rowStep {
			for l := n; l >= 0; l -= colStep {
				block, e := s.a.View(0, 0, k, l), must(s.d.Leading(k, l))
				rows, cols := textbookProfile(block.Transpose()), textbookProfile(block)
				if e.Rows != k || e.Cols != l || e.Rank() != len(rows) || !slices.Equal(e.RowProfile(), rows) || !slices.Equal(e.ColumnProfile(), cols) {
					t.Fatalf("the %d×%d block gives %v, want rows %v and columns %v", k, l, e, rows, cols)
				}
			}
		}
		for _, block := range [][2]int{{m + 1, n}, {m, n + 1}, {-1, 0}, {0, -1}} {
			if _, err := s.d.Leading(block[0], block[1]); !errors.Is(err, pluq.ErrShape) {
				t.Errorf("the block %v gives %v, want ErrShape", block, err)
			}
		}
	})
}

func TestFromFactorsTakesIdleRowsAndColumnsInAnyOrder(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		f, r := s.d.PLUQ(), s.rank
		reversed := func(n int) (order pluq.Permutation) {
			order = outside(nil, n)
			slices.Reverse(order[r:])
			return order
		}
		rows := f.P.Inverse()
		slices.Reverse(rows[r:])
		slices.Reverse(f.Q[r:])
		f.P, f.L, f.U = rows.Inverse(), f.L.SelectRows(reversed(len(rows))), f.U.Transpose().SelectRows(reversed(len(f.Q))).Transpose()

		got, want := must(pluq.FromFactors(t.Context(), f)).PLUQ(), s.d.PLUQ()
		wantEqual(t, "L", got.L, want.L)
		wantEqual(t, "U", got.U, want.U)
		if !slices.Equal(got.P, want.P) || !slices.Equal(got.Q, want.Q) {
			t.Errorf("P, Q = %v, %v, want %v, %v", got.P, got.Q, want.P, want.Q)
		}
	})
}
