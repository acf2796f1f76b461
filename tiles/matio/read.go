package matio

import (
	"errors"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
)

// ReadFile reads the matrix in the named file, as [Read] does.
func ReadFile(path string, field tiles.Field, opts ...Option) (*tiles.Matrix, error) {
	return nil, errors.ErrUnsupported
}

// Read reads a matrix. The zero field takes the modulus from the input.
func Read(input io.Reader, field tiles.Field, opts ...Option) (*tiles.Matrix, error) {
	return nil, errors.ErrUnsupported
}
