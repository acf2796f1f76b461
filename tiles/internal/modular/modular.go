// Package modular is scalar arithmetic modulo a prime below 2⁶⁴.
package modular

import (
	"math"
	"math/bits"
)

// Modulus is a prime with its reciprocal. Operands are residues in [0, P).
type Modulus struct {
	P          uint64
	reciprocal uint64 // ⌊(2⁶⁴−1)/P⌋
}

// New returns the arithmetic modulo p ≥ 2.
func New(p uint64) Modulus {
	return Modulus{P: p, reciprocal: math.MaxUint64 / p}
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

// Inv returns a⁻¹, and 0 for 0.
func (m Modulus) Inv(a uint64) uint64 {
	// Euclid's cofactors alternate in sign, so their magnitudes are enough.
	r0, r1 := m.P, a
	t0, t1 := uint64(0), uint64(1)
	negative := true
	for r1 != 0 {
		quotient := r0 / r1
		r0, r1 = r1, r0-quotient*r1
		t0, t1 = t1, t0+quotient*t1
		negative = !negative
	}
	if negative {
		return m.Neg(t0)
	}
	return t0
}
