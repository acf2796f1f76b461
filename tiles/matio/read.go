package matio

import (
	"io"
	"os"

	"github.com/pluqpar/pluqpar/tiles"
)

// ReadFile reads the matrix in the named file, as [Read] does.
func ReadFile(path string, field tiles.Field, options ...Option) (*tiles.Matrix, error) {
	options = append([]Option{WithName(path)}, options...)
	file, err := os.Open(path)
	if err != nil {
		return nil, newSettings(options).explain(err)
	}
	defer func() { _ = file.Close() }()
	return Read(file, field, options...)
}

// Read reads a matrix from the rest of input. The zero field takes the modulus
// from the input; any other must agree with a modulus that the input names.
// The error is a [*ReadError], or that of the context.
func Read(input io.Reader, field tiles.Field, options ...Option) (*tiles.Matrix, error) {
	builder := NewBuilder(options...)
	if err := Scan(input, field, builder, options...); err != nil {
		return nil, err
	}
	return builder.Matrix(), nil
}
