package tiles

import (
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// ErrZeroDiagonal is the error, wrapped, of solving with a triangle that has a zero on its diagonal.
var ErrZeroDiagonal = errors.New("the triangle has a zero on its diagonal")

// Triangle is a square matrix read as a triangular one. The entries outside it
// are ignored, so one matrix can hold both an L and a U.
type Triangle struct {
	matrix *Matrix
	part   block.Triangle
}

// Lower returns the diagonal of a and what lies below it.
func (a *Matrix) Lower() Triangle { return Triangle{a, block.Triangle{}} }

// UnitLower returns what lies below the diagonal of a, under a diagonal of ones.
func (a *Matrix) UnitLower() Triangle { return Triangle{a, block.Triangle{Unit: true}} }

// Upper returns the diagonal of a and what lies above it.
func (a *Matrix) Upper() Triangle { return Triangle{a, block.Triangle{Upper: true}} }

// UnitUpper returns what lies above the diagonal of a, over a diagonal of ones.
func (a *Matrix) UnitUpper() Triangle { return Triangle{a, block.Triangle{Upper: true, Unit: true}} }

// check returns why t cannot be applied to the given side of b, if so.
func (t Triangle) check(f Field, b *Matrix, side int) error {
	switch {
	case t.matrix == nil:
		return errors.New("the triangle has no matrix")
	case t.matrix.Rows() != side || t.matrix.Cols() != side:
		return fmt.Errorf("solving for a %s matrix on that side takes a %d×%d triangle, not a %s one", b.shape(), side, side, t.matrix.shape())
	}
	return b.checkOutput(f, t.matrix)
}
