package pluq

import (
	"context"

	"github.com/pluqpar/pluqpar/tiles"
)

// NullSpace returns the n×(n−r) matrix N of full rank with A·N = 0 whose rows
// outside A's column rank profile form the identity. Its columns are a basis
// of the null space.
func (d *Decomposition) NullSpace(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	w := start(ctx, options)
	basis := w.build(d.Field(), d.Cols(), d.Cols()-d.rank, func(basis *tiles.Matrix) {
		d.writeKernel(w, basis.SelectRows(d.cols))
	})
	return basis, w.err
}

// LeftNullSpace returns the (m−r)×m matrix N of full rank with N·A = 0 whose
// columns outside A's row rank profile form the identity. Its rows are a basis
// of the left null space.
func (d *Decomposition) LeftNullSpace(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	w := start(ctx, options)
	basis := w.build(d.Field(), d.Rows()-d.rank, d.Rows(), func(basis *tiles.Matrix) {
		d.writeLeftKernel(w, basis)
		w.scatterColumns(basis, d.rows)
	})
	return basis, w.err
}

// writeKernel writes [−U₁⁻¹V; I] into a zero n×(n−r) matrix.
func (d *Decomposition) writeKernel(w *work, kernel *tiles.Matrix) {
	top := rowRange(kernel, 0, d.rank)
	w.copy(top, d.v())
	w.negate(top)
	w.solveLeft(d.u1(), top)
	setUnitDiagonal(rowRange(kernel, d.rank, d.Cols()))
}

// writeLeftKernel writes [−M·L₁⁻¹ I] into a zero (m−r)×m matrix.
func (d *Decomposition) writeLeftKernel(w *work, kernel *tiles.Matrix) {
	left := columnRange(kernel, 0, d.rank)
	w.copy(left, d.m())
	w.negate(left)
	w.solveRight(left, d.l1())
	setUnitDiagonal(columnRange(kernel, d.rank, d.Rows()))
}
