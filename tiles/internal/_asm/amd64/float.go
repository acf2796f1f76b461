package main

// doubles multiplies centred residues in float64, which is exact up to 2⁵³.
//
// AVX2 cannot convert 64-bit integers. But the bits of the float 2⁵² + x are
// those of 2⁵² plus the integer x, and adding 1.5·2⁵² rounds to an integer.
func (e *emitter) doubles() family {
	return family{
		name: "doubles", entry: 4, lane: 8, unit: 1,
		loadA:       [2]int{4, 8},
		convertA:    func(x vector) []vector { return []vector{e.centredDouble(x)} },
		convertB:    func(rows []vector) []vector { return []vector{e.centredDouble(rows[0])} },
		multiplyAdd: func(sums []vector, a, b vector, _ bool) { e.VFMADD231PD(b, a, sums[0]) },
		merge:       e.VADDPD,
		reduce: func(sums []vector, c vector) {
			x, t := sums[0], e.spare(0)
			e.or(e.constant("twoTo52"), c, c)
			e.VSUBPD(e.constant("twoTo52"), c, c)
			e.VADDPD(c, x, x)
			e.nearestRemainder(x)
			e.VADDPD(e.constant("sumP"), x, t)
			if e.wide() {
				e.VPMINUQ(t, x, x)
			} else {
				e.VBLENDVPD(x, t, x, x)
			}
			e.VADDPD(e.constant("twoTo52"), x, x)
		},
	}
}

// splitDoubles is doubles on a·b ≡ a₀·b + a₁·(2¹⁶·b mod p), where a = a₀ + 2¹⁶·a₁.
func (e *emitter) splitDoubles() family {
	f := e.doubles()
	f.name, f.terms = "splitDoubles", 2
	f.convertA = func(x vector) []vector {
		high := e.vector(1)
		e.divide(e.centredDouble(x), "radix", "inverseRadix", high)
		return []vector{x, high}
	}
	f.convertB = func(rows []vector) []vector {
		x, shifted := e.centredDouble(rows[0]), e.vector(1)
		e.VMULPD(e.constant("radix"), x, shifted)
		e.nearestRemainder(shifted)
		return []vector{x, shifted}
	}
	return f
}

// centredDouble relies on the offset to hold the bits of 2⁵² too.
func (e *emitter) centredDouble(x vector) vector {
	e.applySign(8, x)
	e.VSUBPD(e.constant("twoTo52"), x, x)
	e.nearestRemainder(x)
	return x
}

func (e *emitter) nearestRemainder(x vector) { e.divide(x, "sumP", "reciprocal", e.spare(0)) }

// divide leaves the nearest quotient, and in x the remainder.
func (e *emitter) divide(x vector, divisor, reciprocal string, quotient vector) {
	e.move(e.constant("rounder"), quotient)
	e.VFMADD231PD(e.constant(reciprocal), x, quotient)
	e.VSUBPD(e.constant("rounder"), quotient, quotient)
	e.VFNMADD231PD(e.constant(divisor), quotient, x)
}
