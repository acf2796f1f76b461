package cli

import (
	"fmt"
	"io"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A Shape is a matrix's field and size. The zero field stands for the rationals.
type Shape struct {
	Field      tiles.Field
	Rows, Cols int
}

// ShapeOf returns the shape of m.
func ShapeOf(m *tiles.Matrix) Shape { return Shape{m.Field(), m.Rows(), m.Cols()} }

// Sized returns another shape over the same field.
func (s Shape) Sized(rows, cols int) Shape { return Shape{s.Field, rows, cols} }

func (s Shape) String() string { return fmt.Sprintf("%d x %d", s.Rows, s.Cols) }

// FieldName returns "GF(7)" or the like, or "Q".
func (s Shape) FieldName() string {
	if s.Field == (tiles.Field{}) {
		return "Q"
	}
	return s.Field.String()
}

// A Matrix is a result that writes itself, however it is held.
type Matrix interface {
	Shape() Shape

	// Write writes the matrix in a format other than Auto. Compression, and the
	// file's being all or nothing, are the caller's.
	Write(w io.Writer, format matio.Format, options ...matio.Option) error

	// AppendEntry spells an entry for JSON, without the quotes. The calls come
	// in row order.
	AppendEntry(text []byte, row, col int) []byte
}

// Dense returns m as a result.
func Dense(m *tiles.Matrix) Matrix { return denseMatrix{m} }

type denseMatrix struct{ m *tiles.Matrix }

func (d denseMatrix) Shape() Shape { return ShapeOf(d.m) }

func (d denseMatrix) Write(w io.Writer, format matio.Format, options ...matio.Option) error {
	return matio.Write(w, d.m, format, options...)
}

func (d denseMatrix) AppendEntry(text []byte, row, col int) []byte {
	return strconv.AppendUint(text, d.m.At(row, col), 10)
}
