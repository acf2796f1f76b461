package tiles

import (
	"fmt"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// MaxTinySide returns the largest side of a matrix that [EliminateTiny] takes.
func (f Field) MaxTinySide() int {
	switch f.Bits() {
	case 1:
		return 64
	case 64:
		return 16
	}
	return 24
}

// EliminateTiny finds the ranks of many tiny matrices on the calling goroutine,
// several at a time in the lanes of a vector. Each row of batch holds one, rows×cols,
// row after row, and is only read. Unless determinants is nil, it gets theirs.
func EliminateTiny(batch *Matrix, rows, cols int, ranks []int, determinants []uint64, options ...Option) error {
	if batch == nil {
		return errNoMatrix
	}
	switch most := batch.field.MaxTinySide(); {
	case min(rows, cols) < 1 || max(rows, cols) > most:
		return fmt.Errorf("a tiny matrix over %v has sides from 1 to %d, not %d×%d", batch.field, most, rows, cols)
	case batch.Cols() != rows*cols:
		return fmt.Errorf("a row of a %s batch does not hold a %d×%d matrix", batch.shape(), rows, cols)
	case len(ranks) != batch.Rows() || determinants != nil && len(determinants) != batch.Rows():
		return fmt.Errorf("a batch of %d matrices needs as many places for its answers", batch.Rows())
	case determinants != nil && rows != cols:
		return fmt.Errorf("a %d×%d matrix has no determinant", rows, cols)
	}
	w := loneWorkers.Get().(*loneWorker)
	defer w.retire()
	arithmetic, err := w.apply(options).chooseKernel(batch.field)
	if err == nil && len(ranks) > 0 {
		arithmetic.EliminateTiny(&w.scratch, block.Batch{Block: batch.block, M: rows, N: cols, Ranks: ranks, Determinants: determinants})
	}
	return err
}
