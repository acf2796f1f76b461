package sparse

import (
	"context"
	"slices"
)

// Mul returns A·B. It is certain, and so can check an answer that is not. It
// returns a [pluq.ErrShape] unless B has a row for each column of A.
func Mul(ctx context.Context, a, b *Matrix, options ...Option) (*Matrix, error) {
	return answer(ctx, a, options, func(w *work) (*Matrix, error) {
		if err := sameField(a, b); err != nil {
			return nil, err
		}
		if a.cols != b.rows {
			return nil, shapeErrorf("A·B needs as many columns in A as rows in B: A is %d×%d and B is %d×%d", a.rows, a.cols, b.rows, b.cols)
		}
		s, err := w.product(a.block, b.block)
		if err != nil {
			return nil, err
		}
		f, err := w.forecast(s)
		if err != nil {
			return nil, err
		}
		c, err := w.writeOut(s, f, w.stage(0.9))
		return &Matrix{a.field, a.rows, b.cols, c}, err
	})
}

// product returns A·B as a complement, whose pivots' unknowns are B·x.
func (w *work) product(a, b *block) (*complement, error) {
	return w.arrange(a.rows()+b.rows(), a.size()+b.size(), a.cols()+b.cols(), func(s *complement) {
		s.colIDs = b.colIDs
		same, label := identity(b.cols()), slices.Repeat([]int32{dropped}, a.cols())
		for j, id := range a.colIDs {
			if i, found := slices.BinarySearch(b.rowIDs, id); found {
				s.add(&b.lines, i, same)
				label[j] = s.newPivot()
			}
		}
		s.leaves, s.rowIDs = s.pivots, a.rowIDs
		for i := range a.rows() {
			s.add(&a.lines, i, label)
		}
	})
}
