package sparse

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
)

// Solve returns the n×k matrix X with A·X = B whose rows outside A's column
// rank profile are zero. Every other solution adds columns from the span of
// [NullSpace]. If a column of the m×k matrix b has no solution, Solve returns a
// *[pluq.InconsistentError].
func Solve(ctx context.Context, a, b *Matrix, options ...Option) (*Matrix, error) {
	return answer(ctx, a, options, func(w *work) (*Matrix, error) {
		if err := sameField(a, b); err != nil {
			return nil, err
		}
		if b.rows != a.rows {
			return nil, shapeErrorf("A·X = B needs as many rows in B as in A: A is %d×%d and B is %d×%d", a.rows, a.cols, b.rows, b.cols)
		}
		return w.solve(a, b)
	})
}

// LeftSolve returns the k×m matrix X with X·A = B whose columns outside A's row
// rank profile are zero. Every other solution adds rows from the span of
// [LeftNullSpace]. If a row of the k×n matrix b has no solution, LeftSolve
// returns a *[pluq.InconsistentError].
func LeftSolve(ctx context.Context, a, b *Matrix, options ...Option) (*Matrix, error) {
	return answer(ctx, a, options, func(w *work) (x *Matrix, err error) {
		if err := sameField(a, b); err != nil {
			return nil, err
		}
		if b.cols != a.cols {
			return nil, shapeErrorf("X·A = B needs as many columns in B as in A: A is %d×%d and B is %d×%d", a.rows, a.cols, b.rows, b.cols)
		}
		if a, err = w.flipped(a); err == nil {
			b, err = w.flipped(b)
		}
		if err == nil {
			x, err = w.solve(a, b)
		}
		if inconsistent, ok := errors.AsType[*pluq.InconsistentError](err); ok {
			inconsistent.Left = true
		}
		if err != nil {
			return nil, err
		}
		return w.flipped(x)
	})
}

func sameField(a, b *Matrix) error {
	if b == nil || b.block == nil {
		return errNoMatrix
	}
	if a.field != b.field {
		return fmt.Errorf("the matrix A is over %v and B over %v", a.field, b.field)
	}
	return nil
}

// solve reads X from the reduced form of [A B], which has no pivot in B unless there is no X.
func (w *work) solve(a, b *Matrix) (*Matrix, error) {
	if err := w.take(2*a.block.bytes() + 2*b.block.bytes()); err != nil {
		return nil, err
	}
	first := int32(a.block.cols())
	r, err := w.reducedForm(sideBySide(a.block, b.block), first)
	if err != nil {
		return nil, err
	}
	if k, _ := slices.BinarySearch(r.profile, first); k < len(r.profile) {
		return nil, &pluq.InconsistentError{Index: int(b.block.colIDs[r.profile[k]-first])}
	}
	x := &block{r.k.lines, make([]int32, r.k.rows()), make([]int32, r.k.cols())}
	for k, j := range r.k.rowIDs {
		x.rowIDs[k] = a.block.colIDs[j]
	}
	for k, j := range r.k.colIDs {
		x.colIDs[k] = b.block.colIDs[j-first]
	}
	for k, value := range x.value {
		x.value[k] = w.field.Neg(value)
	}
	return &Matrix{a.field, a.cols, b.cols, x}, nil
}

func sideBySide(a, b *block) *block {
	rowIDs := slices.Concat(a.rowIDs, b.rowIDs)
	slices.Sort(rowIDs)
	rowIDs = slices.Compact(rowIDs)
	rows, next := newLines(len(rowIDs), a.size()+b.size()), [2]int{}
	for _, id := range rowIDs {
		for side, part := range [2]*block{a, b} {
			if i := next[side]; i < part.rows() && part.rowIDs[i] == id {
				index, value := part.at(i)
				for k, j := range index {
					rows.push(j+int32(side*a.cols()), value[k])
				}
				next[side]++
			}
		}
		rows.end()
	}
	return &block{rows, rowIDs, identity(a.cols() + b.cols())}
}
