package pluq

import (
	"context"

	"github.com/pluqpar/pluqpar/tiles"
)

func (w *work) solveLeft(t tiles.Triangle, b *tiles.Matrix) {
	w.step(func(ctx context.Context) error { return tiles.SolveLeft(ctx, t, b, w.tiles...) })
}

func (w *work) solveRight(b *tiles.Matrix, t tiles.Triangle) {
	w.step(func(ctx context.Context) error { return tiles.SolveRight(ctx, b, t, w.tiles...) })
}

func (w *work) mulAdd(c, a, b *tiles.Matrix) {
	w.step(func(ctx context.Context) error { return tiles.MulAdd(ctx, c, a, b, w.tiles...) })
}

func (w *work) mulSub(c, a, b *tiles.Matrix) {
	w.step(func(ctx context.Context) error { return tiles.MulSub(ctx, c, a, b, w.tiles...) })
}

// gatherColumns moves column order[j] of x to place j.
func (w *work) gatherColumns(x *tiles.Matrix, order Permutation) {
	w.step(func(ctx context.Context) error { return tiles.PermuteColumns(ctx, x, order, w.tiles...) })
}

// scatterColumns moves column j of x to place order[j].
func (w *work) scatterColumns(x *tiles.Matrix, order Permutation) {
	w.gatherColumns(x, order.Inverse())
}
