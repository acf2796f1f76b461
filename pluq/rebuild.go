package pluq

import (
	"context"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// FromFactors returns the decomposition of A = P·L·U·Q with no elimination. It
// copies the factors. Unless they have the shapes that prove the rank and the
// pivots of their product, it returns a *[VerifyError].
func FromFactors(ctx context.Context, f *PLUQ, options ...Option) (*Decomposition, error) {
	w := start(ctx, options)
	if p := w.prove(f); p.err != nil {
		return nil, p.err
	}
	m, n, r := len(f.P), len(f.Q), f.L.Cols()
	d := &Decomposition{rows: f.P.Inverse(), cols: slices.Clone(f.Q), rank: r}
	d.packed = w.build(f.L.Field(), m, n, func(packed *tiles.Matrix) {
		w.copyLower(packed.View(0, 0, r, r), f.L)
		w.copyUpper(rowRange(packed, 0, r), f.U)

		// The rows and columns with no pivot may come in any order.
		w.copy(packed.View(r, 0, m-r, r), rowRange(f.L, r, m).SelectRows(sortingOrder(d.rows[r:])))
		w.gatherColumns(packed.View(0, r, r, n-r), sortingOrder(d.cols[r:]))
		slices.Sort(d.rows[r:])
		slices.Sort(d.cols[r:])
	})
	return unlessFailed(d, w.err)
}

// Product returns A = P·L·U·Q, the matrix that was decomposed. While it works
// it also holds copies of L and U.
func (d *Decomposition) Product(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	w := start(ctx, options)
	l := d.buildL(w)
	u := d.buildU(w)
	a := w.build(d.Field(), d.Rows(), d.Cols(), func(a *tiles.Matrix) {
		w.mulAdd(a.SelectRows(d.rows), l, u)
		w.scatterColumns(a, d.cols)
	})
	return a, w.err
}
