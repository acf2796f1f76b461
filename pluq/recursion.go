package pluq

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// This file is Algorithm 1 of the paper, with its letters. A level runs in four
// stages, because the sizes of the blocks depend on ranks found on the way.
//
// Rows are never moved: a permutation of rows makes a new view. Columns are,
// but only once something needs them in place.

// level is one call of the recursion, on an m×n block cut at row k and column l.
type level struct {
	*elimination
	A          *tiles.Matrix // with its rows in the order found so far
	m, n, k, l int

	a1, f, g, r *outcome // of the four recursive calls
	out         *outcome

	owed debt // what the look-ahead has yet to subtract from A4
}

// outcome says that, taken in these orders, a block's rows and columns equal
// L·U. With its rows in that order, the block itself then holds
//
//	L\U  V
//	M    0
type outcome struct {
	rows, cols Permutation
	rank       int
}

// pluq plans the decomposition of A, less the products in pending. The outcome
// is filled in by the time that later operations on A run.
func (e *elimination) pluq(plan tiles.Plan, name string, A *tiles.Matrix, pending ...update) *outcome {
	v := &level{elimination: e, A: A, m: A.Rows(), n: A.Cols(), out: new(outcome)}
	if v.m == 0 || v.n == 0 {
		*v.out = rankZero(v.m, v.n)
		return v.out
	}
	v.k, v.l = e.split(v.m, v.n)
	pending = slices.DeleteFunc(pending, update.isEmpty)
	if v.isBaseCase() || v.suitsShortcut() || !looksAhead(plan, A) {
		subtract(plan, A, pending)
		pending = nil
	}
	plan.Then(stepOn(A, name, pending), func(plan tiles.Plan) {
		switch {
		case e.ctx.Err() != nil:
			*v.out = rankZero(v.m, v.n)
		case len(pending) > 0:
			v.firstQuadrant(plan, pending)
		default:
			v.unlessZero(plan, name, v.start)
		}
	})
	return v.out
}

// start picks the way into a block that is up to date, and not zero.
func (v *level) start(plan tiles.Plan, name string) {
	switch {
	case v.isBaseCase():
		v.baseCase(plan.Named(name), v.A, v.out)
	case v.suitsShortcut():
		v.tryShortcut(plan, name)
	case v.suitsWalk(plan):
		v.walkDiagonal(plan)
	default:
		v.firstQuadrant(plan, nil)
	}
}

func (v *level) isBaseCase() bool { return v.k == v.m && v.l == v.n }

// block returns the rows [top, bottom) and the columns [left, right) of A.
func (v *level) block(top, bottom, left, right int) *tiles.Matrix {
	return v.A.View(top, left, bottom-top, right-left)
}

func (v *level) permuteRows(order Permutation) { v.A = withRowOrder(v.A, order) }

// withRowOrder keeps the view if it can. A plan takes a new one to share rows with
// every block of the old, which would order tasks that are independent.
func withRowOrder(a *tiles.Matrix, order Permutation) *tiles.Matrix {
	if slices.IsSorted(order) {
		return a
	}
	return a.SelectRows(order)
}

// firstQuadrant decomposes A1.
//
//	A1 │ A2
//	───┼───
//	A3 │ A4
func (v *level) firstQuadrant(plan tiles.Plan, pending []update) {
	m, n, k, l := v.m, v.n, v.k, v.l
	v.a1 = v.pluq(plan, "PLUQ(A1)", v.block(0, k, 0, l), within(pending, 0, k, 0, l)...)
	subtract(plan.Background(), v.block(0, k, l, n), within(pending, 0, k, l, n))
	subtract(plan.Background(), v.block(k, m, 0, l), within(pending, k, m, 0, l))
	v.owed = debt{v.block(k, m, l, n), within(pending, k, m, l, n)}
	plan.Then(stepOn(v.A, "after A1", v.owed.updates), v.sideQuadrants)
}

// sideQuadrants eliminates with the pivots of A1. F and G are then independent
// of each other and of H.
//
//	L1\U1  V1 │ D
//	M1     0  │ F
//	──────────┼──
//	E      G  │ H
func (v *level) sideQuadrants(plan tiles.Plan) {
	m, n, k, l, r1 := v.m, v.n, v.k, v.l, v.a1.rank
	v.permuteRows(identity(m).after(0, v.a1.rows))
	LU1, V1, D := v.block(0, r1, 0, r1), v.block(0, r1, r1, l), v.block(0, r1, l, n)
	M1, E := v.block(r1, k, 0, r1), v.block(k, m, 0, r1)

	plan.Named("A3").PermuteColumns(v.block(k, m, 0, l), v.a1.cols)
	plan.Named("D").SolveLeft(LU1.UnitLower(), D)
	plan.Named("E").SolveRight(E, LU1.Upper())
	v.decomposeSides(plan, M1, V1, D, E)
}

// decomposeSides is the rest of that stage.
func (v *level) decomposeSides(plan tiles.Plan, M1, V1, D, E *tiles.Matrix) {
	m, n, k, l, r1 := v.m, v.n, v.k, v.l, v.a1.rank
	F, G, H := v.block(r1, k, l, n), v.block(k, m, r1, l), v.block(k, m, l, n)
	v.f = v.pluq(plan, "PLUQ(F)", F, update{"F", M1, D})
	v.g = v.pluq(plan, "PLUQ(G)", G, update{"G", E, V1})

	v.owed.settle(plan, H)
	pending := []update{{"H", E, D}}
	if r1 < k || r1 < l { // or else F and G are empty, and H is R
		subtract(plan.Background(), H, pending)
		pending = nil
	}
	plan.Then(stepOn(v.A, "after F and G", pending), func(plan tiles.Plan) { v.lastQuadrant(plan, pending) })
}

// lastQuadrant eliminates with the pivots of F and G, and decomposes what is
// left. Solving for O last saves the paper's J, and with it a TRSM and a copy.
//
//	L1\U1  V1        │ D
//	M1     0         │ L2\U2  V2
//	M1     0         │ M2     0
//	─────────────────┼──────────
//	E      L3\U3  V3 │ I      O
//	E      M3     0  │ K      R
func (v *level) lastQuadrant(plan tiles.Plan, pending []update) {
	m, n, k, l, r1, r2, r3 := v.m, v.n, v.k, v.l, v.a1.rank, v.f.rank, v.g.rank
	v.permuteRows(identity(m).after(r1, v.f.rows).after(k, v.g.rows))
	U2, V2 := v.block(r1, r1+r2, l, l+r2).Upper(), v.block(r1, r1+r2, l+r2, n)
	L3, M3 := v.block(k, k+r3, r1, r1+r3).UnitLower(), v.block(k+r3, m, r1, r1+r3)
	I, O := v.block(k, k+r3, l, l+r2), v.block(k, k+r3, l+r2, n)
	K, R := v.block(k+r3, m, l, l+r2), v.block(k+r3, m, l+r2, n)

	plan.Named("H").PermuteColumns(v.block(k, m, l, n), v.f.cols)
	plan.Named("I, K").SolveRight(v.block(k, m, l, l+r2), U2)
	plan.Named("O").MulSub(O, I, V2)
	plan.Named("O").SolveLeft(L3, O)
	plan.Named("R").MulSub(R, K, V2)
	v.r = v.pluq(plan, "PLUQ(R)", R, append(pending, update{"R", M3, O})...)
	plan.Then(lightStepOn(v.A, "after R"), v.gatherPivots)
}

// gatherPivots brings the four groups of pivots together by the paper's S and
// T, which then grow, in place, into P and Q. On the way, each band of rows
// takes at once all the column permutations that it has missed.
func (v *level) gatherPivots(plan tiles.Plan) {
	m, n, k, l, r1, r2, r3, r4 := v.m, v.n, v.k, v.l, v.a1.rank, v.f.rank, v.g.rank, v.r.rank
	r := r1 + r2 + r3 + r4
	S := runs(0, r1+r2, k, k+r3+r4, r1+r2, k, k+r3+r4, m)
	T := runs(0, r1, l, l+r2, r1, r1+r3, l+r2, l+r2+r4, r1+r3, l, l+r2+r4, n)

	v.permuteRows(S.after(k+r3, v.r.rows))
	plan.PermuteColumns(v.block(r, m, 0, n), T[:r]) // the other columns are zero
	plan.PermuteColumns(v.block(r-r4, r, 0, n), T)
	plan.PermuteColumns(v.block(r1, r-r4, 0, n), T.after(l+r2, v.r.cols))
	plan.PermuteColumns(v.block(0, r1, 0, n), T.after(r1, v.g.cols).after(l, v.f.cols))

	*v.out = outcome{S.after(r1, v.f.rows).after(k, v.g.rows).after(0, v.a1.rows), T.after(0, v.a1.cols), r}
}
