package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These equal the constants of package kernel. The conformance test fails if not.
const (
	dotRows     = 4
	dotRunBytes = 2 * 496
)

// dots multiplies groups of dotRows rows by two vectors. A run of products is
// summed in 32 bits, and the runs in 64.
func (e *emitter) dots() {
	e.begin("dots"+e.set, "c0, c1 *int64, a, b0, b1 *int16, groups, stride int")
	c := []reg.Register{e.argument("c0"), e.argument("c1")}
	b := []reg.Register{e.argument("b0"), e.argument("b1")}
	stride, ahead, offset, end := e.argument("stride"), e.argument("a"), e.GP64(), e.GP64()
	rows := []reg.Register{e.GP64(), e.GP64(), e.GP64(), e.GP64()}
	sum := func(v, row int) vector { return e.vector(v*dotRows + row) }
	totals, vectors := []vector{e.vector(8), e.vector(9)}, []vector{e.vector(10), e.vector(11)}
	x, product := e.vector(12), e.vector(13)

	e.repeat("group", e.argument("groups"), 1, func() {
		for _, row := range rows {
			e.MOVQ(ahead, row)
			e.ADDQ(stride, ahead)
		}
		e.XORQ(offset, offset)
		for _, total := range totals {
			e.xor(total, total, total)
		}
		e.Label("run")
		for i := range 2 * dotRows {
			e.xor(e.vector(i), e.vector(i), e.vector(i))
		}
		e.LEAQ(at(offset, dotRunBytes), end)
		e.CMPQ(end, stride)
		e.CMOVQGT(stride, end)

		e.Label("step")
		for line := 0; line < dotRows*e.vectorBytes; line += 64 { // the next group, front to back
			e.PREFETCHT0(operand.Mem{Base: ahead, Index: offset, Scale: dotRows, Disp: line})
		}
		for v := range b {
			e.move(indexed(b[v], offset, 0), vectors[v])
		}
		for i, row := range rows {
			e.move(indexed(row, offset, 0), x)
			for v := range b {
				e.VPMADDWD(vectors[v], x, product)
				e.VPADDD(product, sum(v, i), sum(v, i))
			}
		}
		e.advance(offset, e.vectorBytes)
		e.CMPQ(offset, end)
		e.JL(operand.LabelRef("step"))

		fold := func(low, high instruction, x, y vector) {
			high(y, x, product)
			low(y, x, x)
			e.VPADDD(product, x, x)
		}
		for v, total := range totals {
			first := sum(v, 0)
			fold(e.VPUNPCKLDQ, e.VPUNPCKHDQ, first, sum(v, 1))
			fold(e.VPUNPCKLDQ, e.VPUNPCKHDQ, sum(v, 2), sum(v, 3))
			fold(e.VPUNPCKLQDQ, e.VPUNPCKHQDQ, first, sum(v, 2))
			e.VEXTRACTI128(operand.U8(1), first, product.AsX())
			e.VPADDD(product.AsX(), first.AsX(), first.AsX())
			e.VPMOVSXDQ(first.AsX(), first)
			e.VPADDQ(first, total, total)
		}
		e.CMPQ(offset, stride)
		e.JL(operand.LabelRef("run"))

		for v, total := range totals {
			e.move(total, at(c[v], 0))
			e.advance(c[v], 8*dotRows)
		}
	})
	e.end()
}
