// Package modular is scalar arithmetic modulo a prime below 2⁶⁴.
package modular

import (
	"math"
	"math/bits"
)

// Modulus is a prime with its reciprocal. Operands are residues in [0, P).
type Modulus struct {
	P          uint64
	Inverse    uint64 // P⁻¹ mod 2⁶⁴, for an odd P
	reciprocal uint64 // ⌊(2⁶⁴−1)/P⌋
}

// New returns the arithmetic modulo p ≥ 2.
func New(p uint64) Modulus {
	inverse := p // Newton's iteration doubles the right bits from three
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return Modulus{P: p, Inverse: inverse, reciprocal: math.MaxUint64 / p}
}

// Bits returns the narrowest of 1, 8, 16, 32 and 64 bits that holds a residue.
func (m Modulus) Bits() int {
	if m.P == 2 {
		return 1
	}
	return max(8, 1<<bits.Len(uint(bits.Len64(m.P)-1)))
}

// Reduce returns x mod P for any x.
func (m Modulus) Reduce(x uint64) uint64 {
	quotient, _ := bits.Mul64(x, m.reciprocal) // short by at most one
	x -= quotient * m.P
	if x >= m.P {
		x -= m.P
	}
	return x
}

// Add returns a + b.
func (m Modulus) Add(a, b uint64) uint64 { return m.Sub(a, m.P-b) }

// Sub returns a − b. It does not branch, since the sign of a − b is a coin toss.
func (m Modulus) Sub(a, b uint64) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + m.P&-borrow
}

// Neg returns −a.
func (m Modulus) Neg(a uint64) uint64 { return m.Sub(0, a) }

// Mul returns a·b.
func (m Modulus) Mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	if high == 0 {
		return m.Reduce(low)
	}
	_, remainder := bits.Div64(high, low, m.P)
	return remainder
}

// Montgomery returns (high·2⁶⁴ + low)/2⁶⁴, for an odd P and high < P.
func (m Modulus) Montgomery(high, low uint64) uint64 {
	excess, _ := bits.Mul64(low*m.Inverse, m.P)
	return m.Sub(high, excess)
}

// Inv returns a⁻¹, and 0 for 0.
func (m Modulus) Inv(a uint64) uint64 {
	if a >= m.P {
		a = m.Reduce(a)
	}
	if a <= 1 {
		return a
	}
	return m.CompleteInverse(AlmostInverse(m.P, a))
}

// AlmostInverse finds s = ±2ᵏ/a mod an odd prime, for 0 < a < p. It is Kaliski's
// binary method, which divides nothing.
func AlmostInverse(p, a uint64) (s uint64, k int, negative uint64) {
	// u and v are odd, and u·s + v·r = p, so nothing overflows.
	k, s = bits.TrailingZeros64(a), 1
	u, v, r := p, a>>(k&63), uint64(0)
	for u != v {
		difference, borrow := bits.Sub64(u, v, 0)
		swap, zeros := -borrow, bits.TrailingZeros64(difference)
		// The larger gives way to the difference. Which it is, is a coin toss, so there is no branch.
		u, v = (difference^swap-swap)>>(zeros&63), v+difference&swap
		r, s = r+s, (s^(r^s)&swap)<<(zeros&63)
		negative ^= swap
		k += zeros
	}
	return s, k, negative
}

// CompleteInverse takes the sign and the power of two out of what AlmostInverse found.
func (m Modulus) CompleteInverse(s uint64, k int, negative uint64) uint64 {
	if k > 64 {
		s, k = m.Montgomery(0, s), k-64
	}
	if s = m.Montgomery(s>>1>>((k-1)&63), s<<((64-k)&63)); negative != 0 {
		return m.P - s
	}
	return s
}
