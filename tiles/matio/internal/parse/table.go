package parse

import (
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/tiles"
)

// A Table hands rows to the sink, checks that they have one length, and tells
// the sink each side as soon as it is known.
type Table struct {
	Shape      // of the finished rows
	Length int // of the current row

	// Expected gives the number of rows from the length of the first, or 0.
	Expected func(cols int) (rows int)

	r      *Reading
	told   Shape
	stated bool // the file gave the shape, and the caller checks it at the end
}

// ErrChanged reports a pass that does not find what an earlier one did.
var ErrChanged = errors.New("the file changed while it was read")

// Table starts a matrix of unknown shape.
func (r *Reading) Table() (*Table, error) {
	t := &Table{r: r}
	return t, t.tell(Shape{Unknown, Unknown})
}

// TableOf starts a matrix of a stated shape. Entries outside it are only counted.
func (r *Reading) TableOf(s Shape) (*Table, error) {
	t := &Table{r: r, stated: true}
	return t, t.tell(s)
}

func (t *Table) tell(s Shape) error {
	t.told = s
	return t.r.Describe(Header{Shape: s, Entries: Unknown})
}

// Add extends the current row.
func (t *Table) Add(values []uint64) error {
	if len(values) > tiles.MaxSide-t.Length {
		return fmt.Errorf("found a row of over %d entries, which is the limit", tiles.MaxSide)
	}
	j := t.Length
	t.Length += len(values)
	switch { // as an unsigned number, Unknown is beyond every side
	case len(values) == 0, uint(t.Length) > uint(t.told.Cols): // only counted, for the message to come
	case uint(t.Rows) < uint(t.told.Rows):
		return t.r.Sink.Put(t.Rows, j, values)
	case !t.stated:
		return ErrChanged
	}
	return nil
}

// EndRow finishes the current row.
func (t *Table) EndRow() error {
	switch {
	case t.Rows == tiles.MaxSide:
		return fmt.Errorf("found over %d rows, which is the limit", tiles.MaxSide)
	case t.Rows > 0 && t.Length != t.Cols:
		return fmt.Errorf("found a row of %s, expected %d as in the first row", Plural(t.Length, "entry", "entries"), t.Cols)
	}
	if t.Rows, t.Cols, t.Length = t.Rows+1, t.Length, 0; t.Rows > 1 || t.stated {
		return nil
	}
	if t.Expected != nil {
		if rows := t.Expected(t.Cols); rows > 0 {
			return t.tell(Shape{rows, t.Cols})
		}
	}
	return t.tell(Shape{Unknown, t.Cols})
}

// Finish ends the matrix.
func (t *Table) Finish() error {
	switch {
	case t.told.Rows == Unknown:
		return t.tell(t.Shape)
	case t.Shape != t.told:
		return ErrChanged
	}
	return nil
}
