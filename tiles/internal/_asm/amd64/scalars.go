package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// combine is kernel.portableCombine, with the carries kept in the flags.
func (e *emitter) combine() {
	e.begin("combineMULX", "dst *uint64, which *int32, count int, weights *uint64, depth int, vectors *uint64, stride int, factor, p, inverse uint64")
	parameter := func(name string) operand.Mem {
		resolved, _ := e.Param(name).Resolve()
		return resolved.Addr
	}
	word := func(base, index reg.Register, offset int) operand.Mem {
		return operand.Mem{Base: base, Index: index, Scale: 8, Disp: offset}
	}
	which, weights := e.argument("which"), e.argument("weights")
	e.repeat("entry", e.argument("count"), 1, func() {
		index, vector, left := e.GP64(), e.argument("stride"), e.argument("depth")
		top, high, low, h, l := e.GP64(), e.GP64(), e.GP64(), e.GP64(), e.GP64()
		e.MOVL(at(which, 0), index.As32())
		e.IMULQ(index, vector)
		e.SHLQ(operand.U8(3), vector)
		e.ADDQ(parameter("vectors"), vector)
		for _, sum := range []reg.GPVirtual{top, high, low} {
			e.XORL(sum.As32(), sum.As32())
		}
		term := func(offset int) {
			e.MOVQ(word(weights, left, offset), reg.RDX)
			e.MULXQ(word(vector, left, offset), l, h)
			e.ADDQ(l, low)
			e.ADCQ(h, high)
			e.ADCQ(operand.U8(0), top)
		}
		e.TESTQ(operand.U32(1), left)
		e.JZ(operand.LabelRef("even"))
		term(-8)
		e.DECQ(left)
		e.Label("even")
		e.TESTQ(left, left)
		e.JZ(operand.LabelRef("reduce"))
		e.repeat("pair", left, 2, func() {
			term(-8)
			term(-16)
		})

		e.Label("reduce")
		excess := func(x reg.Register) { // sets h to the high word of the multiple of p whose low word is x
			e.MOVQ(x, reg.RDX)
			e.IMULQ(parameter("inverse"), reg.RDX)
			e.MULXQ(parameter("p"), l, h)
		}
		subtract := func(x, from reg.Register) {
			e.SUBQ(x, from)
			e.SBBQ(l, l)
			e.ANDQ(parameter("p"), l)
			e.ADDQ(l, from)
		}
		excess(low)
		e.MOVQ(parameter("p"), low)
		e.SUBQ(h, low)
		e.ADDQ(low, high)
		e.ADCQ(operand.U8(0), top)
		excess(high)
		subtract(h, top)
		entry := word(e.argument("dst"), index, 0)
		e.MOVQ(entry, low)
		subtract(top, low)
		e.MOVQ(low, entry)
		e.MOVQ(parameter("factor"), reg.RDX)
		e.MULXQ(low, low, high)
		excess(low)
		subtract(h, high)
		e.MOVQ(high, word(vector, e.argument("depth"), 0))
		e.advance(which, 4)
	})
	e.RET()
}
