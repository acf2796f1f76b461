package matio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles"
)

// Sparse is a matrix given by a list of entries. It saves a permutation or a
// rank profile matrix without the memory that a [tiles.Matrix] would take.
type Sparse struct {
	Field      tiles.Field
	Rows, Cols int
	Entries    []Entry // entries at one position add up
}

// An Entry is a value at a position counted from 0.
type Entry struct {
	Row, Col int
	Value    uint64
}

// WriteSparse writes s in Matrix Market coordinate form, with its modulus.
func WriteSparse(w io.Writer, s Sparse) error {
	if _, err := tiles.MatrixBytes(s.Field, s.Rows, 0); err != nil {
		return err
	}
	if s.Cols < 0 || s.Cols > tiles.MaxSide {
		return fmt.Errorf("a matrix cannot have %d columns", s.Cols)
	}
	for _, e := range s.Entries {
		if e.Row < 0 || e.Row >= s.Rows || e.Col < 0 || e.Col >= s.Cols {
			return fmt.Errorf("the entry at (%d, %d) lies outside a %v matrix", e.Row, e.Col, shape{s.Rows, s.Cols})
		}
	}
	out := bufio.NewWriter(w) // Flush returns the first failure
	fmt.Fprintf(out, "%s%d %d %d\n", marketBanner("coordinate", s.Field), s.Rows, s.Cols, len(s.Entries))
	for _, e := range s.Entries {
		_, _ = out.Write(appendTriple(out.AvailableBuffer(), e.Row, e.Col, s.Field.Reduce(e.Value)))
	}
	return out.Flush()
}

// ReadSparse reads a file in Matrix Market coordinate form as a list of entries,
// in the file's order. The field and the errors are as for [Read].
func ReadSparse(input io.Reader, field tiles.Field, options ...Option) (Sparse, error) {
	return run(input, field, append([]Option{WithFormat(MTX)}, options...), (*reading).sparse)
}

func (r *reading) sparse() (Sparse, error) {
	h, err := r.identify()
	if err != nil {
		return Sparse{}, err
	}
	p, err := r.open(h, true)
	if err != nil {
		return Sparse{}, err
	}
	defer p.Close()
	m, err := p.marketHeader()
	if err != nil {
		return Sparse{}, err
	}
	if !m.coordinate {
		return Sparse{}, errorAt(h.bannerLine, `found "array" in the banner, expected coordinate`)
	}
	s := Sparse{Field: r.field, Rows: m.rows, Cols: m.cols}
	err = p.coordinates(m, func(i, j int, value uint64) error {
		if n := len(s.Entries); n == cap(s.Entries) { // append will hold the old list and the new
			if tooLarge, ok := errors.AsType[*MemoryError](r.afford(shape{}, 3*uint64(n)*uint64(unsafe.Sizeof(Entry{})), 0)); ok {
				tooLarge.Rows, tooLarge.Cols = m.rows, m.cols
				return tooLarge
			}
		}
		s.Entries = append(s.Entries, Entry{i, j, r.field.Reduce(value)})
		return nil
	})
	return s, err
}
