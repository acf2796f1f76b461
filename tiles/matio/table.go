package matio

import (
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/tiles"
)

// A table builds a matrix from rows, when no header gives its shape. If the
// rows could be counted beforehand, all but the first go straight into the
// matrix. Otherwise they wait in a stash.
type table struct {
	*reading
	expected func(cols int) (rows int) // nil, or 0, if unknown

	shape      // of the finished rows
	length int // of the current row
	stash  stash
	filler *rowFiller // once the matrix exists
}

var errChanged = errors.New("the file changed while it was read")

// add extends the current row.
func (t *table) add(values []uint64) error {
	if len(values) > tiles.MaxSide-t.length {
		return fmt.Errorf("found a row of over %d entries, which is the limit", tiles.MaxSide)
	}
	t.length += len(values)
	switch {
	case t.rows > 0 && t.length > t.cols: // only counted, for endRow's message
	case t.filler == nil:
		return t.keep(values)
	case t.rows == t.filler.a.Rows():
		return errChanged
	default:
		t.filler.put(values)
	}
	return nil
}

func (t *table) keep(values []uint64) error {
	for values = t.stash.add(values); len(values) > 0; values = t.stash.add(values) {
		if err := t.afford(shape{t.rows + 1, max(t.cols, t.length)}, 0, t.stash.bytes); err != nil {
			return err
		}
		if err := t.stash.grow(t.field); err != nil {
			return err
		}
	}
	return nil
}

// endRow finishes the current row.
func (t *table) endRow() error {
	switch {
	case t.rows == tiles.MaxSide:
		return fmt.Errorf("found over %d rows, which is the limit", tiles.MaxSide)
	case t.rows > 0 && t.length != t.cols:
		return fmt.Errorf("found a row of %s, expected %d as in the first row", plural(t.length, "entry", "entries"), t.cols)
	}
	t.rows, t.cols, t.length = t.rows+1, t.length, 0
	if t.rows == 1 && t.expected != nil {
		if rows := t.expected(t.cols); rows > 0 {
			return t.place(rows)
		}
	}
	return nil
}

// place moves the stash into a new matrix.
func (t *table) place(rows int) error {
	a, err := t.allocate(shape{rows, t.cols}, t.stash.bytes)
	if err != nil {
		return err
	}
	t.filler = &rowFiller{a: a}
	return t.stash.pour(t.ctx, t.filler.put)
}

func (t *table) finish() (*tiles.Matrix, error) {
	if t.filler == nil {
		if err := t.place(t.rows); err != nil {
			return nil, err
		}
	}
	if t.rows != t.filler.a.Rows() {
		return nil, errChanged
	}
	return t.filler.a, nil
}
