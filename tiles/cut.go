package tiles

import (
	"iter"
	"math"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// pieces yields the start and the length of each piece of the given size.
func pieces(total, size int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for first := 0; first < total && yield(first, min(size, total-first)); {
			first += min(size, total-first)
		}
	}
}

// nearEven cuts total into equal parts of about the wanted size, and rounds that up to a multiple.
func nearEven(total int, wanted float64, multiple int) int {
	parts := math.Round(float64(total) / max(wanted, float64(multiple)))
	return times(block.CeilDiv(block.CeilDiv(total, max(int(parts), 1)), multiple), multiple)
}

// times stops at MaxSide, so that it cannot overflow in 32 bits.
func times(x, y int) int { return int(min(int64(x)*int64(y), MaxSide)) }
