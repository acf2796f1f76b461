package tiles

import (
	"iter"
	"math"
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
	return times(ceilDiv(ceilDiv(total, max(int(parts), 1)), multiple), multiple)
}

// These two hold for sides up to MaxSide, even in 32 bits.

func ceilDiv(x, y int) int { return int((int64(x) + int64(y) - 1) / int64(y)) }

func times(x, y int) int { return int(min(int64(x)*int64(y), MaxSide)) }
