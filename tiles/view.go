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
	return a.with(view)
}

func (a *Matrix) with(b block.Block) *Matrix { return &Matrix{a.field, a.storage, b} }

// overlaps reports whether a and b share an entry.
func (a *Matrix) overlaps(b *Matrix) bool {
	x, y := a.block, b.block
	if x.Base != y.Base || x.Empty() || y.Empty() || x.Col >= y.Col+y.Cols || y.Col >= x.Col+x.Cols {
		return false
	}
	rows := slices.Sorted(slices.Values(x.Rows))
	return slices.ContainsFunc(y.Rows, func(row int32) bool {
		_, found := slices.BinarySearch(rows, row)
		return found
	})
}

// checkOutput returns why a cannot be computed in place from the inputs, if so.
func (a *Matrix) checkOutput(inputs ...*Matrix) error {
	rows := a.block.Rows
	if !slices.IsSorted(rows) {
		rows = slices.Sorted(slices.Values(rows))
	}
	for i := 1; i < len(rows); i++ {
		if rows[i] == rows[i-1] {
			return fmt.Errorf("the %s output is a view that names a row twice", a.shape())
		}
	}
	for _, input := range inputs {
		if input.field != a.field {
			return fmt.Errorf("one matrix is over %v and another over %v", input.field, a.field)
		}
		if a.overlaps(input) {
			return fmt.Errorf("the %s output shares entries with a %s input: clone the input", a.shape(), input.shape())
		}
	}
	return nil
}
