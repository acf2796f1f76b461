package tiles

import (
	"fmt"
	"slices"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// View returns the rows×cols block whose first entry is (i, j). It shares its
// entries with a.
func (a *Matrix) View(i, j, rows, cols int) *Matrix {
	a.mustContain(i, j, rows, cols)
	return a.with(a.block.View(i, j, rows, cols))
}

// SelectRows returns the view whose row i is row order[i] of a. No entry moves.
// A view that names a row twice can be read, but is refused as an output.
func (a *Matrix) SelectRows(order []int) *Matrix {
	view := a.block
	view.Rows = make([]int32, len(order))
	for i, row := range order {
		view.Rows[i] = a.block.Rows[row]
	}
	view.Repeats = view.Repeats || !distinct(order, a.Rows())
	return a.with(view)
}

func (a *Matrix) with(b block.Block) *Matrix { return &Matrix{a.field, a.storage, b} }

// distinct reports whether the indices differ and lie in [0, limit).
func distinct(indices []int, limit int) bool {
	seen := make([]uint64, limit/64+1)
	word, held := 0, uint64(0) // seen[word] stays in a register, since indices come in runs
	for _, i := range indices {
		if i < 0 || i >= limit {
			return false
		}
		if i>>6 != word {
			seen[word] = held
			word, held = i>>6, seen[i>>6]
		}
		if held>>(i&63)&1 == 1 {
			return false
		}
		held |= 1 << (i & 63)
	}
	return true
}

// overlaps reports whether a and b share an entry.
func (a *Matrix) overlaps(b *Matrix) bool {
	if a.block.Empty() || b.block.Empty() || !regionOf(a.block).mayMeet(regionOf(b.block)) {
		return false
	}
	// A bit for each row between the first and the last is quicker than sorting them.
	first, last := slices.Min(a.block.Rows), slices.Max(a.block.Rows)
	held := make([]uint64, (last-first)/64+1)
	for _, row := range a.block.Rows {
		held[(row-first)/64] |= 1 << ((row - first) % 64)
	}
	return slices.ContainsFunc(b.block.Rows, func(row int32) bool {
		return first <= row && row <= last && held[(row-first)/64]>>((row-first)%64)&1 == 1
	})
}

// checkOutput returns why a cannot be computed in place from the inputs, if so.
func (a *Matrix) checkOutput(f Field, inputs ...*Matrix) error {
	if a.block.Repeats && len(slices.Compact(slices.Sorted(slices.Values(a.block.Rows)))) < a.Rows() {
		return fmt.Errorf("the %s output is a view that names a row twice", a.shape())
	}
	if a.field != f {
		return fmt.Errorf("one matrix is over %v and another over %v", a.field, f)
	}
	for _, input := range inputs {
		if input.field != f {
			return fmt.Errorf("one matrix is over %v and another over %v", input.field, f)
		}
		if a.overlaps(input) {
			return fmt.Errorf("the %s output shares entries with a %s input: clone the input", a.shape(), input.shape())
		}
	}
	return nil
}
