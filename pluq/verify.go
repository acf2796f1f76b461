package pluq

import (
	"context"
	"math"
	"slices"

	"github.com/pluqpar/pluqpar/pluq/internal/check"
	"github.com/pluqpar/pluqpar/tiles"
)

// Verify returns nil if the factors multiply to a and have the shapes that
// their form promises, which prove the rank and the pivots. If they do not, it
// returns a *[VerifyError]. [Decompose] overwrites its matrix, so keep a clone
// to pass as a.
//
// The shapes are checked exactly, and the product on fresh random vectors: a
// refusal is always right, and nil is wrong with chance below 2⁻⁶⁴ in every
// field. The time is proportional to the entries of a and of the factors. No
// kernel of the elimination takes part.
func Verify(ctx context.Context, a *tiles.Matrix, factors Factors, options ...Option) error {
	p := start(ctx, options).prove(factors)
	if p.err != nil {
		return p.err
	}
	if p.rows != a.Rows() || p.cols != a.Cols() || p.field != a.Field() {
		p.failf("it is of a %d×%d matrix over %v, and this one is %d×%d over %v",
			p.rows, p.cols, p.field, a.Rows(), a.Cols(), a.Field())
		return p.err
	}
	var row int
	if row, p.err = check.Product(p.loop, a, p.factors...); row >= 0 {
		p.failf("the product of the factors differs from the matrix in row %d", row)
	}
	return p.err
}

func (w *work) prove(factors Factors) *proof {
	p := &proof{loop: w.loop, err: w.err}
	factors.prove(p)
	return p
}

func (d *Decomposition) prove(p *proof) {
	if !Permutation(d.rows).valid() {
		p.failf("P is not a permutation")
		return
	}
	p.permutation("P", d.P())
	L := p.dense("L", d.packed.View(0, 0, d.Rows(), d.rank), check.UnitLower)
	U := p.dense("U", d.packed.View(0, 0, d.rank, d.Cols()), check.Upper)
	p.permutation("Q", d.cols)
	p.diagonal(U, d.rank, nonzero)
	p.showsRows(d.P(), L)
	p.showsColumns(U, d.cols)
}

func (f *PLUQ) prove(p *proof) {
	p.permutation("P", f.P)
	L := p.dense("L", f.L, check.Whole)
	U := p.dense("U", f.U, check.Whole)
	p.permutation("Q", f.Q)
	p.lower(L, unit)
	p.upper(U, nonzero)
	p.showsRows(f.P, L)
	p.showsColumns(U, f.Q)
}

func (f *CUP) prove(p *proof) {
	C := p.dense("C", f.C, check.Whole)
	U := p.dense("U", f.U, check.Whole)
	p.permutation("P", f.P)
	p.columnEchelon(C, nonzero)
	p.upper(U, unit)
	p.showsColumns(U, f.P)
}

func (f *PLE) prove(p *proof) {
	p.permutation("P", f.P)
	L := p.dense("L", f.L, check.Whole)
	E := p.dense("E", f.E, check.Whole)
	p.lower(L, unit)
	p.rowEchelon(E)
	p.showsRows(f.P, L)
}

func (f *Bruhat) prove(p *proof) {
	C := p.dense("C", f.C, check.Whole)
	p.permutation("F", f.F)
	E := p.dense("E", f.E, check.Whole)
	p.columnEchelon(C, unit)
	p.rowEchelon(E)
}

func (f *LEU) prove(p *proof) {
	m, n := f.E.Rows, f.E.Cols
	L := p.dense("L", f.L, check.Whole)
	if err := f.E.checkPivots(); err != nil {
		p.failf("in E, %v", err)
	}
	if p.err == nil && (L.Rows() != m || f.U == nil || f.U.Cols() != n) {
		p.failf("E is %d×%d, so L must be %[1]d×%[1]d and U %[2]d×%[2]d", m, n)
	}
	if p.err != nil {
		return
	}
	// Away from the pivots no product would notice a change in L or U. These
	// keys put such a column of L after, and such a row of U before, all others.
	E := slices.Repeat(check.Ones{-1}, m)
	columnsOfL, rowsOfU := slices.Repeat([]int{math.MaxInt}, m), slices.Repeat([]int{math.MinInt}, n)
	for _, pivot := range f.E.Pivots {
		E[pivot.Row], columnsOfL[pivot.Row], rowsOfU[pivot.Col] = pivot.Col, 0, 0
	}
	p.add("E", E, m, n)
	U := p.dense("U", f.U, check.Whole)
	p.lower(L, unit)
	p.upper(U, nonzero)
	p.zeros(L, make([]int, m), columnsOfL, "a column with no pivot is not the identity's")
	p.zeros(U, rowsOfU, make([]int, n), "a row with no pivot is not the identity's")
	for j := 0; j < n && p.err == nil; j++ {
		if rowsOfU[j] != 0 {
			p.start(U, j, j, unit)
		}
	}
}
