package sparse

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// reduced is what the reduced echelon form of a block says of its null space:
// x is in it when the unknowns of the pivots' columns are K times the others.
type reduced struct {
	profile []int32 // the pivots' columns, in order
	k       *block  // its rows are named by their pivots' columns
}

// reducedForm returns that of b, in the numbers that b gives its columns. K
// has only the columns from first on.
func (w *work) reducedForm(b *block, first int32) (reduced, error) {
	mark := w.held.Load()
	e, err := w.climb(b, shortRowsFirst(b), false)
	if err != nil {
		return reduced{}, err
	}
	tail, err := w.denseTail(e, first)
	if err != nil {
		return reduced{}, err
	}
	r := reduced{profile: slices.Clone(tail.rowIDs)}
	for _, pivot := range e.pivots {
		r.profile = append(r.profile, pivot.col)
	}
	slices.Sort(r.profile)
	s, err := w.backSubstitution(e, tail, r.profile, first)
	if err != nil {
		return reduced{}, err
	}
	w.keep(mark, s.bytes())
	f, err := w.forecast(s)
	if err != nil {
		return reduced{}, err
	}
	if r.k, err = w.writeOut(s, f, w.stage(0.9)); err != nil {
		return reduced{}, err
	}
	w.keep(mark, r.k.bytes())
	return r, nil
}

// shortRowsFirst starts with the shortest of the rows that begin in each column,
// which are pivots as they stand. The other rows follow, the shorter first.
func shortRowsFirst(b *block) []int32 {
	keys := make([]uint64, b.rows())
	for i := range keys {
		keys[i] = uint64(b.length(i))<<32 | uint64(i)
	}
	slices.Sort(keys)
	order, others, taken := make([]int32, 0, b.rows()), []int32(nil), make([]bool, b.cols())
	for _, key := range keys {
		i := int32(uint32(key))
		if index := b.indices(int(i)); len(index) > 0 && !taken[index[0]] {
			order, taken[index[0]] = append(order, i), true
		} else {
			others = append(others, i)
		}
	}
	return append(order, others...)
}

// denseTail returns the rows of K whose pivots the staircase has left to the
// dense finish. Their indices are the block's columns.
func (w *work) denseTail(e *staircase, first int32) (*block, error) {
	mark := w.held.Load()
	s, err := w.rest(e)
	if err != nil {
		return nil, err
	}
	basis, err := w.rowsOf(s, false, nil, w.stage(0.8))
	if err != nil {
		return nil, err
	}
	tail := &block{lines: newLines(0, 0)}
	for _, j := range basis.ColumnProfile() {
		tail.rowIDs = append(tail.rowIDs, s.colIDs[j])
	}
	// The null space is K with an identity, and the echelon form −K with another: take the smaller.
	var dense *tiles.Matrix
	others := without(s.colIDs, tail.rowIDs)
	byKernel := w.choose(float64(len(others)), float64(basis.Rank()))
	if err := w.take(w.denseBytes(s.cols(), len(others))*btoi(byKernel) + w.denseBytes(basis.Rank(), s.cols())*btoi(!byKernel)); err != nil {
		return nil, err
	}
	if byKernel {
		dense, err = basis.NullSpace(w.ctx, w.denseOptions()...)
	} else {
		dense, err = basis.ReducedEchelon(w.ctx, w.denseOptions()...)
	}
	if err != nil {
		return nil, err
	}
	err = w.task("arrange", func() (err error) {
		for k, pivot := range basis.ColumnProfile() {
			push := func(j int32, value uint64) {
				if j >= first && err == nil && tail.size() == cap(tail.index) {
					err = w.grow(&tail.lines)
				}
				if j >= first && err == nil {
					tail.push(j, value)
				}
			}
			if byKernel {
				eachNonzero(dense, pivot, func(j int, value uint64) { push(others[j], value) })
			} else {
				eachNonzero(dense, k, func(j int, value uint64) {
					if j != pivot {
						push(s.colIDs[j], w.field.Neg(value))
					}
				})
			}
			tail.end()
		}
		return err
	})
	w.keep(mark, tail.bytes())
	return tail, err
}

func btoi(b bool) int64 {
	if b {
		return 1
	}
	return 0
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
				label[j], s.colIDs = int32(s.cols()), append(s.colIDs, j)
			}
		}
		for k, j := range tail.rowIDs {
			index, value := tail.at(k)
			s.add(w.field, 1, index, value, label)
			label[j] = int32(s.unknowns())
			s.pivots++
		}
		s.leaves = s.pivots
		slices.Reverse(label)
		e.addPivots(w, s, label)
		for _, j := range profile {
			s.push(label[e.mirror(j)], 1)
			s.end()
		}
		s.rowIDs = profile
	})
}
