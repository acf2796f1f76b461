package pluq

import "github.com/pluqpar/pluqpar/tiles"

// When the pivots are spread over a large matrix, the blocks at the last few
// levels hold only a handful each. Every such level would still pass over the
// whole block, and triple the length of the critical path. One left-looking pass
// finds those pivots sooner, and has changed nothing if there turn out to be more.

// suitsShortcut leaves out packed bits, whose base case is that large already.
func (v *level) suitsShortcut() bool {
	const levels = 3
	return v.order == ZCurve && v.A.Field().Bits() > 1 && (max(v.m, v.n)-1)>>levels < v.cutoff
}

// tryShortcut searches by rows, which computes only the pivots' columns. As soon
// as pivots come too often, it leaves the block to the recursion.
func (v *level) tryShortcut(plan tiles.Plan) {
	budget, luck := min(v.cutoff/2, v.m/4, v.n/4), v.cutoff/16
	plan.Factor(v.A, budget+luck, func(schur *tiles.Schur) []int {
		s := search{elimination: v.elimination, Schur: schur, m: v.m, n: v.n}
		for i := range v.m {
			j := s.RowLead(i)
			if j == v.n {
				continue
			}
			if len(s.rows) >= luck+budget*i/v.m || !s.open() {
				return nil
			}
			s.take(i, j)
		}
		*v.out = s.outcome()
		return v.out.cols
	})
	plan.Then(stepOn(v.A, "many pivots", nil), func(plan tiles.Plan) {
		if v.out.rows == nil {
			v.firstQuadrant(plan, nil)
		}
	})
}
