package pluq

import (
	"context"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// PLUQ returns the factors of A = P·L·U·Q, in new matrices.
func (d *Decomposition) PLUQ() *PLUQ { return &PLUQ{d.P(), d.L(), d.U(), d.Q()} }

// LEU returns A = L·E·U, with E the rank profile matrix. It is the paper's
// Corollary 1, and takes permutations only.
func (d *Decomposition) LEU(ctx context.Context, options ...Option) (*LEU, error) {
	w := start(ctx, options)
	f := &LEU{E: d.RankProfileMatrix()}
	f.L = w.build(d.Field(), d.Rows(), d.Rows(), func(l *tiles.Matrix) {
		unpermuted := l.SelectRows(d.rows)
		setUnitDiagonal(unpermuted)
		d.writeL(w, columnRange(unpermuted, 0, d.rank))
		w.scatterColumns(l, d.rows)
	})
	f.U = w.build(d.Field(), d.Cols(), d.Cols(), func(u *tiles.Matrix) {
		unpermuted := u.SelectRows(d.cols)
		setUnitDiagonal(unpermuted)
		d.writeU(w, rowRange(unpermuted, 0, d.rank))
		w.scatterColumns(u, d.cols)
	})
	return unlessFailed(f, w.err)
}

// Bruhat returns A = C·F·E, with C and E in echelon form and F a permutation.
// It takes permutations only.
func (d *Decomposition) Bruhat(ctx context.Context, options ...Option) (*Bruhat, error) {
	w := start(ctx, options)
	f := &Bruhat{F: d.byRow()}
	rowOfE := d.byColumn().Inverse()
	for k, pivot := range f.F {
		f.F[k] = rowOfE[pivot]
	}
	f.C = d.columnEchelon(w, d.rank, plain)
	f.E = d.rowEchelon(w, d.rank, plain)
	return unlessFailed(f, w.err)
}

// CUP returns A = C·U·P, with C in column echelon form and U unit upper
// triangular. That needs the pivots in the order of their rows: unless d was
// found in [RowMajor] order, CUP may have to rebuild A and eliminate it again.
func (d *Decomposition) CUP(ctx context.Context, options ...Option) (*CUP, error) {
	d, err := d.inOrder(ctx, RowMajor, d.rows[:d.rank], options)
	if err != nil {
		return nil, err
	}
	w := start(ctx, options)
	f := &CUP{P: d.Q()}
	f.C = d.columnEchelon(w, d.rank, plain)
	f.U = w.build(d.Field(), d.rank, d.Cols(), func(u *tiles.Matrix) {
		d.writeU(w, u)
		moveDiagonal(w, f.C, u)
	})
	return unlessFailed(f, w.err)
}

// moveDiagonal sets C ← C·D and U ← D⁻¹·U, for the diagonal D of U.
func moveDiagonal(w *work, c, u *tiles.Matrix) {
	field := u.Field()
	if field.Modulus() == 2 {
		return
	}
	scales, inverses := make([]uint64, u.Rows()), make([]uint64, u.Rows())
	for k := range scales {
		scales[k] = u.At(k, k)
		inverses[k] = field.Inv(scales[k])
	}
	w.rewrite(c, func(_, j int, entries []uint64) {
		for k, entry := range entries {
			entries[k] = field.Mul(entry, scales[j+k])
		}
	})
	w.rewrite(u, func(i, _ int, entries []uint64) {
		for k, entry := range entries {
			entries[k] = field.Mul(entry, inverses[i])
		}
	})
}

// PLE returns A = P·L·E, with L unit lower triangular and E in row echelon
// form. That needs the pivots in the order of their columns: unless d was found
// in [ColumnMajor] order, PLE may have to rebuild A and eliminate it again.
func (d *Decomposition) PLE(ctx context.Context, options ...Option) (*PLE, error) {
	d, err := d.inOrder(ctx, ColumnMajor, d.cols[:d.rank], options)
	if err != nil {
		return nil, err
	}
	w := start(ctx, options)
	f := &PLE{P: d.P()}
	f.L = d.buildL(w)
	f.E = d.rowEchelon(w, d.rank, plain)
	return unlessFailed(f, w.err)
}

// inOrder returns d if its pivots' indices increase, and otherwise A's
// decomposition in the given order. Sorting the pivots would not do: it leaves
// one factor no longer triangular.
func (d *Decomposition) inOrder(ctx context.Context, order Order, indices []int, options []Option) (*Decomposition, error) {
	if slices.IsSorted(indices) {
		return d, nil
	}
	a, err := d.Product(ctx, options...)
	if err != nil {
		return nil, err
	}
	return Decompose(ctx, a, append(slices.Clip(options), WithOrder(order))...)
}

func unlessFailed[F Factors](factors F, err error) (none F, _ error) {
	if err != nil {
		return none, err
	}
	return factors, nil
}
