package pluq

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// Basis is the span of the rows given to it so far. Those rows, in their order,
// are an m×n matrix A of rank r, and its answers are the ones that a
// [Decomposition] of A gives. It holds at most r·n − r²/2 entries, whatever m is.
//
// A call that fails leaves the basis as it was. [Basis.Add], [Basis.AddRow] and
// [Basis.StandardForm] must run alone; the other methods may run at the same time.
type Basis struct {
	field      tiles.Field
	rows, cols int

	layers  []layer
	pivots  []Pivot     // in the order of the layers' rows
	columns columnOrder // of A: those of the pivots, and then the others from left to right
	product uint64      // of the pivots' values
	idle    int         // dependent rows since the layers were last one
}

// NewBasis returns the basis of no rows of the given length.
func NewBasis(field tiles.Field, cols int) (*Basis, error) {
	if _, err := tiles.MatrixBytes(field, 0, cols); err != nil {
		return nil, err
	}
	return &Basis{field: field, cols: cols, product: 1}, nil
}

// Add appends a slab of rows to A. It returns, in increasing order, the indices
// in the slab of those that are independent of all the rows before them.
//
// It works in the slab's memory and keeps none of it: the entries of rows are
// unspecified afterwards. Slabs of a thousand rows, or four thousand at p = 2,
// go as fast as [Decompose].
func (b *Basis) Add(ctx context.Context, rows *tiles.Matrix, options ...Option) (independent []int, err error) {
	w := b.startOn(ctx, rows, options)
	if w.err != nil {
		return nil, w.err
	}
	if b.Rank() < b.cols {
		b.tidy(w)
		if rest := w.reduce(rows, b.layers); w.err == nil && !rest.IsZero() {
			independent = b.extend(w, rest)
		}
	}
	if w.err != nil {
		return nil, w.err
	}
	b.rows += rows.Rows()
	b.idle += rows.Rows() - len(independent)
	return independent, nil
}

// AddRow appends one row, taken mod p, to A, and reports whether it is
// independent of those before it. It does not change the row.
func (b *Basis) AddRow(ctx context.Context, row []uint64, options ...Option) (independent bool, err error) {
	slab, err := tiles.FromRows(b.field, [][]uint64{row})
	if err != nil {
		return false, err
	}
	added, err := b.Add(ctx, slab, options...)
	return len(added) > 0, err
}

// Contains reports whether a row, taken mod p, is a combination of the rows of A.
// [Basis.Reduce] tells that of many rows much sooner.
func (b *Basis) Contains(ctx context.Context, row []uint64, options ...Option) (bool, error) {
	slab, err := tiles.FromRows(b.field, [][]uint64{row})
	if err != nil {
		return false, err
	}
	rest, err := b.Reduce(ctx, slab, options...)
	return err == nil && rest.IsZero(), err
}

// Reduce subtracts from each row the combination of the rows of A that makes it
// zero in the columns of the pivots. It returns the other n−r columns, from left
// to right: a row is zero there exactly if it lies in the span.
//
// It works in place. The result is a view of rows, whose other entries are unspecified.
func (b *Basis) Reduce(ctx context.Context, rows *tiles.Matrix, options ...Option) (*tiles.Matrix, error) {
	w := b.startOn(ctx, rows, options)
	if rest := w.reduce(rows, b.layers); w.err == nil {
		return rest, nil
	}
	return nil, w.err
}

func (b *Basis) startOn(ctx context.Context, rows *tiles.Matrix, options []Option) *work {
	w := start(ctx, options)
	switch {
	case rows == nil:
		w.err = errors.New("there is no matrix of rows")
	case rows.Field() != b.field:
		w.err = fmt.Errorf("the basis is over %v and the rows over %v", b.field, rows.Field())
	case rows.Cols() != b.cols:
		w.err = shapeErrorf("the basis has %d columns and the rows have %d", b.cols, rows.Cols())
	}
	return w
}

// tidy merges the last layers where that pays, and where there is room for their copy.
func (b *Basis) tidy(w *work) {
	const leastIdle = 256 // rows that repay the copying
	free := b.cols - b.Rank()
	first := shallowTail(b.layers)
	// Merging them all costs what it saves on n−r rows. If that many came, more will.
	if b.idle >= max(free, leastIdle) {
		first, b.idle = 0, 0
	}
	tail := b.layers[first:]
	if len(tail) < 2 || b.Bytes()+layerBytes(b.field, heightOf(tail), free) > w.memory {
		return
	}
	if merged := w.merge(tail); w.err == nil {
		b.layers = slices.Replace(b.layers, first, len(b.layers), merged)
	}
}

// Bytes returns the memory that the rows of the basis take.
func (b *Basis) Bytes() (total uint64) {
	for _, l := range b.layers {
		total += layerBytes(b.field, l.v.Rows(), l.v.Cols())
	}
	return total
}
