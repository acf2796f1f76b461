package pluq

import (
	"context"

	"github.com/pluqpar/pluqpar/tiles"
)

// baseCase plans Algorithm 2 of the paper. The search is here, and package tiles
// does the arithmetic.
//
// The paper swaps each pivot into place, which disturbs the order of the rows
// and columns still waiting and gives wrong profiles. Here they keep their
// order, as if each pivot had been rotated into place.
func (e *elimination) baseCase(plan tiles.Plan, a *tiles.Matrix, out *outcome) {
	plan.Factor(a, min(a.Rows(), a.Cols()), func(schur *tiles.Schur) []int {
		return findPivots(e.ctx, schur, a, e.order, out)
	})
}

// findPivots is a search for [tiles.Factor].
func findPivots(ctx context.Context, schur *tiles.Schur, a *tiles.Matrix, order Order, out *outcome) (columns []int) {
	if rank, done := schur.TakeDiagonal(); done { // which every order would find
		out.rows, out.cols, out.rank = unchanged(a.Rows()), unchanged(a.Cols()), rank
		return nil
	}
	s := newSearch(ctx, schur, a.Rows(), a.Cols())
	switch order {
	case ZCurve:
		s.alongZCurve()
	case RowMajor:
		s.byRows()
	case ColumnMajor:
		s.byColumns()
	}
	*out = s.outcome()
	return out.cols
}

// search looks for the pivots of an m×n block.
type search struct {
	*tiles.Schur
	ctx        context.Context
	m, n       int
	rows, cols []int // of the pivots so far
}

func newSearch(ctx context.Context, schur *tiles.Schur, m, n int) search {
	orders := make([]int, m+n)
	return search{schur, ctx, m, n, orders[:0:m], orders[m:m]}
}

func (s *search) take(i, j int) {
	s.Eliminate(i, j)
	s.rows, s.cols = append(s.rows, i), append(s.cols, j)
}

func (s *search) outcome() outcome {
	return outcome{completed(s.rows, s.m), completed(s.cols, s.n), len(s.rows)}
}

// open reports whether there may be another pivot, and anyone still wants it.
func (s *search) open() bool { return len(s.rows) < min(s.m, s.n) && s.ctx.Err() == nil }

// alongZCurve grows a leading i×j block in which the complement is zero. It looks
// in the column w beside that block, in the row v below it, and at their corner.
func (s *search) alongZCurve() {
	soonest := s.n // no row above i has a nonzero before this column
	for i, j := 0, 0; s.open() && (i < s.m || j < s.n); {
		if soonest <= j && j < s.n {
			if row := s.ColumnLead(j, i); row < i { // in w
				s.take(row, j)
				j++
				continue
			}
			soonest = j + 1
		}
		if i < s.m {
			lead := s.RowLead(i)
			if lead < j { // in v
				s.take(i, lead)
				i++
				continue
			}
			if lead == j && j < s.n {
				s.take(i, j)
			} else {
				soonest = min(soonest, lead)
			}
		}
		i, j = min(i+1, s.m), min(j+1, s.n)
	}
}

func (s *search) byRows() {
	for i := 0; i < s.m && s.open(); i++ {
		if j := s.RowLead(i); j < s.n {
			s.take(i, j)
		}
	}
}

func (s *search) byColumns() {
	for j := 0; j < s.n && s.open(); j++ {
		if i := s.ColumnLead(j, s.m); i < s.m {
			s.take(i, j)
		}
	}
}
