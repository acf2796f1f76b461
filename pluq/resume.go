package pluq

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// Where the pivots leave the diagonal, the walk hands what is left after x of them
// back to the recursion. There, each call that is under way is the first quadrant
// of the one around it.

// leave goes on from the call that ends at c. The widest first quadrant takes longest,
// with nothing to do beside it, so the rest of the matrix gets a head start on it.
func (w walk) leave(plan tiles.Plan, x int, c corner, around []corner, found *outcome) {
	if len(around) < 2 {
		w.finish(plan, x, w.resume(plan, x, c, around, found))
		return
	}
	found = w.resume(plan, x, c, around[2:], found)
	if len(around) > 2 {
		c = around[2]
	}
	plan.Then(stepOn(w.A, "after A1", nil), func(plan tiles.Plan) {
		x, c, around, found := x, c, around[:2], found
		// Fewer pivots would not repay a pass over the matrix.
		if found.rank >= w.cutoff && x+found.rank < around[1].end() {
			x, c, around, found = x+found.rank, around[1], around[:1], w.headStart(plan, x, c, around[1], found)
		}
		w.finish(plan, x, w.resume(plan, x, c, around, found))
	})
}

// resume plans the calls around the one that ends at c, and returns the outcome of the outermost.
func (w walk) resume(plan tiles.Plan, x int, c corner, around []corner, found *outcome) *outcome {
	for _, outer := range slices.Backward(around) {
		v := w.levelAt(x, c, outer, found)
		plan.Then(stepOn(v.A, "after A1", nil), v.sideQuadrants)
		c, found = outer, v.out
	}
	return found
}

// levelAt returns the call from x to outer, whose first quadrant ends at c and is done.
func (w walk) levelAt(x int, c, outer corner, a1 *outcome) *level {
	return &level{
		elimination: w.elimination, A: w.block(x, outer.bottom, x, outer.right), a1: a1, out: new(outcome),
		m: outer.bottom - x, n: outer.right - x, k: c.bottom - x, l: c.right - x,
	}
}

// headStart takes the pivots [x, y) of the call at c out of the whole matrix, and not
// only out of the call around it. That goes on without them, beside the products
// marked *, and its outcome is returned.
//
//	 x      y
//	  L\U  V1 │ D │ *
//	y  M1  0  │ F │ *
//	  ────────c───┤
//	   E   G  │ H │ *
//	  ────────┴───outer
//	   *   *    *   *
func (w walk) headStart(plan tiles.Plan, x int, c, outer corner, found *outcome) *outcome {
	m, n, y, k, l := w.m, w.n, x+found.rank, c.bottom, c.right
	w.permuteRows(identity(m).after(x, found.rows))
	w.note(x, found)
	LU, V1, D := w.block(x, y, x, y), w.block(x, y, y, l), w.block(x, y, l, outer.right)
	M1, E := w.block(y, k, x, y), w.block(k, outer.bottom, x, y)
	solve := func(plan tiles.Plan, top, bottom, left, right int) {
		plan.Named("A3").PermuteColumns(w.block(top, bottom, x, l), found.cols)
		plan.Named("D").SolveLeft(LU.UnitLower(), w.block(x, y, left, right))
		plan.Named("E").SolveRight(w.block(top, bottom, x, y), LU.Upper())
	}
	solve(plan, k, outer.bottom, l, outer.right)
	v := w.levelAt(y, c, outer, new(rankZero(k-y, l-y)))
	v.decomposeSides(plan, M1, V1, D, E)

	rest := plan.Background()
	rest.PermuteColumns(w.block(0, x, x, l), found.cols)
	solve(rest, outer.bottom, m, outer.right, n)
	w.eliminate(rest, y, outer.bottom, outer.right, n, x, y)
	w.eliminate(rest, outer.bottom, m, y, n, x, y)
	return v.out
}

// finish ends the level, given the outcome of all that follows x pivots.
func (w walk) finish(plan tiles.Plan, x int, found *outcome) {
	plan.Then(lightStepOn(w.A, "after R"), func(plan tiles.Plan) {
		plan.PermuteColumns(w.block(0, x, x, w.n), found.cols)
		w.note(x, found)
	})
}
