package kernel

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// This file eliminates along the diagonal with no division. A step multiplies the
// complement by the pivot, and takes from it the product of the pivot's column and
// row. So row k of U ends times a scale, the product of the first k pivots, and a
// column of L times its pivot. One inverse undoes them all.

// diagonalRoutines are those of Floats.
type diagonalRoutines struct {
	descend func(work, corner *byte, stride int, rows *int32, count, bytes, steps int, pivots, scales, k *byte) int
	unscale func(work, corner *byte, stride int, rows *int32, count, bytes int, byColumn, byRow, k *byte)
}

func corner(b *block.Block, entry int) *byte { return (*byte)(unsafe.Add(b.Base, b.Col*entry)) }

// Descend converts b into work, in rows of so many bytes, and takes pivots until one is
// zero. It returns their number, and writes them, and the scales from the second on.
func (f *Floats) Descend(work *byte, bytes int, b *block.Block, entry int, pivots, scales *byte) int {
	return f.descend(work, corner(b, entry), b.Stride, &b.Rows[0], len(b.Rows), bytes, min(len(b.Rows), b.Cols), pivots, scales, f.constants.address())
}

// Unscale writes whole vectors of work to the rows of dst, which may lie over it. An entry
// is times its column's factor if it is below the diagonal, and else times its row's.
func (f *Floats) Unscale(dst *block.Block, entry int, work *byte, bytes int, byColumn, byRow *byte) {
	f.unscale(work, corner(dst, entry), dst.Stride, &dst.Rows[0], len(dst.Rows), bytes, byColumn, byRow, f.constants.address())
}

// crossRowsFunc is a step, over 2⁶⁴, on so many rows and columns after the pivot's.
// Both are positive, stride is in entries, and p is below 2⁶³.
type crossRowsFunc = func(pivot *uint64, rows, cols, stride int, p, inverse uint64)

// Descend takes pivots from a row-major block until one is zero, and returns their
// number. It needs p < 2⁶³. Each step also divides the complement by 2⁶⁴.
func (s *Scalars) Descend(work []uint64, rows, cols int) (rank int) {
	for ; rank < min(rows, cols) && work[rank*cols+rank] != 0; rank++ {
		if rank+1 < min(rows, cols) {
			s.crossRows(&work[rank*cols+rank], rows-rank-1, cols-rank-1, cols, s.modulus.P, s.modulus.Inverse)
		}
	}
	return rank
}

// Factors sets what undoes Descend in a product of Montgomery's, for the first rank columns and rows.
func (s *Scalars) Factors(byColumn, byRow, work []uint64, cols, rank int) {
	m, scale := s.modulus, uint64(1)
	for k := range rank {
		byColumn[k], scale = scale, m.Montgomery(bits.Mul64(scale, work[k*cols+k]))
	}
	factor := m.Montgomery(bits.Mul64(s.Invert(scale), s.square))
	for k := rank - 1; k >= 0; k-- {
		byColumn[k], factor = m.Montgomery(bits.Mul64(factor, byColumn[k])), m.Montgomery(bits.Mul64(factor, work[k*cols+k]))
		byRow[k] = factor
	}
}

func portableCrossRows(pivot *uint64, rows, cols, stride int, p, inverse uint64) {
	m, work := modular.Modulus{P: p, Inverse: inverse}, unsafe.Slice(pivot, rows*stride+cols+1)
	factor, terms := work[0], work[1:][:cols]
	for i := 1; i <= rows; i++ {
		multiplier, row := p-work[i*stride], work[i*stride+1:][:cols]
		for j, term := range terms {
			high, low := bits.Mul64(factor, row[j])
			h, l := bits.Mul64(multiplier, term)
			low, carry := bits.Add64(low, l, 0)
			row[j] = m.Montgomery(high+h+carry, low)
		}
	}
}
