package main

import "github.com/mmcloughlin/avo/operand"

// words multiplies centred residues of 32 bits into sums of 64. A step is two
// rows of B, the first in the high half of each lane: added to two entries of A,
// that gives both factors of a pair.
func (e *emitter) words() family {
	multiply := e.VPMULDQ
	accumulate := e.multiplyThenAdd(multiply, e.VPADDQ)
	return family{
		name: "words", entry: 4, lane: 8, unit: 2,
		loadA: [2]int{4, 4},
		convertA: func(x vector) []vector {
			e.centre(4, x)
			return []vector{x}
		},
		convertB: func(rows []vector) []vector {
			e.VPSLLQ(operand.U8(32), rows[0], rows[0])
			e.or(rows[1], rows[0], rows[0])
			return e.signedRows(4, 8)(rows[:1])
		},
		step: func(t tile, a, b operand.Mem) {
			for half, load := range []instruction{e.VMOVSHDUP, e.VMOVUPS} {
				for v := range t[0] {
					load(b.Offset(v*e.vectorBytes), e.spare(2+v))
				}
				for i, row := range t {
					e.broadcast(4, a.Offset(i*rowStride+4*half), e.spare(1))
					for v, sums := range row {
						accumulate(sums, e.spare(1), e.spare(2+v), v == len(row)-1)
					}
				}
			}
		},
		merge: e.VPADDQ,
		fold: func(sum vector) { // high·2³² + low ≡ high·(2³² mod p) + low
			e.VPSHUFD(operand.U8(0b10_11_00_01), sum, e.spare(0))
			multiply(e.constant("foldRadix"), e.spare(0), e.spare(0))
			e.and(e.constant("lowHalf"), sum, sum)
			e.VPADDQ(e.spare(0), sum, sum)
		},
		reduce: func(sums []vector, c vector) {
			high, t := sums[0], e.spare(0)
			e.and(e.constant("lowHalf"), high, t)
			e.VPADDQ(t, c, c)
			e.VPSRLQ(operand.U8(32), high, high)
			e.xor(e.constant("highBias"), high, high) // the float 2⁸⁴ + 2⁶³, whose last bit is worth 2³²
			e.VSUBPD(e.constant("highBias"), high, high)
			e.nearestRemainder(high)
			e.doubles().reduce(sums, c)
		},
		pairing: &pairing{steps: 1, rows: mr, unroll: 1, multiply: multiply, pair: func(t tile, a, b operand.Mem) {
			x, y := e.spare(0), e.spare(2)
			e.move(b, e.spare(3)) // there is no register for the second vector
			for i, row := range t {
				e.broadcast(8, a.Offset(i*rowStride), e.spare(1))
				for v, column := range []op{e.spare(3), b.Offset(e.vectorBytes)} {
					e.VPADDD(column, e.spare(1), x)
					e.VPSHUFD(operand.U8(0b10_11_00_01), x, y)
					multiply(y, x, x)
					e.VPADDQ(x, row[v][0], row[v][0])
				}
			}
		}},
	}
}
