package pluq

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/tiles"
)

// EchelonForm is a kind of echelon form. The reduced forms are unique. The
// plain ones cost no arithmetic, and depend on the order and the cut-off.
type EchelonForm int

const (
	// RowEchelon has r nonzero rows, which start in the columns of the column
	// rank profile, and then zero rows.
	RowEchelon EchelonForm = iota
	// ReducedRowEchelon also starts each row with a one that is alone in its column.
	ReducedRowEchelon
	// ColumnEchelon has r nonzero columns, which start in the rows of the row
	// rank profile, and then zero columns.
	ColumnEchelon
	// ReducedColumnEchelon also starts each column with a one that is alone in its row.
	ReducedColumnEchelon
)

type reduction bool

const (
	plain   reduction = false
	reduced reduction = true
)

func (form EchelonForm) parse() (ofRows bool, _ reduction, _ error) {
	if form < RowEchelon || form > ReducedColumnEchelon {
		return false, plain, fmt.Errorf("there is no echelon form %d", form)
	}
	return form <= ReducedRowEchelon, form == ReducedRowEchelon || form == ReducedColumnEchelon, nil
}

// Echelon returns the m×n echelon form of A: T·A for a row form and A·T for a
// column form, with the T of [Decomposition.EchelonTransform].
func (d *Decomposition) Echelon(ctx context.Context, form EchelonForm, options ...Option) (*tiles.Matrix, error) {
	ofRows, reduction, err := form.parse()
	if err != nil {
		return nil, err
	}
	w := start(ctx, options)
	var e *tiles.Matrix
	if ofRows {
		e = d.rowEchelon(w, d.Rows(), reduction)
	} else {
		e = d.columnEchelon(w, d.Cols(), reduction)
	}
	return e, w.err
}

// rowEchelon sorts the rows of [U₁ V]·Q or [I U₁⁻¹V]·Q, and adds zero rows up to the given height.
func (d *Decomposition) rowEchelon(w *work, height int, reduction reduction) *tiles.Matrix {
	return w.build(d.Field(), height, d.Cols(), func(e *tiles.Matrix) {
		u := e.SelectRows(d.byColumn().Inverse())
		if reduction == plain {
			d.writeU(w, u)
		} else {
			setUnitDiagonal(u)
			v := columnRange(u, d.rank, d.Cols())
			w.copy(v, d.v())
			w.solveLeft(d.u1(), v)
		}
		w.scatterColumns(u, d.cols)
	})
}

// columnEchelon sorts the columns of P·[L₁; M] or P·[I; M·L₁⁻¹], and adds zero columns up to the given width.
func (d *Decomposition) columnEchelon(w *work, width int, reduction reduction) *tiles.Matrix {
	return w.build(d.Field(), d.Rows(), width, func(c *tiles.Matrix) {
		l := columnRange(c, 0, d.rank).SelectRows(d.rows)
		if reduction == plain {
			d.writeL(w, l)
		} else {
			setUnitDiagonal(l)
			m := rowRange(l, d.rank, d.Rows())
			w.copy(m, d.m())
			w.solveRight(m, d.l1())
		}
		w.gatherColumns(l, d.byRow())
	})
}

// EchelonTransform returns the invertible T that takes A to the E of
// [Decomposition.Echelon]. For a row form T is m×m and T·A = E; for a column
// form T is n×n and A·T = E.
func (d *Decomposition) EchelonTransform(ctx context.Context, form EchelonForm, options ...Option) (*tiles.Matrix, error) {
	ofRows, reduction, err := form.parse()
	if err != nil {
		return nil, err
	}
	w := start(ctx, options)
	var t *tiles.Matrix
	if ofRows {
		t = d.rowTransform(w, reduction)
	} else {
		t = d.columnTransform(w, reduction)
	}
	return t, w.err
}

// rowTransform stacks the sorted rows of [L₁⁻¹ 0]·Pᵀ, or of [U₁⁻¹L₁⁻¹ 0]·Pᵀ, on the left null space.
func (d *Decomposition) rowTransform(w *work, reduction reduction) *tiles.Matrix {
	m, r := d.Rows(), d.rank
	return w.build(d.Field(), m, m, func(t *tiles.Matrix) {
		top := columnRange(t, 0, r).SelectRows(d.byColumn().Inverse())
		d.invertL1(w, top)
		if reduction == reduced {
			w.solveLeft(d.u1(), top)
		}
		d.writeLeftKernel(w, rowRange(t, r, m))
		w.scatterColumns(t, d.rows)
	})
}

// columnTransform puts the sorted columns of Qᵀ·[U₁⁻¹; 0], or of Qᵀ·[U₁⁻¹L₁⁻¹; 0], before the null space.
func (d *Decomposition) columnTransform(w *work, reduction reduction) *tiles.Matrix {
	n, r := d.Cols(), d.rank
	return w.build(d.Field(), n, n, func(t *tiles.Matrix) {
		t = t.SelectRows(d.cols)
		left := t.View(0, 0, r, r)
		d.invertU1(w, left)
		if reduction == reduced {
			w.solveRight(left, d.l1())
		}
		w.gatherColumns(left, d.byRow())
		d.writeKernel(w, columnRange(t, r, n))
	})
}
