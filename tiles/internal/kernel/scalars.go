package kernel

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// combineFunc takes from dst[i] the product of the weights with vector i, over 2¹²⁸,
// for each i of which. Depth and count are positive, and stride is in entries.
type combineFunc = func(dst *uint64, which *int32, count int, weights *uint64, depth int, vectors *uint64, stride int, p, inverse uint64)

// Scalars is the scalar code of a left-looking elimination, for any odd prime. A dot
// product is summed in three words, and reduced by two steps of Montgomery's.
type Scalars struct {
	modulus  modular.Modulus
	powers   [2]uint64 // 2¹²⁸ and 2¹⁹²
	subtract combineFunc
}

func newScalars(m modular.Modulus, subtract combineFunc) Scalars {
	radix := m.Reduce(-m.P)
	square := m.Mul(radix, radix)
	return Scalars{m, [2]uint64{square, m.Mul(square, radix)}, subtract}
}

// Subtract takes from dst[i] the product of the weights with vectors[i·stride:],
// for each i of which. Either the weights or the vectors come from Prepare.
func (s *Scalars) Subtract(dst []uint64, which []int32, weights, vectors []uint64, stride int) {
	if len(which) > 0 && len(weights) > 0 {
		s.subtract(&dst[0], &which[0], len(which), &weights[0], len(weights), &vectors[0], stride, s.modulus.P, s.modulus.Inverse)
	}
}

// Scale sets dst[i·stride] to src[i]·factor, for each i of which.
func (s *Scalars) Scale(dst []uint64, stride int, src []uint64, which []int32, factor uint64) {
	s.scale(dst, stride, src, which, s.modulus.Montgomery(bits.Mul64(factor, s.powers[0])))
}

// Prepare is Scale by 2¹²⁸.
func (s *Scalars) Prepare(dst []uint64, stride int, src []uint64, which []int32) {
	s.scale(dst, stride, src, which, s.powers[1])
}

func (s *Scalars) scale(dst []uint64, stride int, src []uint64, which []int32, factor uint64) {
	m := s.modulus
	for _, i := range which {
		dst[int(i)*stride] = m.Montgomery(bits.Mul64(src[i], factor))
	}
}

func portableCombine(dst *uint64, which *int32, count int, weights *uint64, depth int, vectors *uint64, stride int, p, inverse uint64) {
	m, w := modular.Modulus{P: p, Inverse: inverse}, unsafe.Slice(weights, depth)
	for _, i := range unsafe.Slice(which, count) {
		top, high, low := sumOfProducts(w, unsafe.Slice((*uint64)(unsafe.Add(unsafe.Pointer(vectors), 8*int(i)*stride)), depth))
		// The first step adds p, so that the two words that are left stay positive.
		excess, _ := bits.Mul64(low*inverse, p)
		high, carry := bits.Add64(high, p-excess, 0)
		entry := (*uint64)(unsafe.Add(unsafe.Pointer(dst), 8*int(i)))
		*entry = m.Sub(*entry, m.Montgomery(top+carry, high))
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
