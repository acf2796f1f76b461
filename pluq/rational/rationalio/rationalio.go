// Package rationalio reads and writes the matrices of package rational, in the
// formats of package matio, and with its options and errors.
package rationalio

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/pluqpar/pluqpar/internal/rationalsink"
	"github.com/pluqpar/pluqpar/pluq/rational"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// ReadFile reads the matrix in the named file, as [Read] does.
func ReadFile(path string, options ...matio.Option) (*rational.Matrix, error) {
	file, err := os.Open(path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &matio.ReadError{Name: path, Err: failed.Err}
	}
	defer func() { _ = file.Close() }()
	return read(file, path, append([]matio.Option{matio.WithName(path)}, options...))
}

// Read reads a matrix from the rest of input. A decimal is the fraction that it
// spells, and an input that names a modulus is refused. A matrix that is large and
// mostly zeros is sparse. The error is a [*matio.ReadError], or that of the context.
func Read(input io.Reader, options ...matio.Option) (*rational.Matrix, error) {
	return read(input, "input", options)
}

func read(input io.Reader, name string, options []matio.Option) (*rational.Matrix, error) {
	s := new(rationalsink.Sink)
	s.Budget = &budget{header: &s.Header}
	if err := matio.ScanRational(input, s, options...); err != nil {
		return nil, err
	}
	if at := s.MergeRepeats(); at != nil {
		return nil, &matio.ReadError{Name: name, Err: s.Header.Repeated(at.Row, at.Col)}
	}
	held, err := s.Hold(context.Background(), s.LooksSparse())
	if err != nil {
		return nil, &matio.ReadError{Name: name, Err: err}
	}
	return held.Matrix, nil
}

// WriteFile writes a to the named file, all or nothing. [matio.Auto] takes the
// format from the path. A path that ends in .gz or .zst is compressed.
func WriteFile(path string, a *rational.Matrix, format matio.Format, options ...matio.Option) error {
	return matio.WriteNonzerosFile(path, nonzeros(a), format, options...)
}

// Write writes a in lowest terms. A format that cannot hold it, as NPY cannot
// hold a fraction, is refused before anything is written.
func Write(w io.Writer, a *rational.Matrix, format matio.Format, options ...matio.Option) error {
	return matio.WriteNonzeros(w, nonzeros(a), format, options...)
}

func nonzeros(a *rational.Matrix) matio.Nonzeros[matio.Number] {
	return matio.Nonzeros[matio.Number]{Rows: a.Rows(), Cols: a.Cols(), All: func(yield func(matio.Position, matio.Number) bool) {
		for e := range a.Nonzeros() {
			if !yield(matio.Position{Row: e.Row, Col: e.Col}, matio.Number{Rat: e.Value}) {
				return
			}
		}
	}}
}
