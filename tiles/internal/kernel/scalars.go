package kernel

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// combineFunc takes from dst[i] the product of the weights with vector i, over 2¹²⁸,
// for each i of which. It puts the result, times factor over 2⁶⁴, after that vector's
// depth entries. Count is positive, and stride is in entries.
type combineFunc = func(dst *uint64, which *int32, count int, weights *uint64, depth int, vectors *uint64, stride int, factor, p, inverse uint64)

// MaxScalarDepth is the most terms of a dot product.
const MaxScalarDepth = 64

// Scalars is the scalar code of a left-looking elimination, for any odd prime. A dot
// product is summed in three words, and reduced by two steps of Montgomery's.
type Scalars struct {
	modulus modular.Modulus
	square  uint64    // 2¹²⁸
	powers  [2]uint64 // what combine divides by, and 2⁶⁴ times that
	scalarRoutines
}

type scalarRoutines struct {
	combine       combineFunc
	crossRows     crossRowsFunc
	almostInverse func(p, a uint64) (s uint64, k int, negative uint64)
}

func newScalars(m modular.Modulus) Scalars {
	radix := m.Reduce(-m.P)
	square := m.Mul(radix, radix)
	return Scalars{m, square, [2]uint64{square, m.Mul(square, radix)}, scalarRoutines{portableCombine, portableCrossRows, modular.AlmostInverse}}
}

// Invert returns the inverse of a residue, and 0 for 0.
func (s *Scalars) Invert(a uint64) uint64 {
	if a <= 1 {
		return a
	}
	return s.modulus.CompleteInverse(s.almostInverse(s.modulus.P, a))
}

// Row takes from dst[j] the product of a row of L with u[j·stride:], for each column j
// of which. It appends the result to that column of U, which is held times powers[0].
func (s *Scalars) Row(dst []uint64, which []int32, row, u []uint64, stride int) {
	s.run(dst, which, row, u, stride, s.powers[1])
}

// Column takes from dst[i] the product of l[i·stride:] with a column of U, for each row i
// of which. It appends the result, times factor, to that row of L.
func (s *Scalars) Column(dst []uint64, which []int32, column, l []uint64, stride int, factor uint64) {
	s.run(dst, which, column, l, stride, s.modulus.Montgomery(bits.Mul64(factor, s.square)))
}

func (s *Scalars) run(dst []uint64, which []int32, weights, vectors []uint64, stride int, factor uint64) {
	if len(which) > 0 {
		s.combine(&dst[0], &which[0], len(which), unsafe.SliceData(weights), len(weights), &vectors[0], stride, factor, s.modulus.P, s.modulus.Inverse)
	}
}

func portableCombine(dst *uint64, which *int32, count int, weights *uint64, depth int, vectors *uint64, stride int, factor, p, inverse uint64) {
	m, w := modular.Modulus{P: p, Inverse: inverse}, unsafe.Slice(weights, depth)
	for _, i := range unsafe.Slice(which, count) {
		vector := unsafe.Slice((*uint64)(unsafe.Add(unsafe.Pointer(vectors), 8*int(i)*stride)), depth+1)
		top, high, low := sumOfProducts(w, vector)
		// The first step adds p, so that the two words that are left stay positive.
		excess, _ := bits.Mul64(low*inverse, p)
		high, carry := bits.Add64(high, p-excess, 0)
		entry := (*uint64)(unsafe.Add(unsafe.Pointer(dst), 8*int(i)))
		*entry = m.Sub(*entry, m.Montgomery(top+carry, high))
		vector[depth] = m.Montgomery(bits.Mul64(*entry, factor))
	}
}

func sumOfProducts(x, y []uint64) (top, high, low uint64) {
	for k, factor := range y[:len(x)] {
		h, l := bits.Mul64(x[k], factor)
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high, carry = bits.Add64(high, h, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return top, high, low
}
