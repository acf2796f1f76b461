package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fusedSteps is the pairing of a family whose multiplications also accumulate. With
// one of those to a product, a paired row has twice as many additions. Leaving two
// rows plain then evens them out.
func (e *emitter) fusedSteps(f family, add instruction) *pairing {
	p := &pairing{steps: 2, rows: mr, unroll: 1}
	if f.sums <= 1 {
		p.plain = 2
	}
	stepA, stepB := e.stepBytes(f)
	p.pair = func(t tile, a, b operand.Mem) {
		a1, a2, x, y := e.spare(0), e.spare(1), e.spare(2), e.spare(3)
		columns := [2][2]vector{{e.spare(4), e.spare(5)}, {e.spare(6), e.spare(7)}} // the registers hold no more
		for first := 0; first < len(t[0]); first += len(columns) {
			for v, column := range columns {
				e.move(b.Offset((first+v)*e.vectorBytes), column[0])
				e.move(b.Offset((first+v)*e.vectorBytes+stepB), column[1])
			}
			for i, row := range t {
				e.broadcast(stepA, a.Offset(i*rowStride), a1)
				e.broadcast(stepA, a.Offset(i*rowStride+stepA), a2)
				for v, column := range columns {
					if i >= mr-p.plain {
						f.multiplyAdd(row[first+v], a1, column[0], false)
						f.multiplyAdd(row[first+v], a2, column[1], false)
						continue
					}
					add(column[1], a1, x)
					add(column[0], a2, y)
					f.multiplyAdd(row[first+v], x, y, false)
				}
			}
		}
	}
	return p
}

// correctFusedA multiplies each even lane by the next. The odd lanes of its sums are ignored.
func (e *emitter) correctFusedA(name string, f family) {
	e.begin(name+"CorrectA", "a *byte, steps int, k *byte")
	stepA, _ := e.stepBytes(f)
	a, words := e.argument("a"), e.pairCount(f.pairing)
	if stepA == 8 {
		e.ADDQ(words, words)
	}
	t, x, y := e.newTile(mr-f.pairing.plain, 1, f.sums), e.spare(2), e.spare(3)
	e.TESTQ(words, words)
	e.JZ(operand.LabelRef("summed"))
	e.repeat("vector", words, 8, func() {
		mask, count := e.GP64(), e.GP64()
		e.MOVQ(operand.I32(8), count)
		e.CMPQ(words, count)
		e.CMOVQLT(words, count)
		e.MOVQ(operand.I32(-1), mask)
		e.BZHIQ(count, mask, mask)
		e.KMOVB(mask.As32(), reg.K1)
		for i, row := range t {
			e.VMOVDQU64_Z(at(a, i*rowStride), reg.K1, x)
			e.VPSRLDQ(operand.U8(stepA), x, y)
			f.multiplyAdd(row[0], x, y, false)
		}
		e.advance(a, e.vectorBytes)
	})
	e.Label("summed")
	a = e.argument("a")
	for i, row := range t {
		for part, sum := range row[0] {
			for _, others := range []uint8{0b01_00_11_10, 0b10_11_00_01} {
				e.VSHUFI64X2(operand.U8(others), sum, sum, x)
				f.merge(x, sum, sum)
			}
			if stepA == 4 {
				e.VPSRLDQ(operand.U8(8), sum, x)
				f.merge(x, sum, sum)
			}
			e.VMOVQ(sum.AsX(), at(a, i*rowStride+rowBytes+8*part))
		}
	}
	e.end()
}
