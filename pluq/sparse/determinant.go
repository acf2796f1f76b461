package sparse

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/pluq"
)

// Determinant returns det A, in [0, p). That of a 0×0 matrix is 1. It returns a
// [pluq.ErrShape] unless A is square.
func Determinant(ctx context.Context, a *Matrix, options ...Option) (uint64, error) {
	return answer(ctx, a, options, func(w *work) (uint64, error) {
		if a.rows != a.cols {
			return 0, shapeErrorf("only a square matrix has a determinant, and this one is %d×%d", a.rows, a.cols)
		}
		if a.Nonzeros() < a.rows {
			return 0, nil
		}
		return w.determinant(a.block, a.rows)
	})
}

func (w *work) determinant(b *block, n int) (uint64, error) {
	if err := w.take(4 * int64(n)); err != nil {
		return 0, err
	}
	columnOf, product := make([]int32, n), uint64(1)
	s, err := w.shrink(b, func(r round) (singular bool, err error) {
		for _, pivot := range r.pivots {
			columnOf[r.of.rowIDs[pivot.row]] = r.of.colIDs[pivot.col]
			product = w.field.Mul(product, r.value(pivot))
		}
		n -= len(r.pivots)
		return r.rest.rows() < n || r.rest.cols() < n, nil
	})
	if s == nil {
		return 0, err
	}
	singular := func(basis *pluq.Basis) bool { return basis.Rank() < basis.Rows() }
	basis, err := w.basisOf(s, finish{inOrder: true, enough: singular, report: w.stage(1)})
	if err != nil || singular(basis) {
		return 0, err
	}
	for k, row := range s.rowIDs {
		columnOf[row] = s.colIDs[k]
	}
	if sortIsOdd(columnOf) {
		product = w.field.Neg(product)
	}
	rest, err := basis.Determinant()
	return w.field.Mul(product, rest), err
}

// sortIsOdd sorts a permutation, and reports whether that took an odd number of swaps.
func sortIsOdd(p []int32) (odd bool) {
	for i := range p {
		for j := p[i]; int(j) != i; j = p[i] {
			p[i], p[j], odd = p[j], j, !odd
		}
	}
	return odd
}

// shapeError is a [pluq.ErrShape] in its own words.
type shapeError string

func shapeErrorf(format string, args ...any) error { return shapeError(fmt.Sprintf(format, args...)) }

func (e shapeError) Error() string { return string(e) }

func (shapeError) Unwrap() error { return pluq.ErrShape }
