package words

import (
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/tally"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// Counting returns an arithmetic like ar that adds its reductions to r. One that
// is not of this package does none, and is returned as it is.
func Counting(ar block.Arithmetic, r *tally.Reductions) block.Arithmetic {
	own, ok := ar.(interface {
		counting(*atomic.Int64) block.Arithmetic
	})
	if !ok {
		return ar
	}
	return counters{own.counting(&r.Products), own.counting(&r.Diagonals), own.counting(&r.Inversions), own.counting(&r.BaseCases)}
}

func (ar *arithmetic[T]) counting(count *atomic.Int64) block.Arithmetic {
	counting := *ar
	counting.kernel, counting.kernelOnly = ar.kernel.Counting(count), true
	if ar.deep != nil {
		counting.deep = ar.deep.counting(count).(*arithmetic[T])
	}
	return &counting
}

// counters gives each sort of operation the kernel that has its count.
type counters struct {
	block.Arithmetic                 // for products
	diagonals, inversions, baseCases block.Arithmetic
}

func (k counters) MulAdd(s *block.Scratch, c, a, b block.Block, sign block.Sign) {
	isC := func(x block.Block) bool { return x.RowStart(0) == c.RowStart(0) && x.Col == c.Col }
	if isC(a) || isC(b) {
		k.diagonals.MulAdd(s, c, a, b, sign)
	} else {
		k.Arithmetic.MulAdd(s, c, a, b, sign)
	}
}

func (k counters) Invert(s *block.Scratch, dst, t block.Block, part block.Triangle) {
	k.inversions.Invert(s, dst, t, part)
}

func (k counters) Panel(s *block.Scratch, b block.Block, maxRank int) block.Panel {
	return k.baseCases.Panel(s, b, maxRank)
}
