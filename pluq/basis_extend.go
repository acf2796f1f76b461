package pluq

import (
	"context"
	"sort"

	"github.com/pluqpar/pluqpar/tiles"
)

// echelon is the independent rows of a slab, as [U₁ V].
type echelon struct {
	rows  []int // in the slab, of each pivot
	order columnOrder
	u1, v *tiles.Matrix
}

// extend makes a layer of the pivots of rest, which is a slab as the other
// layers leave it and is not zero. It returns their rows.
func (b *Basis) extend(w *work, rest *tiles.Matrix) []int {
	e := w.eliminateSlab(rest)
	if w.err != nil {
		return nil
	}
	if need := b.Bytes() + layerBytes(b.field, e.v.Rows(), e.v.Cols()); need > w.memory {
		w.err = &MemoryError{need, w.memory}
	}
	v := w.build(b.field, e.v.Rows(), e.v.Cols(), func(v *tiles.Matrix) {
		w.copy(v, e.v)
		if len(e.rows) > 1 || e.u1.At(0, 0) != 1 {
			w.solveLeft(e.u1.Upper(), v)
		}
	})
	if w.err != nil {
		return nil
	}
	first := b.Rank()
	b.layers, b.columns = append(b.layers, layer{e.order, v}), b.columns.follow(first, e.order)
	for k, row := range e.rows {
		b.pivots = append(b.pivots, Pivot{b.rows + row, b.columns.at(first + k)})
		b.product = b.field.Mul(b.product, e.u1.At(k, k))
	}
	return sorted(e.rows)
}

func (w *work) eliminateSlab(x *tiles.Matrix) (e echelon) {
	if x.Rows() == 1 {
		return eliminateRow(x)
	}
	const fewRows = 4 // for which halving the columns costs more than one pass along them
	s := settings{pool: w.pool, tiles: w.tiles, cutoff: w.cutoff}
	if x.Rows() <= fewRows {
		s.order = RowMajor
	}
	w.step(func(ctx context.Context) error {
		d, err := Decompose(ctx, x, func(to *settings) { *to = s })
		if err == nil {
			e = echelon{d.rows[:d.rank], trimmed(d.cols), d.packed.View(0, 0, d.rank, d.rank), d.v()}
		}
		return err
	})
	return e
}

// eliminateRow moves the first nonzero of a single row to the front. It touches nothing to the right of that.
func eliminateRow(x *tiles.Matrix) echelon {
	var order columnOrder
	if x.At(0, 0) == 0 {
		lead := sort.Search(x.Cols(), func(j int) bool { return !columnRange(x, 0, j+1).IsZero() })
		order = append(columnOrder{lead}, identity(lead)...)
		x.Set(0, 0, x.At(0, lead))
		x.Set(0, lead, 0)
	}
	return echelon{[]int{0}, order, columnRange(x, 0, 1), columnRange(x, 1, x.Cols())}
}
