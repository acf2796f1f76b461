package sparse

import (
	"context"
	"slices"
)

// NullSpace returns the n×(n−r) matrix N of full rank with A·N = 0 whose rows
// outside A's column rank profile form the identity. Its columns are a basis
// of the null space.
func NullSpace(ctx context.Context, a *Matrix, options ...Option) (*Matrix, error) {
	return answer(ctx, a, options, func(w *work) (*Matrix, error) { return w.nullSpace(a) })
}

// LeftNullSpace returns the (m−r)×m matrix N of full rank with N·A = 0 whose
// columns outside A's row rank profile form the identity. Its rows are a basis
// of the left null space.
func LeftNullSpace(ctx context.Context, a *Matrix, options ...Option) (*Matrix, error) {
	return answer(ctx, a, options, func(w *work) (n *Matrix, err error) {
		if n, err = w.flipped(a); err == nil {
			n, err = w.nullSpace(n)
		}
		if err != nil {
			return nil, err
		}
		return w.flipped(n)
	})
}

// flipped is Transpose, with its memory counted.
func (w *work) flipped(a *Matrix) (t *Matrix, err error) {
	if err := w.take(linesBytes(a.block.cols(), a.Nonzeros())); err != nil {
		return nil, err
	}
	err = w.task("arrange", func() error { t = a.Transpose(); return nil })
	return t, err
}

func (w *work) nullSpace(a *Matrix) (*Matrix, error) {
	mark := w.held.Load()
	r, err := w.reducedForm(a.block, 0)
	if err != nil {
		return nil, err
	}
	nullity := a.cols - len(r.profile)
	if err := w.take(linesBytes(2*a.cols, nullity+r.k.size())); err != nil {
		return nil, err
	}
	ids := a.block.colIDs
	vectorOf := make([]int32, r.k.cols())
	for k, j := range r.k.colIDs {
		pivotsBefore, _ := slices.BinarySearch(r.profile, j)
		vectorOf[k] = ids[j] - int32(pivotsBefore)
	}
	rows, pivots, next := newLines(a.cols, nullity+r.k.size()), 0, 0
	for j := range int32(a.cols) {
		if pivots < len(r.profile) && ids[r.profile[pivots]] == j {
			pivots++
		} else {
			rows.push(j-int32(pivots), 1)
		}
		if next < r.k.rows() && ids[r.k.rowIDs[next]] == j {
			index, value := r.k.at(next)
			for k, free := range index {
				rows.push(vectorOf[free], value[k])
			}
			next++
		}
		rows.end()
	}
	n := &block{rows, identity(a.cols), identity(nullity)}
	w.keep(mark, n.bytes())
	return &Matrix{a.field, a.cols, nullity, n}, nil
}
