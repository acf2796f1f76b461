package matio

import (
	"errors"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
)

// WriteFile writes a to the named file, all or nothing.
func WriteFile(path string, a *tiles.Matrix, format Format, opts ...Option) error {
	return errors.ErrUnsupported
}

// Write writes a in the given format.
func Write(w io.Writer, a *tiles.Matrix, format Format, opts ...Option) error {
	return errors.ErrUnsupported
}
