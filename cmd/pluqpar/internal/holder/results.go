package holder

import (
	"context"
	"io"
	"iter"
	"strconv"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/internal/sparsesink"
	"github.com/pluqpar/pluqpar/pluq/rational"
	"github.com/pluqpar/pluqpar/pluq/rational/rationalio"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/pluq/sparse/sparseio"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// result returns a sparse matrix that the budget counts, ready to be written. What is a noun.
func (w *whole) result(ctx context.Context, what string) (cli.Matrix, error) {
	if err := w.app.CheckResultSize(what, w.shape); err != nil {
		return nil, err
	}
	const manyEntries = 10_000_000
	entries, nonzeros := int64(w.shape.Rows)*int64(w.shape.Cols), int64(w.sparse.Nonzeros())
	if !w.app.ResultFormat().Sparse() && entries >= manyEntries && nonzeros <= entries/sparsity {
		w.app.Notef("writing %d entries, of which %d are nonzero: --to sms, coordinate or npz writes only those", entries, nonzeros)
	}
	if w.app.ResultFormat() != matio.MTX {
		return sparseResult{w.sparse}, nil
	}
	// An array goes by columns, for which its nonzeros are sorted again.
	if sorting := sparsesink.Bytes(w.sparse.Nonzeros()); sorting < denseBytes(w.shape) {
		return sparseResult{w.sparse}, w.app.Budget.Reserve("sorting the "+what+" by columns", sorting)
	}
	m, err := w.matrix(ctx)
	return cli.Dense(m), err
}

// A sparseResult is written in any format without a dense copy.
type sparseResult struct{ m *sparse.Matrix }

func (r sparseResult) Shape() cli.Shape { return sparseShape(r.m) }

func (r sparseResult) Write(w io.Writer, format matio.Format, options ...matio.Option) error {
	return sparseio.Write(w, r.m, format, options...)
}

func (r sparseResult) AppendEntry(text []byte, row, col int) []byte {
	return strconv.AppendUint(text, r.m.At(row, col), 10)
}

// padded returns a result of the given height, whose rows below top are zero.
func padded(a *cli.App, top *tiles.Matrix, rows int) (cli.Matrix, error) {
	if a.ResultFormat().Sparse() {
		return aboveZeros{top, rows}, nil
	}
	// A view that repeats one row of zeros is written sooner than nonzeros are.
	const perRow = 12 // bytes of the view, and of its order
	shape := cli.ShapeOf(top)
	shape.Rows++
	if err := a.Budget.Reserve("writing the result", denseBytes(shape)+perRow*uint64(rows)); err != nil {
		return nil, err
	}
	m, err := tiles.NewMatrix(shape.Field, shape.Rows, shape.Cols)
	if err != nil {
		return nil, err
	}
	m.View(0, 0, top.Rows(), top.Cols()).CopyFrom(top)
	order := make([]int, rows)
	for i := range order {
		order[i] = min(i, top.Rows())
	}
	return cli.Dense(m.SelectRows(order)), nil
}

// aboveZeros is such a result in a sparse format.
type aboveZeros struct {
	top  *tiles.Matrix
	rows int
}

func (r aboveZeros) Shape() cli.Shape {
	return cli.Shape{Field: r.top.Field(), Rows: r.rows, Cols: r.top.Cols()}
}

func (r aboveZeros) Write(w io.Writer, format matio.Format, options ...matio.Option) error {
	return writeNonzeros(w, format, r.Shape(), options, nonzerosOf(r.top))
}

func (r aboveZeros) AppendEntry(text []byte, row, col int) []byte {
	if row >= r.top.Rows() {
		return append(text, '0')
	}
	return strconv.AppendUint(text, r.top.At(row, col), 10)
}

type rationalResult struct{ m *rational.Matrix }

func (r rationalResult) Shape() cli.Shape { return cli.Shape{Rows: r.m.Rows(), Cols: r.m.Cols()} }

func (r rationalResult) Write(w io.Writer, format matio.Format, options ...matio.Option) error {
	return rationalio.Write(w, r.m, format, options...)
}

func (r rationalResult) AppendEntry(text []byte, row, col int) []byte {
	return append(text, r.m.At(row, col).RatString()...)
}

func writeNonzeros(w io.Writer, format matio.Format, s cli.Shape, options []matio.Option, all iter.Seq2[matio.Position, uint64]) error {
	return matio.WriteNonzeros(w, matio.Nonzeros[uint64]{Field: s.Field, Rows: s.Rows, Cols: s.Cols, All: all}, format, options...)
}

// nonzerosOf lists those of m in row order.
func nonzerosOf(m *tiles.Matrix) iter.Seq2[matio.Position, uint64] {
	return func(yield func(matio.Position, uint64) bool) {
		buffer := make([]uint64, min(1024, m.Cols()))
		for i := range m.Rows() {
			for j := 0; j < m.Cols(); j += len(buffer) {
				run := buffer[:min(len(buffer), m.Cols()-j)]
				m.ReadRow(i, j, run)
				for k, value := range run {
					if value != 0 && !yield(matio.Position{Row: i, Col: j + k}, value) {
						return
					}
				}
			}
		}
	}
}
