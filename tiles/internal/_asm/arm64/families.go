package main

// family is one way to multiply centred residues in vector lanes. The loops are
// the same for all. Sums are kept negated, since C − x mod p is cheaper than
// C + x mod p when p fills an entry.
type family struct {
	name    string
	entry   int // bytes of a stored entry
	operand int // bytes of a packed number
	lane    int // bytes of a sum
	terms   int // products in a step, each with its own number from A and row of B

	// These turn signed integers as wide as an operand into what is packed.
	convertA, convertB func(row []vector) []vector

	// multiplySubtract takes a·b from the sums that one vector of B reaches.
	multiplySubtract func(a element, b vector, sums []vector)
	merge            func(from, into vector)
	// reduce leaves in the low bits of each lane a congruent number in [−p, p]
	// that fits a signed entry.
	reduce func(x vector)
}

// halfwords multiplies 16 bits by 16 into sums of 32.
func (e *emitter) halfwords() family {
	unchanged := func(row []vector) []vector { return row }
	return family{
		name: "halfwords", entry: 2, operand: 2, lane: 4, terms: 1,
		convertA: unchanged, convertB: unchanged,
		multiplySubtract: func(a element, b vector, sums []vector) {
			for half, sum := range sums {
				o, source := smlsl.onHalf(half, 2, b)
				e.byElement(o, a, b, sum, source, sum.arm(4))
			}
		},
		merge: func(from, into vector) { e.op("VADD", 4, from, into, into) },
		// Rounding 2³¹/p, and then the quotient, each put it off by at most a half.
		reduce: func(x vector) {
			e.binary(sqrdmulh, 4, reciprocal, x, spare)
			e.binary(mls, 4, sumP, spare, x)
		},
	}
}

// floats multiplies in float32 or float64, which are exact up to 2²⁴ and 2⁵³.
// Neoverse cores multiply floats in twice as many pipelines as integers, so a
// float32 beats an integer of 16 bits, and a float64 one of 32.
//
// Adding the rounder, 1.5·2²³ or 1.5·2⁵², rounds to an integer and leaves it in
// the low bits. Unlike a conversion, that runs in every pipeline.
func (e *emitter) floats(name string, entry, lane int) family {
	convert := func(row []vector) []vector {
		for _, x := range row {
			e.toFloat(lane, x)
		}
		return row
	}
	return family{
		name: name, entry: entry, operand: lane, lane: lane, terms: 1,
		convertA: convert, convertB: convert,
		multiplySubtract: func(a element, b vector, sums []vector) {
			e.byElement(fmls, a, b, sums[0], b.arm(lane), sums[0].arm(lane))
		},
		merge: func(from, into vector) { e.binary(fadd, lane, from, into, into) },
		// The reciprocal's error leaves at most p/2 + 1. That fits a signed entry,
		// as the largest primes are 2⁸ − 5, 2¹⁶ − 15 and 2³² − 5.
		reduce: func(x vector) {
			e.divide(lane, x, sumP, reciprocal)
			e.binary(fadd, lane, rounder, x, x)
		},
	}
}

// splitDoubles is floats on a·b ≡ a₀·b + a₁·(2¹⁶·b mod p), where a = a₀ + 2¹⁶·a₁.
func (e *emitter) splitDoubles() family {
	f := e.floats("splitDoubles", 4, 8)
	convert := f.convertA
	f.terms = 2
	f.convertA = func(row []vector) []vector {
		pairs := consecutive(row[len(row)-1]+1, 2*len(row))
		for i, x := range convert(row) {
			e.divide(8, x, radix, inverseRadix)
			e.op("VZIP1", 8, spare, x, pairs[2*i])
			e.op("VZIP2", 8, spare, x, pairs[2*i+1])
		}
		return pairs
	}
	f.convertB = func(row []vector) []vector {
		both := consecutive(row[0], 2*len(row))
		for i, x := range convert(row) {
			e.binary(fmul, 8, radix, x, both[len(row)+i])
			e.divide(8, both[len(row)+i], sumP, reciprocal)
		}
		return both
	}
	return f
}

// divide leaves the nearest quotient in spare, and the remainder in x.
func (e *emitter) divide(lane int, x, divisor, inverse vector) {
	e.op("VMOV", 1, rounder, spare)
	e.op("VFMLA", lane, inverse, x, spare)
	e.binary(fsub, lane, rounder, spare, spare)
	e.op("VFMLS", lane, divisor, spare, x)
}
