package pluq

import (
	"context"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// StandardForm returns an order of the columns and the r×(n−r) matrix V such that
// the rows of [I V] span those of A with its columns in that order. The pivots'
// columns come first, and the others follow from left to right.
//
// It must run alone. V is the basis's own memory, and must not change while the basis is in use.
func (b *Basis) StandardForm(ctx context.Context, options ...Option) (columns Permutation, v *tiles.Matrix, err error) {
	w := start(ctx, options)
	switch len(b.layers) {
	case 0:
		v = w.build(b.field, 0, b.cols, func(*tiles.Matrix) {})
	case 1:
		v = b.layers[0].v
	default:
		if merged := w.merge(b.layers); w.err == nil {
			b.layers, v = []layer{merged}, merged.v
		}
	}
	if w.err != nil {
		return nil, nil, w.err
	}
	return b.columns.padded(b.cols), v, nil
}

// Minor returns the determinant of the r×r block of A on its two rank profiles. It is never zero.
func (b *Basis) Minor() uint64 {
	profile, places := b.ColumnProfile(), make(Permutation, b.Rank())
	for k, pivot := range b.Pivots() {
		places[k], _ = slices.BinarySearch(profile, pivot.Col)
	}
	if places.odd() {
		return b.field.Neg(b.product)
	}
	return b.product
}
