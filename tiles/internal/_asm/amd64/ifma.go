package main

import "github.com/mmcloughlin/avo/operand"

// montgomery sums the low and high 52 bits of the products apart. B is packed
// times R = 2⁵², and one Montgomery step divides each sum by R.
func (e *emitter) montgomery() family {
	f := family{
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
		multiplyAdd: e.multiplyAdd52,
		merge:       e.VPADDQ,
		reduce: func(sums []vector, c vector) {
			high, low, t := sums[0], sums[1], e.spare(0)
			e.VPSRAQ(operand.U8(52), low, t) // the corrections may leave it negative
			e.VPADDQ(t, high, high)
			e.VPADDQ(c, high, high)
			e.divideByR(low, high)
			e.reduceInt64(high) // a small multiple of p remains
		},
	}
	f.pairing = e.fusedSteps(f, e.VPADDQ)
	return f
}

// words52 is for entries of 32 bits. With one sum, a product must fit 52 bits.
func (e *emitter) words52(sums int) family {
	f := family{
		name: map[int]string{1: "low", 2: "halves"}[sums], entry: 4, lane: 8, unit: 1, sums: sums,
		loadA:    [2]int{4, 8},
		convertA: unchanged,
		convertB: func(rows []vector) []vector {
			e.applySign(8, rows[0])
			return rows
		},
		multiplyAdd: e.multiplyAdd52,
		merge:       e.VPADDQ,
		reduce: func(sums []vector, c vector) {
			x := sums[0]
			if len(sums) > 1 {
				e.VPMULDQ(e.constant("radix"), x, x) // 2⁵² mod p
				e.VPADDQ(sums[1], x, x)
			}
			e.VPADDQ(c, x, x)
			e.reduceInt64(x)
		},
	}
	f.pairing = e.fusedSteps(f, e.VPADDQ)
	return f
}

// multiplyAdd52 adds the low 52 bits to the last sum, and the high ones to that before it.
func (e *emitter) multiplyAdd52(sums []vector, a, b vector, _ bool) {
	if len(sums) > 1 {
		e.VPMADD52HUQ(b, a, sums[0])
	}
	e.VPMADD52LUQ(b, a, sums[len(sums)-1])
}

// reduceInt64 takes the quotient in float64, so that must be well below 2⁵³.
func (e *emitter) reduceInt64(x vector) {
	t := e.spare(0)
	e.VCVTQQ2PD(x, t)
	e.VMULPD(e.constant("reciprocal"), t, t)
	e.VCVTPD2QQ(t, t)
	e.VPMULLQ(e.constant("p"), t, t)
	e.VPSUBQ(t, x, x)
	e.liftNegative(x)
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
