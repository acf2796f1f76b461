package tiles

import (
	"fmt"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/sweep"
)

// Sweep is a sparse triangular solve, for many right-hand sides at once. It works
// on the rows of a [Strip]. The first of them are inputs, and each step sets the
// next one to a combination of those before it.
type Sweep struct {
	field  Field
	inputs int
	steps  *sweep.Steps
}

// NewSweep returns a sweep of no steps. It has room for the given number of
// steps, with that many terms in all, and grows if it gets more.
func NewSweep(f Field, inputs, steps, terms int, options ...Option) (*Sweep, error) {
	arithmetic, err := newSettings(options).chooseKernel(f)
	if err != nil {
		return nil, err
	}
	if inputs|steps|terms < 0 || inputs > MaxSide-steps {
		return nil, fmt.Errorf("there is no sweep of %d inputs, %d steps and %d terms", inputs, steps, terms)
	}
	return &Sweep{f, inputs, sweep.New(f.modulus, arithmetic.Shape().Set, steps, terms)}, nil
}

// Rows returns the number of inputs and steps.
func (s *Sweep) Rows() int { return s.inputs + s.steps.Len() }

// Append adds a step: the sum of the given rows, each times its weight. It
// panics unless each of those is an earlier row and has a weight in [0, p).
func (s *Sweep) Append(rows []int32, weights []uint64) {
	next := s.Rows()
	if len(rows) != len(weights) {
		panic(fmt.Sprintf("tiles: a step has %d rows and %d weights", len(rows), len(weights)))
	}
	for k, row := range rows {
		if row < 0 || int(row) >= next || weights[k] >= s.field.Modulus() {
			panic(fmt.Sprintf("tiles: row %d of a sweep over %v cannot take %d times row %d", next, s.field, weights[k], row))
		}
	}
	s.steps.Append(rows, weights)
}

// StripCols returns the columns of a [Strip]: as many as fill 64 bytes.
func StripCols(f Field) int { return 8 * sweep.LineBytes / f.Bits() }

// Strip is the matrix that a [Sweep] works on. Each goroutine needs its own.
type Strip struct {
	steps  *sweep.Steps
	matrix *Matrix
	lines  []sweep.Line
}

// NewStrip returns a zero strip. The sweep must get no more steps afterwards.
func (s *Sweep) NewStrip() *Strip {
	x := newMatrix(s.field, s.Rows(), StripCols(s.field))
	steps := *s.steps // so that a late step is ignored, rather than run out of bounds
	return &Strip{&steps, x, unsafe.Slice((*sweep.Line)(x.block.Base), x.Rows())}
}

// Matrix returns the entries of the strip: a row for each input, and then for each step.
func (s *Strip) Matrix() *Matrix { return s.matrix }

// LoadToeplitz sets the first n rows from a row d of n−1 more entries than the strip
// has columns: entry (i, j) becomes d[n−1−i+j]. A d with a single one gives columns
// of the identity. It panics unless d is such a row, over the same field.
func (s *Strip) LoadToeplitz(d *Matrix) {
	n := d.Cols() - s.matrix.Cols() + 1
	if d.field != s.matrix.field || d.Rows() != 1 || n < 0 || n > len(s.lines) {
		panic(fmt.Sprintf("tiles: loading a %s strip over %v from a %s matrix over %v", s.matrix.shape(), s.matrix.field, d.shape(), d.field))
	}
	sweep.Toeplitz(s.lines[:n], d.block, d.field.Bits())
}

// Run carries out the steps, on the calling goroutine. It leaves the inputs as they are.
func (s *Strip) Run() {
	block.DeclareWrite(s.matrix.block, s.matrix.field.Bits())
	s.steps.Run(s.lines)
}

// StoreTransposed sets dst to the transpose of the block whose first entry is (first, 0).
// It panics unless the strip has such a block, over the same field and apart from dst.
func (s *Strip) StoreTransposed(dst *Matrix, first int) {
	src := s.matrix.View(first, 0, dst.Cols(), dst.Rows())
	if dst.field != src.field || dst.block.Base == src.block.Base {
		panic(fmt.Sprintf("tiles: storing a strip over %v in itself, or in a matrix over %v", src.field, dst.field))
	}
	if !dst.block.Empty() {
		dst.storage.Transpose(dst.block, src.block)
	}
}

// Nonzeros calls visit for each nonzero in the rows from first on, row by row and from left to right.
func (s *Strip) Nonzeros(first int, visit func(i, j int, value uint64)) {
	sweep.Nonzeros(s.lines, first, s.matrix.field.Bits(), visit)
}
