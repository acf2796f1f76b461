package pluq

import (
	"slices"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/tiles"
)

// When the pivots are spread over a large matrix, the blocks at the last few
// levels hold only a handful each. Every such level would still pass over the
// whole block, and triple the length of the critical path. One left-looking pass
// finds those pivots sooner, and has changed nothing if there turn out to be more.

// suitsShortcut leaves out packed bits, whose base case is that large already.
func (v *level) suitsShortcut() bool {
	return v.order == ZCurve && v.A.Field().Bits() > 1 && v.nearCutoff(max(v.m, v.n))
}

// nearCutoff reports whether a side is within a few levels of the base case.
func (s *settings) nearCutoff(side int) bool {
	const levels = 3
	return (side-1)>>levels < s.cutoff
}

// shortcut is a search by rows, which computes only the pivots' columns.
type shortcut struct {
	*level
	abandoned atomic.Bool
}

// tryShortcut leaves the block to the recursion as soon as pivots come too often.
// Whether they do, and the factors if not, are the same for any number of bands.
func (v *level) tryShortcut(plan tiles.Plan, name string) {
	c := &shortcut{level: v}
	if bands := min(plan.Workers()/2, (v.m-1)/v.cutoff+1); bands > 1 {
		c.sift(plan, name, bands)
		return
	}
	c.factor(plan.Named(name), v.A, identity(v.m), v.out)
	c.unlessAbandoned(plan, "many pivots", func(tiles.Plan) {})
}

// allowance is how many pivots row i and those above it may hold.
func (c *shortcut) allowance(i int) int {
	return c.cutoff/16 + min(c.cutoff/2, c.m/4, c.n/4)*i/c.m
}

func (c *shortcut) unlessAbandoned(plan tiles.Plan, name string, build func(tiles.Plan)) {
	plan.Then(stepOn(c.A, name, nil), func(plan tiles.Plan) {
		if c.abandoned.Load() {
			c.firstQuadrant(plan, nil)
		} else {
			build(plan)
		}
	})
}

// search looks for pivots in some of the block's rows, given in increasing order.
func (c *shortcut) search(schur *tiles.Schur, rows []int) *search {
	s := new(newSearch(c.ctx, schur, len(rows), c.n))
	for i := 0; i < len(rows) && !c.abandoned.Load(); i++ {
		switch j := s.RowLead(i); {
		case j == c.n:
		case len(s.rows) < c.allowance(rows[i]) && s.open():
			s.take(i, j)
		default:
			c.abandoned.Store(true)
		}
	}
	return s
}

// factor decomposes a, which is the given rows of the block.
func (c *shortcut) factor(plan tiles.Plan, a *tiles.Matrix, rows []int, out *outcome) {
	plan.Factor(a, c.allowance(c.m), func(schur *tiles.Schur) []int {
		if s := c.search(schur, rows); !c.abandoned.Load() {
			*out = s.outcome()
		}
		return out.cols
	})
}

// sift shares the search. A row that depends on those above it in its own band
// holds no pivot, so the bands drop such rows at once, and few are left to decompose.
func (c *shortcut) sift(plan tiles.Plan, name string, bands int) {
	all, independent := identity(c.m), make([][]int, bands)
	for b := range bands {
		top, bottom := bandEdges(c.m, b, bands)
		plan.Named(name).Factor(rowRange(c.A, top, bottom), c.allowance(bottom), func(schur *tiles.Schur) []int {
			for _, i := range c.search(schur, all[top:bottom]).rows {
				independent[b] = append(independent[b], top+i)
			}
			return nil
		})
	}
	c.unlessAbandoned(plan, "after the bands", func(plan tiles.Plan) {
		kept := slices.Concat(independent...)
		found := new(outcome)
		c.factor(plan.Named(name), c.A.SelectRows(kept), kept, found)
		c.unlessAbandoned(plan, "many pivots", func(plan tiles.Plan) { c.express(plan, name, bands, kept, found) })
	})
}

// express gives the dropped rows their multipliers.
func (c *shortcut) express(plan tiles.Plan, name string, bands int, kept []int, found *outcome) {
	r, order := found.rank, make([]int, len(kept))
	for place, i := range found.rows {
		order[place] = kept[i]
	}
	A := c.A.SelectRows(completed(order, c.m))
	U, dropped := A.View(0, 0, r, r), rowRange(A, len(kept), c.m)
	for b := range bands {
		band := bandOf(dropped, b, bands)
		step := lightStepOn(band, name)
		step.Reads = append(step.Reads, U)
		plan.Then(step, func(plan tiles.Plan) {
			plan.PermuteColumns(band, found.cols[:r])
			plan.SolveRight(columnRange(band, 0, r), U.Upper())
			rest := columnRange(band, r, c.n)
			plan.Then(lightStepOn(rest, name), func(tiles.Plan) { rest.Clear() })
		})
	}
	*c.out = outcome{completed(order[:r:r], c.m), found.cols, r}
}
