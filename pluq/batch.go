package pluq

import (
	"context"
	"errors"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// Ranks returns the ranks of many rows×cols matrices, spread over the workers. Each
// row of batch holds one of them, row after row, and is only read. For tiny
// matrices it is several times as fast as a loop of [Decompose].
func Ranks(ctx context.Context, batch *tiles.Matrix, rows, cols int, options ...Option) ([]int, error) {
	b := batchJob{batch: batch, rows: rows, cols: cols}
	if err := b.run(ctx, false, options); err != nil {
		return nil, err
	}
	return b.ranks, nil
}

// Determinants is [Ranks] for n×n matrices, with their determinants.
func Determinants(ctx context.Context, batch *tiles.Matrix, n int, options ...Option) (determinants []uint64, ranks []int, err error) {
	b := batchJob{batch: batch, rows: n, cols: n}
	if err := b.run(ctx, true, options); err != nil {
		return nil, nil, err
	}
	return b.determinants, b.ranks, nil
}

type batchJob struct {
	settings
	batch      *tiles.Matrix
	rows, cols int

	ranks        []int
	determinants []uint64 // nil if they are not wanted
}

func (b *batchJob) run(ctx context.Context, determinants bool, options []Option) error {
	if b.batch == nil {
		return errors.New("there is no batch of matrices")
	}
	if b.rows < 0 || b.cols < 0 || max(b.rows, b.cols) > tiles.MaxSide || int64(b.rows)*int64(b.cols) != int64(b.batch.Cols()) {
		return shapeErrorf("a row of %d entries does not hold a %d×%d matrix", b.batch.Cols(), b.rows, b.cols)
	}
	if err := errors.Join(b.apply(options, nil), ctx.Err()); err != nil {
		return err
	}
	count := b.batch.Rows()
	if b.ranks = make([]int, count); determinants {
		b.determinants = make([]uint64, count)
	}
	if b.batch.Cols() == 0 {
		for k := range b.determinants {
			b.determinants[k] = 1
		}
		return nil
	}
	const taskEntries = 1 << 16 // some hundred microseconds of tiny matrices
	grain := max(1, taskEntries/b.batch.Cols())
	if count <= grain {
		return b.answer(ctx, 0, count)
	}
	share := func(ctx context.Context) error { return sched.For(ctx, count, grain, b.answer) }
	if b.pool != nil {
		return b.pool.Do(ctx, share)
	}
	return share(ctx)
}

// answer does the matrices [from, to).
func (b *batchJob) answer(ctx context.Context, from, to int) error {
	if max(b.rows, b.cols) <= b.batch.Field().MaxTinySide() {
		var determinants []uint64
		if b.determinants != nil {
			determinants = b.determinants[from:to]
		}
		return tiles.EliminateTiny(rowRange(b.batch, from, to), b.rows, b.cols, b.ranks[from:to], determinants, b.tiles...)
	}
	a, err := tiles.NewMatrix(b.batch.Field(), b.rows, b.cols)
	if err != nil {
		return err
	}
	options := []Option{WithOrder(b.order), WithCutoff(b.cutoff), WithTiles(b.tiles...)}
	for k := from; k < to; k++ {
		for i := range b.rows {
			a.View(i, 0, 1, b.cols).CopyFrom(b.batch.View(k, i*b.cols, 1, b.cols))
		}
		d, err := Decompose(ctx, a, options...)
		if err != nil {
			return err
		}
		if b.ranks[k] = d.rank; b.determinants != nil {
			b.determinants[k], _ = d.Determinant() // it is square
		}
	}
	return nil
}
