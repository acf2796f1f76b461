package tiles

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// PermuteColumns moves column order[j] of a to place j, for every column j.
// Rows need no moving: see [Matrix.SelectRows].
func PermuteColumns(ctx context.Context, a *Matrix, order []int, options ...Option) error {
	if a == nil {
		return errNoMatrix
	}
	if len(order) != a.Cols() {
		return fmt.Errorf("an order of %d columns does not fit a %s matrix", len(order), a.shape())
	}
	step := Step{Name: "permute", Kind: "permute", MultiplyAdds: a.field.volume(a.Rows(), a.Cols(), 1), Writes: []*Matrix{a}}
	return Run(ctx, step, func(p Plan) { p.PermuteColumns(a, order) }, options...)
}

// PermuteColumns plans the move of column order[j] to place j. Columns that the
// order leaves out are lost, and cost nothing. The places after the order end as
// zero if those columns were, and are otherwise unspecified.
func (p Plan) PermuteColumns(a *Matrix, order []int) {
	err := a.checkOutput(p.field)
	if !distinct(order, a.Cols()) {
		err = fmt.Errorf("the order repeats a column, or names one that a %s matrix lacks", a.shape())
	}
	if !p.accept(err) || a.block.Empty() {
		return
	}
	span := 0 // of the columns that change
	for j, from := range order {
		if from != j {
			span = len(order) - j
			break
		}
	}
	if span == 0 {
		return
	}
	// Preparing takes as long as a few rows do, so it is a task too.
	narrowed, duration := narrow(order), p.passDuration(a.Rows(), span)
	p = p.begin("permute", duration)
	p.add(task{kind: "permute", duration: duration, writes: []block.Block{a.block}, expands: duration > 2*p.grain || p.tileSize > 0, body: func(p Plan) {
		gather := p.arithmetic.Gather(narrowed)
		p.pass("permute", a.block, duration, func(p Plan, r rect) { gather.Apply(&p.worker.scratch, r.of(a.block)) })
	}})
}

func narrow(indices []int) []int32 { return narrowInto(make([]int32, len(indices)), indices) }

func narrowInto(narrowed []int32, indices []int) []int32 {
	for i, index := range indices {
		narrowed[i] = int32(index)
	}
	return narrowed
}
