package tiles

import (
	"context"
	"fmt"
)

// PermuteColumns moves column order[j] of a to place j, for every column j.
// Rows need no moving: see [Matrix.SelectRows].
func PermuteColumns(ctx context.Context, a *Matrix, order []int, options ...Option) error {
	if len(order) != a.Cols() {
		return fmt.Errorf("an order of %d columns does not fit a %s matrix", len(order), a.shape())
	}
	step := Step{Name: "permute", Kind: "permute", Work: volume(a.Rows(), a.Cols(), 1), Writes: []*Matrix{a}}
	return Run(ctx, step, func(p Plan) { p.PermuteColumns(a, order) }, options...)
}

// PermuteColumns plans the move of column order[j] to place j. The order may
// leave out columns that are zero, which then end last and cost nothing.
func (p Plan) PermuteColumns(a *Matrix, order []int) {
	err := a.checkOutput(p.field)
	if !distinct(order, a.Cols()) {
		err = fmt.Errorf("the order repeats a column, or names one that a %s matrix lacks", a.shape())
	}
	if !p.accept(err) || a.block.Empty() || len(order) == 0 {
		return
	}
	gather := p.arithmetic.Gather(narrow(order))
	if gather.Span() == 0 {
		return
	}
	p.begin("permute", p.passDuration(a.Rows(), gather.Span())).
		pass("permute", a.block, func(p Plan, r rect) { gather.Apply(&p.worker.scratch, r.of(a.block)) })
}

func narrow(indices []int) []int32 {
	narrowed := make([]int32, len(indices))
	for i, index := range indices {
		narrowed[i] = int32(index)
	}
	return narrowed
}
