package matio

import (
	"io"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/formats"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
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
	entries := func(yield func(emit.Entry) bool) {
		for _, e := range s.Entries {
			if !yield(emit.Entry{Row: e.Row, Col: e.Col, Word: s.Field.Reduce(e.Value)}) {
				return
			}
		}
	}
	m, err := emit.Listed(s.Field, s.Rows, s.Cols, entries, false, newSettings(nil).writing())
	if err != nil {
		return err
	}
	return formats.WriteCoordinates(w, m)
}

// ReadSparse reads a file in Matrix Market coordinate form as a list of entries,
// in the file's order. The field and the errors are as for [Read].
func ReadSparse(input io.Reader, field tiles.Field, options ...Option) (Sparse, error) {
	s := newSettings(options)
	s.format = MTX
	list := lister{limit: budget{most: s.maxMemory}}
	if err := s.scan(input, number.Ring{Field: field}, &list, formats.ReadCoordinates); err != nil {
		return Sparse{}, err
	}
	return list.Sparse, nil
}

// A lister is the sink of ReadSparse.
type lister struct {
	Sparse
	limit budget
}

func (l *lister) Describe(h Header) error {
	l.Field, l.Rows, l.Cols = h.Field, h.Rows, h.Cols
	return nil
}

func (l *lister) Put(i, j int, values []uint64) error {
	for k, value := range values {
		if n := len(l.Entries); n == cap(l.Entries) { // append will hold the old list and the new
			size := 3 * uint64(n) * uint64(unsafe.Sizeof(Entry{}))
			if err := l.limit.afford(l.Rows, l.Cols, size, size); err != nil {
				return err
			}
		}
		l.Entries = append(l.Entries, Entry{i, j + k, l.Field.Reduce(value)})
	}
	return nil
}
