package pivotplot

import "iter"

// An axis maps a matrix's rows, or its columns, to cells and pixels.
type axis struct {
	length, cells, pixels int
}

// newAxis keeps the proportion to the matrix's longest side, unless that
// would leave too little to see.
func newAxis(length, longest int) axis {
	scale := min(maxCell, maxSide/float64(longest))
	pixels := max(int(float64(length)*scale), minSide)
	return axis{length, max(1, min(length, pixels/minCell)), pixels}
}

func (a axis) cell(index int) int { return int(int64(index) * int64(a.cells) / int64(a.length)) }

func (a axis) perCell() int { return (a.length-1)/a.cells + 1 }

// ticks yields round labels, at least spacing pixels apart, and their positions.
func (a axis) ticks(origin int64, spacing float64) iter.Seq2[int64, float64] {
	return func(yield func(int64, float64) bool) {
		scale := float64(a.pixels) / float64(max(a.length, 1))
		step := roundStep(spacing / scale)
		for label := int64(0); label < int64(a.length)+origin; label += step {
			if label < origin && step == 1 {
				continue
			}
			shown := max(label, origin)
			if shown-origin < int64(a.length) && !yield(shown, (float64(shown-origin)+0.5)*scale) {
				return
			}
		}
	}
}

// roundStep returns the first of 1, 2, 5, 10, 20, 50, … that reaches least.
func roundStep(least float64) int64 {
	for power := int64(1); ; power *= 10 {
		for _, step := range []int64{power, 2 * power, 5 * power} {
			if float64(step) >= least {
				return step
			}
		}
	}
}
