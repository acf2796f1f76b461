// Package euclid finds the fraction that a residue stands for, and long common divisors.
package euclid

import (
	"math"
	"math/big"
)

// LeastMargin is the least margin that Fraction takes.
const LeastMargin = 20

// Fraction returns n ≡ d·x mod m with d > 0, for the first pair in Euclid's
// algorithm whose lengths together fall short of m's by about margin bits. A
// fraction that short is found, whatever the share of n and d. An arbitrary x
// passes for one with a chance near 2^−margin for each bit of m.
func Fraction(x, m *big.Int, margin int) (n, d *big.Int, found bool) {
	s := state{pairs: make([]pair, 2), gap: margin}
	s.pairs[0][0].Set(m)
	s.pairs[0][1].Mod(x, m)
	s.pairs[1][1].SetInt64(1)
	if s.descend(0); !s.atGap() {
		return nil, nil, false
	}
	n, d = &s.pairs[0][1], &s.pairs[1][1]
	if d.Sign() < 0 {
		n.Neg(n)
		d.Neg(d)
	}
	return n, d, true
}

// GCD sets z to the greatest common divisor of x and y, and returns it.
// That of math/big is quadratic, and faster only on the last bits.
func GCD(z, x, y *big.Int) *big.Int {
	const lastBits = 40_000
	if min(x.BitLen(), y.BitLen()) > 2*lastBits {
		if x.CmpAbs(y) < 0 {
			x, y = y, x
		}
		s := state{pairs: make([]pair, 1), gap: math.MaxInt}
		x, y = s.pairs[0][0].Abs(x), s.pairs[0][1].Abs(y)
		s.descend(lastBits)
	}
	return z.GCD(nil, nil, x, y)
}

type pair [2]big.Int

// A state is the remainders a ≥ b ≥ 0, and then cofactors that follow their steps.
type state struct {
	pairs []pair
	gap   int
	room  [3]big.Int
}

// atGap reports whether the next quotient is long, which is the sign of a short fraction.
func (s *state) atGap() bool { return s.pairs[0][0].BitLen()-s.pairs[0][1].BitLen() >= s.gap }

// descend takes steps until b has at most target bits, or a gap comes. As in
// Lehmer's method, the leading bits decide many steps at once; a long window
// of them is itself taken that way, so that long products do most of the work.
func (s *state) descend(target int) {
	const wordWindow, leastRecursive = 62, 3000
	a, b := &s.pairs[0][0], &s.pairs[0][1]
	var columns [2]pair
	for b.BitLen() > target && !s.atGap() {
		length := a.BitLen()
		window := min(length, wordWindow)
		if length > leastRecursive {
			window = max(window, min(length/3, 2*(length-target)))
		}
		shift := length - window
		x, y := s.room[0].Rsh(a, uint(shift)), s.room[1].Rsh(b, uint(shift))
		floor := window/2 + 2 // below it, the bits left out would count
		if window <= wordWindow {
			wordSteps(&columns, x.Uint64(), y.Uint64(), max(floor, target-shift))
		} else {
			top := state{pairs: make([]pair, 3), gap: s.gap}
			top.pairs[0][0].Set(x)
			top.pairs[0][1].Set(y)
			top.pairs[1][0].SetInt64(1)
			top.pairs[2][1].SetInt64(1)
			top.descend(max(floor, target-shift))
			columns = [2]pair(top.pairs[1:])
		}
		if columns[1][0].Sign() == 0 { // no step was sure
			columns[0][0].SetInt64(0)
			columns[0][1].SetInt64(1)
			columns[1][0].SetInt64(1)
			columns[1][1].Neg(s.room[0].Quo(a, b))
		}
		s.apply(&columns)
	}
}

// wordSteps leaves every long quotient to its caller.
func wordSteps(columns *[2]pair, a, b uint64, target int) {
	u0, u1, v0, v1 := int64(1), int64(0), int64(0), int64(1)
	for b>>target != 0 && a>>(LeastMargin-2) < b {
		q := a / b
		a, b = b, a-q*b
		u0, u1, v0, v1 = u1, u0-int64(q)*u1, v1, v0-int64(q)*v1
	}
	columns[0][0].SetInt64(u0)
	columns[0][1].SetInt64(u1)
	columns[1][0].SetInt64(v0)
	columns[1][1].SetInt64(v1)
}

// apply multiplies each pair by a matrix. Its last step may be off by one, which
// a change of sign or order puts right: any unimodular matrix keeps the lattice.
func (s *state) apply(columns *[2]pair) {
	first, second, product := &s.room[0], &s.room[1], &s.room[2]
	for k := range s.pairs {
		x, y := &s.pairs[k][0], &s.pairs[k][1]
		first.Add(first.Mul(x, &columns[0][0]), product.Mul(y, &columns[1][0]))
		second.Add(second.Mul(x, &columns[0][1]), product.Mul(y, &columns[1][1]))
		*x, *first, *y, *second = *first, *x, *second, *y
	}
	for side := range 2 {
		if s.pairs[0][side].Sign() < 0 {
			for k := range s.pairs {
				s.pairs[k][side].Neg(&s.pairs[k][side])
			}
		}
	}
	if s.pairs[0][0].Cmp(&s.pairs[0][1]) < 0 {
		for k := range s.pairs {
			s.pairs[k][0], s.pairs[k][1] = s.pairs[k][1], s.pairs[k][0]
		}
	}
}
