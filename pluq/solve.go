package pluq

import (
	"context"
	"fmt"
	"sort"

	"github.com/pluqpar/pluqpar/tiles"
)

// Solve returns the n×k matrix X with A·X = B whose rows outside A's column
// rank profile are zero. Every other solution adds columns from the span of
// [Decomposition.NullSpace]. If a column of the m×k matrix b has no solution,
// Solve returns an *[InconsistentError]. It does not change b.
func (d *Decomposition) Solve(ctx context.Context, b *tiles.Matrix, options ...Option) (*tiles.Matrix, error) {
	m, n, r, k := d.Rows(), d.Cols(), d.rank, b.Cols()
	if b.Rows() != m {
		return nil, shapeErrorf("A·X = B needs as many rows in B as in A: A is %d×%d and B is %d×%d", m, n, b.Rows(), k)
	}
	w := d.startSolve(ctx, b, options)
	x := w.build(d.Field(), n, k, func(x *tiles.Matrix) {
		y := x.SelectRows(d.cols[:r])
		w.copy(y, b.SelectRows(d.rows[:r]))
		w.solveLeft(d.l1(), y)
		w.build(d.Field(), m-r, k, func(residual *tiles.Matrix) {
			w.copy(residual, b.SelectRows(d.rows[r:]))
			w.mulSub(residual, d.m(), y)
			w.requireZero(residual, false)
		})
		w.solveLeft(d.u1(), y)
	})
	return x, w.err
}

// LeftSolve returns the k×m matrix X with X·A = B whose columns outside A's row
// rank profile are zero. Every other solution adds rows from the span of
// [Decomposition.LeftNullSpace]. If a row of the k×n matrix b has no solution,
// LeftSolve returns an *[InconsistentError]. It does not change b.
func (d *Decomposition) LeftSolve(ctx context.Context, b *tiles.Matrix, options ...Option) (*tiles.Matrix, error) {
	m, n, r, k := d.Rows(), d.Cols(), d.rank, b.Rows()
	if b.Cols() != n {
		return nil, shapeErrorf("X·A = B needs as many columns in B as in A: A is %d×%d and B is %d×%d", m, n, k, b.Cols())
	}
	w := d.startSolve(ctx, b, options)
	x := w.build(d.Field(), k, m, func(x *tiles.Matrix) {
		y := columnRange(x, 0, r)
		w.build(d.Field(), k, n, func(permuted *tiles.Matrix) {
			w.copy(permuted, b)
			w.gatherColumns(permuted, d.cols)
			w.copy(y, columnRange(permuted, 0, r))
			w.solveRight(y, d.u1())
			residual := columnRange(permuted, r, n)
			w.mulSub(residual, y, d.v())
			w.requireZero(residual, true)
		})
		w.solveRight(y, d.l1())
		w.scatterColumns(x, d.rows)
	})
	return x, w.err
}

func (d *Decomposition) startSolve(ctx context.Context, b *tiles.Matrix, options []Option) *work {
	w := start(ctx, options)
	if b.Field() != d.Field() {
		w.err = fmt.Errorf("the matrix A is over %v and B over %v", d.Field(), b.Field())
	}
	return w
}

// requireZero fails on the first nonzero column of a residual, or row if left.
func (w *work) requireZero(residual *tiles.Matrix, left bool) {
	if w.err != nil || residual.IsZero() {
		return
	}
	count, leading := residual.Cols(), columnRange
	if left {
		count, leading = residual.Rows(), rowRange
	}
	first := sort.Search(count, func(k int) bool { return !leading(residual, 0, k+1).IsZero() })
	w.err = &InconsistentError{Left: left, Index: first}
}
