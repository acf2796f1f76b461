package pluq

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// While the recursion is inside A1, nothing outside it can start, so many workers
// starve. But most matrices have their pivots along the diagonal. As long as that
// holds, the calls that the recursion will make are known beforehand, and the
// products of all the levels above a call can be done beside it.
//
// The calls are the recursion's own, on the same entries, so the factors are the
// same. Where a call's pivots leave the diagonal, the levels above it go on from
// there, and no work is lost.

// walk makes the calls below a level in turn. The one on X finds the pivots [x, y).
// X, D and E are its hook, and that of the next call lies in H.
//
//	     x   y
//	 L\U │ V │ U
//	─────┼───┼─── x
//	  L  │ X │ D
//	─────┼───┼─── y
//	  L  │ E │ H
type walk struct{ *level }

// corner is where a block ends that starts on the diagonal.
type corner struct{ bottom, right int }

// end is where the diagonal leaves the block.
func (c corner) end() int { return min(c.bottom, c.right) }

// suitsWalk leaves out two workers, which the look-ahead keeps busy.
func (v *level) suitsWalk(plan tiles.Plan) bool {
	return plan.Workers() > 2 && starves(plan, v.A) && !v.nearCutoff(min(v.m, v.n)/2)
}

func (v *level) walkDiagonal(plan tiles.Plan) {
	*v.out = rankZero(v.m, v.n)
	walk{v}.call(plan, 0, 0)
}

// callsAt returns the calls that are under way when x pivots have been found: the
// one that starts there, and those around it from the level's own inwards. A wide
// call makes good tiles. Near the ends it is narrow, since little can be done beside it.
func (w walk) callsAt(x int) (c corner, around []corner) {
	start, c := 0, corner{w.m, w.n}
	widest := min(x, (c.end()-x)/2)
	widest += widest / 8 // halves are not quite even
	for start < x || c.end()-x > widest && !w.nearCutoff(c.end()-x) {
		k, l := w.split(c.bottom-start, c.right-start)
		switch k, l = start+k, start+l; {
		case x < min(k, l): // A1
			around, c = append(around, c), corner{k, l}
		case x < k: // F
			around, start, c = append(around, c), l, corner{k, c.right}
		case x < l: // G
			around, start, c = append(around, c), k, corner{c.bottom, l}
		default: // R
			start = max(k, l)
		}
	}
	return c, around
}

// eliminate updates the rows [top, bottom) and the columns [left, right) with the pivots [from, to).
func (w walk) eliminate(plan tiles.Plan, top, bottom, left, right, from, to int) {
	plan.Named("H").MulSub(w.block(top, bottom, left, right), w.block(top, bottom, from, to), w.block(from, to, left, right))
}

// call decomposes X, whose hook still lacks the pivots [missed, x). Meanwhile the
// next hook, which ends at z, gets all those that are known.
func (w walk) call(plan tiles.Plan, missed, x int) {
	c, around := w.callsAt(x)
	m, n, y, z := w.m, w.n, c.end(), c.end()
	if y < min(m, n) {
		next, _ := w.callsAt(y)
		z = next.end()
	}
	w.eliminate(plan, x, c.bottom, x, c.right, missed, x)
	found := w.pluq(plan, "PLUQ(A1)", w.block(x, c.bottom, x, c.right))
	w.eliminate(plan.Background(), x, y, c.right, n, missed, x)
	w.eliminate(plan.Background(), c.bottom, m, x, y, missed, x)
	w.eliminate(plan.Background(), y, m, y, z, 0, x)
	w.eliminate(plan.Background(), y, z, z, n, 0, x)

	w.solve(plan, x, c, found)
	plan.Then(stepOn(w.A, "after A1", nil), func(plan tiles.Plan) {
		if !found.isDiagonal() {
			w.eliminate(plan, z, m, z, n, 0, x)
			w.leave(plan, x, c, around, found)
		} else if w.note(x, found); y < z {
			w.call(plan, x, y)
		}
	})
}

// solve finishes the hook of the call at x, if that has kept to the diagonal.
func (w walk) solve(plan tiles.Plan, x int, c corner, found *outcome) {
	y := c.end()
	hook := func() (X, D, E, V *tiles.Matrix) {
		return w.block(x, c.bottom, x, c.right), w.block(x, y, c.right, w.n), w.block(c.bottom, w.m, x, y), w.block(0, x, x, y)
	}
	X, D, E, V := hook()
	r := float64(y - x)
	plan.Then(tiles.Step{
		Name: "after A1", Kind: "trsm", Reads: []*tiles.Matrix{X}, Writes: []*tiles.Matrix{D, E, V},
		MultiplyAdds: r * r / 2 * (float64(D.Cols()) + float64(E.Rows())), Passes: 1,
	}, func(plan tiles.Plan) {
		if !found.isDiagonal() {
			return
		}
		w.permuteRows(identity(w.m).after(x, found.rows))
		X, D, E, V := hook()
		LU, Q := X.View(0, 0, y-x, y-x), found.cols[:y-x]
		plan.Named("A3").PermuteColumns(E, Q)
		plan.Named("D").SolveLeft(LU.UnitLower(), D)
		plan.Named("E").SolveRight(E, LU.Upper())
		plan.PermuteColumns(V, Q)
	})
}

// isDiagonal reports whether the pivots fill the largest leading square of the block.
func (o *outcome) isDiagonal() bool {
	r := o.rank
	leading := func(p Permutation) bool { return len(p) == r || p[r] == r } // the rest are in order
	return r == min(len(o.rows), len(o.cols)) && leading(o.rows) && leading(o.cols)
}

// note adds to the level's outcome that of a block which starts at x.
func (w walk) note(x int, found *outcome) {
	rows, cols := w.out.rows[x:], w.out.cols[x:]
	copy(rows, slices.Clone(found.rows).after(0, rows))
	copy(cols, slices.Clone(found.cols).after(0, cols))
	w.out.rank = x + found.rank
}
