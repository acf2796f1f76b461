// Package dense stores the entries that a parser finds in a tiles.Matrix.
package dense

import (
	"context"

	"github.com/pluqpar/pluqpar/tiles"
)

// A Put stores a run of entries from (i, j) on.
type Put func(i, j int, values []uint64) error

// An Afford refuses a matrix that does not fit beside extra bytes, and beside
// stashed ones that are given back while it fills.
type Afford func(rows, cols int, extra, stashed uint64) error

// ByRows stores runs along rows.
func ByRows(a *tiles.Matrix) Put {
	return func(i, j int, values []uint64) error {
		a.WriteRow(i, j, values)
		return nil
	}
}

// ByColumns stores every entry, in the order of the columns.
func ByColumns(a *tiles.Matrix) Put {
	filler := newColumnFiller(a)
	return func(_, _ int, values []uint64) error {
		filler.put(values)
		return nil
	}
}

// A Backlog holds every entry, in the order of the rows, until the shape is known.
type Backlog struct {
	Field  tiles.Field
	Afford Afford
	cols   int // so far
	stash  stash
}

// Put keeps a run of entries.
func (b *Backlog) Put(i, j int, values []uint64) error {
	b.cols = max(b.cols, j+len(values))
	for values = b.stash.add(values); len(values) > 0; values = b.stash.add(values) {
		if err := b.Afford(i+1, b.cols, 0, b.stash.bytes); err != nil {
			return err
		}
		if err := b.stash.grow(b.Field); err != nil {
			return err
		}
	}
	return nil
}

// Place returns a new matrix that starts with the entries kept.
func (b *Backlog) Place(ctx context.Context, rows, cols int) (*tiles.Matrix, error) {
	if err := b.Afford(rows, cols, 0, b.stash.bytes); err != nil {
		return nil, err
	}
	a, err := tiles.NewMatrix(b.Field, rows, cols)
	if err != nil {
		return nil, err
	}
	i, j := 0, 0
	return a, b.stash.pour(ctx, func(values []uint64) {
		for len(values) > 0 {
			n := min(len(values), cols-j)
			a.WriteRow(i, j, values[:n])
			if values, j = values[n:], j+n; j == cols {
				i, j = i+1, 0
			}
		}
	})
}
