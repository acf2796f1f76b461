package sparse

import (
	"context"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
)

// RankProfileMatrix returns the rank profile matrix of a, which gives the rank
// and both rank profiles of every leading block. It is wrong with a chance below 2⁻⁶⁴.
func RankProfileMatrix(ctx context.Context, a *Matrix, options ...Option) (pluq.RankProfileMatrix, error) {
	return answer(ctx, a, options, func(w *work) (pluq.RankProfileMatrix, error) {
		// The transpose has the same pivots. Rows that are short fill in less.
		b, flip := a.block, w.choose(float64(a.block.rows()), float64(a.block.cols()))
		if flip {
			if err := w.take(b.bytes()); err != nil {
				return pluq.RankProfileMatrix{}, err
			}
			b = b.transposed()
		}
		found, err := w.profile(b)
		pivots := make([]pluq.Pivot, len(found))
		for k, pivot := range found {
			i, j := int(b.rowIDs[pivot.row]), int(b.colIDs[pivot.col])
			if flip {
				i, j = j, i
			}
			pivots[k] = pluq.Pivot{Row: i, Col: j}
		}
		slices.SortFunc(pivots, func(x, y pluq.Pivot) int { return x.Row - y.Row })
		return pluq.RankProfileMatrix{Rows: a.rows, Cols: a.cols, Pivots: pivots}, err
	})
}

// profile takes the rows in order, each at its leftmost entry.
func (w *work) profile(b *block) ([]position, error) {
	b, err := w.stagger(b)
	if err != nil {
		return nil, err
	}
	e, err := w.newStaircase(b, identity(b.rows()), true)
	if err != nil {
		return nil, err
	}
	// Dependent rows can cost many times what the others do. Once they have cost
	// as much as a search for pivots, it pays to learn beforehand which they are.
	wasteful := false
	pause := func() bool {
		wasteful = w.choose(roundTime*float64(b.size())+scalarTermTime*float64(e.terms)/8, scalarTermTime*float64(e.wasted))
		return wasteful
	}
	if err := w.climb(e, pause, w.stage(0.3)); err != nil {
		return nil, err
	}
	if wasteful {
		rows, err := w.rowProfile(b)
		if err != nil {
			return nil, err
		}
		e.left, e.regret = rows[e.count():], 0
		if err := w.climb(e, nil, w.stage(0.5)); err != nil {
			return nil, err
		}
	}
	w.stage(0.1)(1)
	s, err := w.rest(e)
	if err != nil {
		return nil, err
	}
	pivots := e.pivots
	w.give(e.bytes())
	basis, err := w.basisOf(s, finish{inOrder: true, report: w.stage(1)})
	if err != nil {
		return nil, err
	}
	for _, pivot := range basis.Pivots() {
		pivots = append(pivots, position{s.rowIDs[pivot.Row], s.colIDs[pivot.Col]})
	}
	return pivots, nil
}

// rowProfile is the column profile of the transpose, whose rows may come in any order.
func (w *work) rowProfile(b *block) ([]int32, error) {
	defer w.keep(w.held.Load(), 0)
	if err := w.take(b.bytes()); err != nil {
		return nil, err
	}
	e, err := w.climbInAnyOrder(b.transposed(), w.stage(0.15))
	if err != nil {
		return nil, err
	}
	form, err := w.finishEchelon(e, w.stage(0.3))
	if err != nil {
		return nil, err
	}
	return form.profile(), nil
}
