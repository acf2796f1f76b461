package tiles

import (
	"fmt"
	"unsafe"

	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// MaxLimb is the largest magnitude of an entry of [Limbs]. It leaves a little
// room beyond a signed digit of 12 bits.
const MaxLimb = kernel.MaxLimb

// Limbs is a matrix of small integers, or a view of some of its rows. Long
// integers are cut into such limbs, so that their products are sums of dot
// products. No modulus is involved, and nothing is packed, so a product with one
// vector runs at the speed of memory.
//
// As with slices, an index out of range is a bug in the caller, and panics.
type Limbs struct {
	entries            []int16
	rows, cols, stride int
	vector             bool
}

// NewLimbs returns a zero matrix. Of the options, only [WithKernel] has an effect.
func NewLimbs(rows, cols int, options ...Option) (Limbs, error) {
	set, err := newSettings(options).chooseSet()
	if err != nil {
		return Limbs{}, err
	}
	stride := int64(max(1, block.CeilDiv(cols, kernel.DotUnit))) * kernel.DotUnit
	if rows < 0 || cols < 0 || cols > MaxSide || int64(rows) > maxBytes/(2*stride)-2*kernel.DotRows {
		return Limbs{}, fmt.Errorf("there is no %d×%d matrix of limbs", rows, cols)
	}
	memory := block.Aligned(2 * (rows + kernel.DotRows) * int(stride))
	numa.Place(memory)
	entries := unsafe.Slice((*int16)(unsafe.Pointer(&memory[0])), rows*int(stride))
	return Limbs{entries, rows, cols, int(stride), InstructionSet(set) != Portable}, nil
}

// Rows returns the number of rows.
func (a Limbs) Rows() int { return a.rows }

// Row returns row i, to be read or written. Entries must stay within ±[MaxLimb].
func (a Limbs) Row(i int) []int16 { return a.entries[i*a.stride:][:a.cols:a.cols] }

// Slice returns the view of rows from to to−1.
func (a Limbs) Slice(from, to int) Limbs {
	a.entries, a.rows = a.entries[from*a.stride:to*a.stride:to*a.stride], to-from
	return a
}

// Dots sets c[j·a.Rows() + i] to the exact dot product of row i of a with row j
// of b: column by column, c becomes A·Bᵀ. It runs on the calling goroutine, with
// a's kernel, and is fastest when a is the one with more rows.
func (a Limbs) Dots(c []int64, b Limbs) {
	if a.cols != b.cols || len(c) < a.rows*b.rows {
		panic(fmt.Sprintf("tiles: the dot products of %d×%d and %d×%d limbs do not give %d sums", a.rows, a.cols, b.rows, b.cols, len(c)))
	}
	if a.rows > 0 && b.rows > 0 {
		kernel.Dots(c, a.entries, b.entries, a.stride, a.vector)
	}
}
