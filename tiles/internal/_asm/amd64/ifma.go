package main

import "github.com/mmcloughlin/avo/operand"

// montgomery sums the low and high 52 bits of the products apart. B is packed
// times R = 2⁵², and one Montgomery step divides each sum by R.
func (e *emitter) montgomery() family {
	return family{
		name: "montgomery", entry: 8, lane: 8, unit: 1, sums: 2,
		loadA:    [2]int{8, 8},
		convertA: unchanged,
		convertB: func(rows []vector) []vector {
			x, low, high := rows[0], e.vector(1), e.vector(2)
			e.applySign(8, x)
			e.product52(e.VPMADD52LUQ, "radix", x, low) // R² mod p
			e.product52(e.VPMADD52HUQ, "radix", x, high)
			e.divideByR(low, high)
			e.liftNegative(high)
			return []vector{high}
		},
		multiplyAdd: func(sums []vector, a, b vector, _ bool) {
			e.VPMADD52HUQ(b, a, sums[0])
			e.VPMADD52LUQ(b, a, sums[1])
		},
		merge: e.VPADDQ,
		reduce: func(sums []vector, c vector) {
			high, low, t := sums[0], sums[1], e.spare(0)
			e.VPSRLQ(operand.U8(52), low, t)
			e.VPADDQ(t, high, high)
			e.VPADDQ(c, high, high)
			e.divideByR(low, high)
			e.VCVTQQ2PD(high, t) // a small multiple of p remains
			e.VMULPD(e.constant("reciprocal"), t, t)
			e.VCVTPD2QQ(t, t)
			e.VPMULLQ(e.constant("p"), t, t)
			e.VPSUBQ(t, high, high)
			e.liftNegative(high)
		},
	}
}

func (e *emitter) product52(half instruction, constant string, x, to vector) {
	e.xor(to, to, to)
	half(e.constant(constant), x, to)
}

// divideByR leaves in high a value congruent to high + (low mod R)/R, and less
// than p below it.
func (e *emitter) divideByR(low, high vector) {
	multiple, t := e.spare(0), e.spare(1)
	e.product52(e.VPMADD52LUQ, "inverseRadix", low, multiple) // p⁻¹ mod R
	e.product52(e.VPMADD52HUQ, "p", multiple, t)
	e.VPSUBQ(t, high, high)
}

func (e *emitter) liftNegative(x vector) {
	e.VPADDQ(e.constant("p"), x, e.spare(0))
	e.VPMINUQ(e.spare(0), x, x)
}
