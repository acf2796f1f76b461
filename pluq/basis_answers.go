package pluq

import (
	"context"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// Field returns the field of A.
func (b *Basis) Field() tiles.Field { return b.field }

// Rows returns m, the number of rows added, independent or not.
func (b *Basis) Rows() int { return b.rows }

// Cols returns n.
func (b *Basis) Cols() int { return b.cols }

// Rank returns r.
func (b *Basis) Rank() int { return len(b.pivots) }

// RowProfile returns the lexicographically first r independent rows of A.
func (b *Basis) RowProfile() []int { return b.RankProfileMatrix().RowProfile() }

// ColumnProfile returns the lexicographically first r independent columns of A.
func (b *Basis) ColumnProfile() []int { return b.RankProfileMatrix().ColumnProfile() }

// Pivots returns the ones of A's rank profile matrix, sorted by row.
func (b *Basis) Pivots() []Pivot {
	pivots := append([]Pivot{}, b.pivots...)
	slices.SortFunc(pivots, func(x, y Pivot) int { return x.Row - y.Row })
	return pivots
}

// RankProfileMatrix returns the rank profile matrix of A.
func (b *Basis) RankProfileMatrix() RankProfileMatrix {
	return RankProfileMatrix{b.rows, b.cols, b.Pivots()}
}

// Determinant returns det A, in [0, p). It returns an [ErrShape] unless A is square.
func (b *Basis) Determinant() (uint64, error) {
	if err := requireSquare(b.rows, b.cols, "a determinant"); err != nil || b.Rank() < b.rows {
		return 0, err
	}
	return b.Minor(), nil
}

// ReducedEchelon returns the r×n matrix of the nonzero rows of A's reduced row echelon form.
func (b *Basis) ReducedEchelon(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	w, r := start(ctx, options), b.Rank()
	e := w.build(b.field, r, b.cols, func(e *tiles.Matrix) {
		columns := b.columns.padded(b.cols)
		u := e.SelectRows(sortingOrder(columns[:r]).Inverse())
		setUnitDiagonal(u)
		w.mergeInto(columnRange(u, r, b.cols), b.layers)
		w.scatterColumns(u, columns)
	})
	return e, w.err
}

// NullSpace returns the n×(n−r) matrix of [Decomposition.NullSpace].
func (b *Basis) NullSpace(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	w, r := start(ctx, options), b.Rank()
	basis := w.build(b.field, b.cols, b.cols-r, func(basis *tiles.Matrix) {
		kernel := basis.SelectRows(b.columns.padded(b.cols))
		w.mergeInto(rowRange(kernel, 0, r), b.layers)
		w.negate(rowRange(kernel, 0, r))
		setUnitDiagonal(rowRange(kernel, r, b.cols))
	})
	return basis, w.err
}
