package words

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// FactorDiagonal takes twice the products of a Panel, but no search and a single inverse.
func (ar *arithmetic[T]) FactorDiagonal(s *block.Scratch, b *block.Block) (rank int, done bool) {
	const (
		mostForSingles, mostForDoubles, mostForScalars = 48, 32, 18
		// Each pivot is zero with chance 1/p, which wastes the attempt.
		leastOdds = 4
	)
	side, floats := max(len(b.Rows), b.Cols), ar.kernel.Floats
	switch {
	case ar.kernelOnly || uint64(min(len(b.Rows), b.Cols)) > ar.modulus.P/leastOdds:
	case floats != nil && side <= mostForSingles && floats.Lane == 4:
		return diagonalOfFloats[T, float32](ar, s, b)
	case floats != nil && side <= mostForDoubles && floats.Lane == 8:
		return diagonalOfFloats[T, float64](ar, s, b)
	case side <= mostForScalars && ar.modulus.P <= math.MaxInt64:
		return ar.diagonalOfScalars(s, b)
	}
	return 0, false
}

// endsAt reports whether the complement of so many pivots is zero.
func endsAt[X any](work []X, rows, cols, width, rank int, nonzero func(X) bool) bool {
	for i := rank; i < rows && rank < cols; i++ {
		if slices.ContainsFunc(work[i*width:][rank:cols], nonzero) {
			return false
		}
	}
	return true
}

func diagonalOfFloats[T entry, F float32 | float64](ar *arithmetic[T], s *block.Scratch, b *block.Block) (rank int, done bool) {
	lane, rows, floats := int(unsafe.Sizeof(F(0))), len(b.Rows), ar.kernel.Floats
	bytes := (b.Cols*lane + kernel.FloatVector - 1) & -kernel.FloatVector
	width := bytes / lane
	count := (rows+1)*width + rows + 1
	all := entries[F](&block.Take[byte](s, count*lane)[0], 0, count)
	// These hold the pivots and the scales, and then their inverses.
	work, byColumn, byRow := all[:rows*width], all[rows*width:][:width], all[(rows+1)*width:]
	block.DeclareRead(*b, 8*sizeOf[T]())
	rank = floats.Descend(address(&work[0]), bytes, b, sizeOf[T](), address(&byColumn[0]), address(&byRow[0]))
	if rank < min(rows, b.Cols) && !endsAt(work, rows, b.Cols, width, rank, func(x F) bool { return ar.modulus.Reduce(uint64(max(x, -x))) != 0 }) {
		return 0, false
	}
	byRow[0] = 1
	invertScales(ar, byColumn[:rank], byRow[:rank+1])
	clear(byColumn[rank:])
	clear(byRow[rank:rows])

	if width == b.Cols {
		block.DeclareWrite(*b, 8*sizeOf[T]())
		floats.Unscale(b, sizeOf[T](), address(&work[0]), bytes, address(&byColumn[0]), address(&byRow[0]))
		return rank, true
	}
	padded := block.Over(entries[byte](address(&work[0]), 0, rows*bytes), bytes, block.Take[int32](s, rows), b.Cols)
	floats.Unscale(&padded, sizeOf[T](), address(&work[0]), bytes, address(&byColumn[0]), address(&byRow[0]))
	ar.Copy(*b, padded)
	return rank, true
}

// invertScales inverts the pivots and the products of the first 0, 1, 2, … of them, but for the last.
func invertScales[T entry, F float32 | float64](ar *arithmetic[T], pivots, scales []F) {
	m := ar.modulus
	residue := func(x F) uint64 { return uint64(int64(x)) + m.P&uint64(int64(x)>>63) }
	if table := ar.inverses; table != nil {
		for k, pivot := range pivots {
			pivots[k], scales[k] = F(int32(table[residue(pivot)])), F(int32(table[residue(scales[k])]))
		}
		return
	}
	inverse := ar.invert(residue(scales[len(pivots)]))
	for k := len(pivots) - 1; k >= 0; k-- {
		ofPivot := m.Reduce(inverse * residue(scales[k]))
		inverse = m.Reduce(inverse * residue(pivots[k]))
		pivots[k], scales[k] = F(int64(ofPivot)), F(int64(inverse))
	}
}

func (ar *arithmetic[T]) diagonalOfScalars(s *block.Scratch, b *block.Block) (rank int, done bool) {
	m, rows, cols := ar.modulus, len(b.Rows), b.Cols
	all := block.Take[uint64](s, rows*cols+cols+rows)
	work, byColumn, byRow := all[:rows*cols], all[rows*cols:][:cols], all[rows*cols+cols:]
	for i := range rows {
		convert(work[i*cols:], row[T](b, i))
	}
	rank = ar.kernel.Scalars.Descend(work, rows, cols)
	if !endsAt(work, rows, cols, cols, rank, func(x uint64) bool { return x != 0 }) {
		return 0, false
	}
	ar.kernel.Scalars.Factors(byColumn, byRow, work, cols, rank)
	for i, rowFactor := range byRow { // the factors past the rank meet only zeros
		out, values, split := row[T](b, i), work[i*cols:][:cols], min(i, cols)
		multiplyEach(m, out, values, byColumn[:split])
		multiplyAll(m, out[split:], values[split:], rowFactor)
	}
	return rank, true
}

// multiplyEach and multiplyAll take Montgomery's products. Inlined, they would run out of registers.
//
//go:noinline
func multiplyEach[T entry](m modular.Modulus, out []T, values, factors []uint64) {
	out, values = out[:len(factors)], values[:len(factors)]
	for j, factor := range factors {
		out[j] = T(m.Montgomery(bits.Mul64(values[j], factor)))
	}
}

//go:noinline
func multiplyAll[T entry](m modular.Modulus, out []T, values []uint64, factor uint64) {
	out = out[:len(values)]
	for j, value := range values {
		out[j] = T(m.Montgomery(bits.Mul64(value, factor)))
	}
}
