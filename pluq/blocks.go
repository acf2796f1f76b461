package pluq

import "github.com/pluqpar/pluqpar/tiles"

// The answers are formulas in the blocks of
//
//	Pᵀ·A·Qᵀ = [L₁]·[U₁ V]
//	          [M ]
//
// where L₁ and U₁ are r×r. Each block is a view of the packed factor.

func (d *Decomposition) l1() tiles.Triangle { return d.packed.View(0, 0, d.rank, d.rank).UnitLower() }

func (d *Decomposition) u1() tiles.Triangle { return d.packed.View(0, 0, d.rank, d.rank).Upper() }

func (d *Decomposition) m() *tiles.Matrix { return d.packed.View(d.rank, 0, d.Rows()-d.rank, d.rank) }

func (d *Decomposition) v() *tiles.Matrix { return d.packed.View(0, d.rank, d.rank, d.Cols()-d.rank) }

// byRow lists the pivots from the top down, by their places on the diagonal.
func (d *Decomposition) byRow() Permutation { return sortingOrder(d.rows[:d.rank]) }

// byColumn lists the pivots from left to right.
func (d *Decomposition) byColumn() Permutation { return sortingOrder(d.cols[:d.rank]) }

func (d *Decomposition) buildL(w *work) *tiles.Matrix {
	return w.build(d.Field(), d.Rows(), d.rank, func(l *tiles.Matrix) { d.writeL(w, l) })
}

func (d *Decomposition) buildU(w *work) *tiles.Matrix {
	return w.build(d.Field(), d.rank, d.Cols(), func(u *tiles.Matrix) { d.writeU(w, u) })
}

// writeL writes L into a zero m×r matrix.
func (d *Decomposition) writeL(w *work, l *tiles.Matrix) {
	w.copyLower(l, d.packed)
	setUnitDiagonal(l)
}

// writeU writes U into a zero r×n matrix.
func (d *Decomposition) writeU(w *work, u *tiles.Matrix) { w.copyUpper(u, d.packed) }
