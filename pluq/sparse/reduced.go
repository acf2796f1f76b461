package sparse

import (
	"slices"
)

// reduced is what the reduced echelon form of a block says of its null space:
// x is in it when the unknowns of the pivots' columns are K times the others.
type reduced struct {
	profile []int32 // the pivots' columns, in order
	k       *block  // its rows are named by their pivots' columns
}

// reducedForm returns that of b, in the numbers that b gives its columns. K
// has only the columns from first on.
//
// Leftmost pivots give it directly, but fill in far more than others. So a null
// space that is small enough is found with any pivots: first if that is as cheap
// as reading b a few times, and again if it beats the dense end of a staircase.
func (w *work) reducedForm(b *block, first int32) (reduced, error) {
	mark := w.held.Load()
	r, found, err := w.reduceNullSpace(b, first, 10*roundTime*float64(b.size()))
	if found || err != nil {
		return r, err
	}
	e, err := w.climbInAnyOrder(b, w.stage(0.3))
	if err == nil && len(e.left) > 0 {
		r, found, err = w.reduceNullSpace(b, first, e.finishTime)
	}
	if err == nil && !found {
		r, err = w.reduceStaircase(e, first, mark)
	}
	if err == nil {
		w.keep(mark, r.k.bytes())
	}
	return r, err
}

// reduceStaircase ends with a back substitution. By then it has let go of all the memory taken since mark.
func (w *work) reduceStaircase(e *staircase, first int32, mark int64) (r reduced, err error) {
	form, err := w.finishEchelon(e, w.stage(0.7))
	if err != nil {
		return r, err
	}
	r.profile = form.profile()
	tail, err := w.tail(form, first)
	if err != nil {
		return r, err
	}
	s, err := w.backSubstitution(form.staircase, tail, r.profile, first)
	if err != nil {
		return r, err
	}
	w.keep(mark, s.bytes())
	f, err := w.forecast(s)
	if err != nil {
		return r, err
	}
	r.k, err = w.writeOut(s, f, w.stage(0.9))
	return r, err
}

// tail returns the rows of K whose pivots are in the basis. Their indices are the block's columns.
func (w *work) tail(f echelon, first int32) (*block, error) {
	tail := &block{lines: newLines(0, 0), rowIDs: f.tailProfile()}
	// The null space holds K, and the reduced form −K, each beside an identity. Take the smaller.
	columns, cols := without(f.basisCols, tail.rowIDs), len(f.basisCols)
	find, bytes := f.basis.NullSpace, w.denseBytes(cols, len(columns))
	negated := w.choose(float64(tail.rows()), float64(len(columns)))
	if negated {
		columns, find, bytes = f.basisCols, f.basis.ReducedEchelon, w.denseBytes(tail.rows(), cols)
	}
	if err := w.take(bytes); err != nil {
		return nil, err
	}
	defer w.give(bytes + int64(f.basis.Bytes()))
	dense, err := find(w.ctx, w.denseOptions()...)
	if err != nil {
		return nil, err
	}
	return tail, w.task("arrange", func() (err error) {
		for row, pivot := range f.basis.ColumnProfile() {
			if !negated {
				row = pivot
			}
			for j, value := range nonzerosOf(dense, row) {
				if negated {
					value = w.field.Neg(value)
				}
				if columns[j] >= first && columns[j] != f.basisCols[pivot] {
					if err := w.push(&tail.lines, columns[j], value); err != nil {
						return err
					}
				}
			}
			tail.end()
		}
		return nil
	})
}

// without returns the numbers that are not among some of them. Both lists are in order.
func without(all, some []int32) (rest []int32) {
	for _, j := range all {
		if len(some) > 0 && some[0] == j {
			some = some[1:]
		} else {
			rest = append(rest, j)
		}
	}
	return rest
}

// backSubstitution returns K as a complement: each of its rows is one pivot's unknown.
func (w *work) backSubstitution(e *staircase, tail *block, profile []int32, first int32) (*complement, error) {
	cols := e.of.cols()
	return w.arrange(2*len(profile), e.size()+tail.size()+len(profile), cols, func(s *complement) {
		label := slices.Repeat([]int32{dropped}, cols)
		for _, j := range without(identity(cols), profile) {
			if j >= first {
				label[j] = s.newColumn(j)
			}
		}
		for k, j := range tail.rowIDs {
			s.add(&tail.lines, k, label)
			label[j] = s.newPivot()
		}
		s.leaves = s.pivots
		slices.Reverse(label)
		e.addPivots(s, label)
		for _, j := range profile {
			s.addUnknown(j, label[e.mirror(j)])
		}
	})
}
