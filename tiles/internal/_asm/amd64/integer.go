package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
)

// tinyBytes multiplies pairs of bytes into sums of 16 bits.
func (e *emitter) tinyBytes() family {
	return family{
		name: "tiny", entry: 1, lane: 2, unit: 2,
		loadA: [2]int{2, 4},
		convertA: func(x vector) []vector { // each pair twice: only wider broadcasts are plain loads
			return []vector{e.interleave(4, x, e.copyOf(x))}
		},
		convertB:    e.signedRows(1, 2),
		multiplyAdd: e.multiplyThenAdd(e.VPMADDUBSW, e.VPADDW),
		merge:       e.VPADDW,
		reduce: func(sums []vector, c vector) {
			x, t := sums[0], e.spare(0)
			e.VPADDW(c, x, x)
			e.VPMULHRSW(e.constant("reciprocal"), x, t)
			e.VPMULLW(e.constant("sumP"), t, t)
			e.VPSUBW(t, x, x)
			e.VPADDW(e.constant("sumP"), x, t)
			e.VPMINUW(t, x, x)
		},
	}
}

// tiniestBytes does not centre B, so that a sum of two operands is a byte with or without a sign.
func (e *emitter) tiniestBytes() family {
	f := e.tinyBytes()
	f.name, f.pairing = "tiniest", e.twoSteps(e.VPADDB, e.VPMADDUBSW, e.VPADDW)
	f.convertB = e.unsignedRows(2)
	return f
}

func (e *emitter) unsignedRows(lane int) func([]vector) []vector {
	return func(rows []vector) []vector {
		x := e.interleave(lane, rows...)
		e.applySign(1, x)
		return []vector{x}
	}
}

// bytes multiplies four bytes at a time into sums of 32 bits.
func (e *emitter) bytes() family {
	return family{
		name: "bytes", entry: 1, lane: 4, unit: 4,
		loadA:       [2]int{1, 1},
		convertA:    unchanged,
		convertB:    e.signedRows(1, 4),
		multiplyAdd: func(sums []vector, a, b vector, _ bool) { e.VPDPBUSD(b, a, sums[0]) },
		merge:       e.VPADDD,
		reduce:      e.reduceInt32,
	}
}

// smallBytes is to bytes what tiniestBytes is to tinyBytes.
func (e *emitter) smallBytes() family {
	f := e.bytes()
	f.name, f.convertB, f.pairing = "smallBytes", e.unsignedRows(4), e.fusedSteps(f, e.VPADDB)
	return f
}

// pairs multiplies two centred residues of 16 bits at a time into sums of 32.
func (e *emitter) pairs(entry int) family {
	f := family{
		name: fmt.Sprint("pairs", 8*entry), entry: entry, lane: 4, unit: 2,
		loadA: [2]int{entry, 2},
		convertA: func(x vector) []vector {
			e.centre(2, x)
			return []vector{x}
		},
		convertB:    e.signedRows(2, 4),
		multiplyAdd: e.multiplyThenAdd(e.VPMADDWD, e.VPADDD),
		merge:       e.VPADDD,
		reduce:      e.reduceInt32,
	}
	if e.vnni {
		f.multiplyAdd = func(sums []vector, a, b vector, _ bool) { e.VPDPWSSD(b, a, sums[0]) }
		f.pairing = e.fusedSteps(f, e.VPADDW)
	}
	if !e.wide() {
		f.pairing = e.twoSteps(e.VPADDW, e.VPMADDWD, e.VPADDD)
	}
	return f
}

// splitPairs is pairs on a·b ≡ a₀·b + a₁·(256·b mod p), where a = a₀ + 256·a₁.
func (e *emitter) splitPairs() family {
	f := e.pairs(2)
	f.name, f.unit, f.loadA = "splitPairs", 1, [2]int{2, 4}
	f.pairing = nil // a sum of two operands may not fit 16 bits
	f.convertA = func(x vector) []vector {
		high := e.vector(1)
		e.centre(2, x)
		e.VPMULHRSW(e.constant("inverseRadix"), x, high)
		e.VPSLLW(operand.U8(8), x, x)
		e.VPSRAW(operand.U8(8), x, x)
		return []vector{e.interleave(4, x, high)}
	}
	f.convertB = func(rows []vector) []vector {
		x, shifted := e.signedRows(2, 4)(rows)[0], e.vector(1)
		e.VPSLLD(operand.U8(16), x, shifted)
		e.VPSRAD(operand.U8(8), shifted, shifted)
		e.nearestRemainderInt32(shifted)
		return []vector{e.interleave(4, x, shifted)}
	}
	return f
}

func unchanged(x vector) []vector { return []vector{x} }

func (e *emitter) copyOf(x vector) vector {
	e.move(x, e.spare(1))
	return e.spare(1)
}

// interleave shares each lane equally among the rows, the first lowest.
func (e *emitter) interleave(lane int, rows ...vector) vector {
	for i, row := range rows[1:] {
		e.VPSLLD(operand.U8((i+1)*8*lane/len(rows)), row, row)
		e.or(row, rows[0], rows[0])
	}
	return rows[0]
}

// signedRows interleaves rows of B as centred residues of the given size.
func (e *emitter) signedRows(size, lane int) func([]vector) []vector {
	return func(rows []vector) []vector {
		x := e.interleave(lane, rows...)
		e.applySign(size, x)
		e.centre(size, x)
		return []vector{x}
	}
}

func (e *emitter) multiplyThenAdd(multiply, add instruction) func([]vector, vector, vector, bool) {
	return func(sums []vector, a, b vector, last bool) {
		product := e.spare(0)
		if last {
			product = a
		}
		multiply(b, a, product)
		add(product, sums[0], sums[0])
	}
}

// nearestRemainderInt32 takes the quotient in float32. That is off by less than
// one while |x| < 2²¹·p, so the remainder lies in (−p, p).
func (e *emitter) nearestRemainderInt32(x vector) {
	t := e.spare(0)
	e.VCVTDQ2PS(x, t)
	e.VMULPS(e.constant("reciprocal"), t, t)
	e.VCVTPS2DQ(t, t)
	e.VPMULLD(e.constant("sumP"), t, t)
	e.VPSUBD(t, x, x)
}

func (e *emitter) reduceInt32(sums []vector, c vector) {
	x, t := sums[0], e.spare(0)
	e.VPADDD(c, x, x)
	e.nearestRemainderInt32(x)
	e.VPADDD(e.constant("sumP"), x, t)
	e.VPMINUD(t, x, x) // unsigned, a negative remainder is the larger
}
