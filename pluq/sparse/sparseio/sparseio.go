// Package sparseio reads and writes the matrices of package sparse, with no dense
// copy, in the formats of package matio and with its options and errors.
package sparseio

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/internal/sparsesink"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// ReadFile reads the matrix in the named file, as [Read] does.
func ReadFile(path string, field tiles.Field, options ...matio.Option) (*sparse.Matrix, error) {
	file, err := os.Open(path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &matio.ReadError{Name: path, Err: failed.Err}
	}
	defer func() { _ = file.Close() }()
	return read(file, path, field, append([]matio.Option{matio.WithName(path)}, options...))
}

// Read reads a matrix from the rest of input. The zero field takes the modulus
// from the input; any other must agree with a modulus that the input names.
// The error is a [*matio.ReadError], or that of the context.
func Read(input io.Reader, field tiles.Field, options ...matio.Option) (*sparse.Matrix, error) {
	return read(input, "input", field, options)
}

func read(input io.Reader, name string, field tiles.Field, options []matio.Option) (*sparse.Matrix, error) {
	s := new(sparsesink.Sink)
	var allowed uint64 // asked of the system once a list is no longer short
	s.Reserve = func(bytes uint64) error {
		const negligible = 1 << 20
		if allowed == 0 && (bytes > negligible || s.Header.MaxMemory > 0) {
			allowed = memlimit.Detect(memlimit.Limit{Bytes: s.Header.MaxMemory}).Bytes
		}
		if allowed > 0 && bytes > allowed {
			return &matio.MemoryError{Rows: max(s.Header.Rows, s.LastRow+1), Cols: max(s.Header.Cols, 0), Needed: bytes, Allowed: allowed}
		}
		return nil
	}
	if err := matio.Scan(input, field, s, options...); err != nil {
		return nil, err
	}
	a, err := s.Matrix()
	if repeat, ok := errors.AsType[*sparse.RepeatedError](err); ok {
		err = s.Header.Repeated(repeat.Row, repeat.Col)
	}
	if err != nil {
		return nil, &matio.ReadError{Name: name, Err: err}
	}
	return a, nil
}

// WriteFile writes a to the named file, all or nothing. [matio.Auto] takes the
// format from the path. A path that ends in .gz or .zst is compressed.
func WriteFile(path string, a *sparse.Matrix, format matio.Format, options ...matio.Option) error {
	return matio.WriteNonzerosFile(path, nonzeros(a), format, options...)
}

// Write writes a. Only a format for which [matio.Format.Sparse] is true leaves out the zeros.
func Write(w io.Writer, a *sparse.Matrix, format matio.Format, options ...matio.Option) error {
	return matio.WriteNonzeros(w, nonzeros(a), format, options...)
}

func nonzeros(a *sparse.Matrix) matio.Nonzeros[uint64] {
	return matio.Nonzeros[uint64]{Field: a.Field(), Rows: a.Rows(), Cols: a.Cols(), All: func(yield func(matio.Position, uint64) bool) {
		for e := range a.All() {
			if !yield(matio.Position{Row: e.Row, Col: e.Col}, e.Value) {
				return
			}
		}
	}}
}
