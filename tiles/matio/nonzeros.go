package matio

import (
	"errors"
	"io"
	"iter"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
)

// A Position is a row and a column, counted from 0.
type Position struct{ Row, Col int }

// Nonzeros is a matrix to be written, however it is held.
type Nonzeros[V Value] struct {
	Field      tiles.Field // of uint64 values; a Number has none
	Rows, Cols int

	// All yields each position at most once, in row order. Zeros are passed over.
	// It is ranged over several times.
	All iter.Seq2[Position, V]
}

// WriteNonzerosFile is [WriteFile] for a matrix that is not held densely.
func WriteNonzerosFile[V Value](path string, a Nonzeros[V], format Format, options ...Option) error {
	return writeFile(path, format, func(w io.Writer, format Format) error { return WriteNonzeros(w, a, format, options...) })
}

// WriteNonzeros writes the bytes that [Write] would, with no dense copy. Numbers
// are written in lowest terms. A format that cannot hold them is refused before
// anything is written.
func WriteNonzeros[V Value](w io.Writer, a Nonzeros[V], format Format, options ...Option) error {
	if !format.Writable() {
		return notWritable(format)
	}
	var field tiles.Field
	var entries iter.Seq[emit.Entry]
	switch all := any(a.All).(type) {
	case iter.Seq2[Position, Number]:
		entries = numbers(all)
	case iter.Seq2[Position, uint64]:
		if field = a.Field; field == (tiles.Field{}) {
			return errors.New("a matrix of residues needs a field")
		}
		entries = residues(field, all)
	}
	m, err := emit.Listed(field, a.Rows, a.Cols, entries, true, newSettings(options).writing())
	if err != nil {
		return err
	}
	return codecs[format].write(w, m)
}

func residues(field tiles.Field, all iter.Seq2[Position, uint64]) iter.Seq[emit.Entry] {
	return func(yield func(emit.Entry) bool) {
		for at, value := range all {
			if value = field.Reduce(value); value != 0 && !yield(emit.Entry{Row: at.Row, Col: at.Col, Word: value}) {
				return
			}
		}
	}
}

func numbers(all iter.Seq2[Position, Number]) iter.Seq[emit.Entry] {
	return func(yield func(emit.Entry) bool) {
		for at, x := range all {
			if x = x.shortest(); x != (Number{}) && !yield(emit.Entry{Row: at.Row, Col: at.Col, Word: uint64(x.Int), Rat: x.Rat}) {
				return
			}
		}
	}
}
