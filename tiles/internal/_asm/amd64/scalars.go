package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func word(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 8, Disp: offset}
}

// excess returns the high word of the multiple of p whose low word is in DX.
func (e *emitter) excess(p op) reg.Register {
	e.IMULQ(e.parameter("inverse"), reg.RDX)
	e.MULXQ(p, reg.RDX, reg.RDX) // the high word wins
	return reg.RDX
}

// subtractResidue takes x from a residue, and overwrites x.
func (e *emitter) subtractResidue(x, from, p reg.Register) {
	e.SUBQ(x, from)
	e.LEAQ(indexed(from, p, 0), x)
	e.CMOVQCS(x, from)
}

// combine is kernel.portableCombine, with the carries kept in the flags. It takes
// two entries at a time, since the reduction of one is a long chain. Unless it is
// wide, a sum has two words, of which the higher is below 8·p.
func (e *emitter) combine(name string, wide bool) {
	e.begin(name+"MULX", "dst *uint64, which *int32, count int, weights *uint64, depth int, vectors *uint64, stride int, factor, p, inverse uint64")
	e.SHLQ(operand.U8(3), e.parameter("stride"))
	e.SUBQ(operand.U8(1), e.parameter("count"))
	e.JZ(operand.LabelRef("last"))
	e.Label("two")
	e.combineEntries(2, wide)
	e.ADDQ(operand.U8(8), e.parameter("which"))
	e.SUBQ(operand.U8(2), e.parameter("count"))
	e.JG(operand.LabelRef("two"))
	e.JL(operand.LabelRef("done"))
	e.Label("last")
	e.combineEntries(1, wide)
	e.Label("done")
	e.RET()
}

func (e *emitter) combineEntries(count int, wide bool) {
	type sum struct{ vector, top, high, low reg.GPVirtual }
	sums, which := make([]sum, count), e.argument("which")
	for i := range sums {
		s := sum{e.GP64(), e.GP64(), e.GP64(), e.GP64()}
		e.MOVL(at(which, 4*i), s.vector.As32())
		e.IMULQ(e.parameter("stride"), s.vector)
		e.ADDQ(e.parameter("vectors"), s.vector)
		for _, part := range []reg.GPVirtual{s.top, s.high, s.low} {
			e.XORL(part.As32(), part.As32())
		}
		sums[i] = s
	}
	weights, left := e.argument("weights"), e.argument("depth")
	term := func(offset int) {
		e.MOVQ(word(weights, left, offset), reg.RDX)
		for _, s := range sums {
			h, l := e.GP64(), e.GP64()
			e.MULXQ(word(s.vector, left, offset), l, h)
			e.ADDQ(l, s.low)
			e.ADCQ(h, s.high)
			if wide {
				e.ADCQ(operand.U8(0), s.top)
			}
		}
	}
	even, reduce := fmt.Sprint("even", count), fmt.Sprint("reduce", count)
	e.TESTQ(operand.U32(1), left)
	e.JZ(operand.LabelRef(even))
	term(-8)
	e.DECQ(left)
	e.Label(even)
	e.TESTQ(left, left)
	e.JZ(operand.LabelRef(reduce))
	e.repeat(fmt.Sprint("terms", count), left, 2, func() {
		term(-8)
		term(-16)
	})

	e.Label(reduce)
	p, minusP := e.argument("p"), e.GP64()
	if !wide {
		e.MOVQ(p, minusP)
		e.NEGQ(minusP)
	}
	for _, s := range sums { // this leaves two words, the higher below p, in top and high
		if !wide {
			e.MOVQ(s.high, s.top)
			e.MOVQ(s.low, s.high)
			for _, multiple := range []uint8{4, 2, 1} {
				e.LEAQ(operand.Mem{Base: s.top, Index: minusP, Scale: multiple}, s.low)
				e.CMPQ(s.low, s.top)
				e.CMOVQCS(s.low, s.top)
			}
			continue
		}
		e.MOVQ(s.low, reg.RDX)
		e.MOVQ(p, s.low)
		e.SUBQ(e.excess(p), s.low)
		e.ADDQ(s.low, s.high)
		e.ADCQ(operand.U8(0), s.top)
	}
	for _, s := range sums {
		e.MOVQ(s.high, reg.RDX)
		e.subtractResidue(e.excess(p), s.top, p)
	}
	which, dst := e.argument("which"), e.argument("dst")
	for i, s := range sums {
		e.MOVL(at(which, 4*i), s.high.As32())
		e.MOVQ(word(dst, s.high, 0), s.low)
		e.subtractResidue(s.top, s.low, p)
		e.MOVQ(s.low, word(dst, s.high, 0))
	}
	depth := e.argument("depth")
	for _, s := range sums {
		e.MOVQ(e.parameter("factor"), reg.RDX)
		e.MULXQ(s.low, reg.RDX, s.high)
		e.subtractResidue(e.excess(p), s.high, p)
		e.MOVQ(s.high, word(s.vector, depth, 0))
	}
}

// almostInverse is modular.AlmostInverse. The compiler's code has a longer chain in each step.
func (e *emitter) almostInverse() {
	e.beginWith("almostInverseBMI2", "(p, a uint64) (s uint64, k int, negative uint64)")
	u, v, r, s, k, negative := e.argument("p"), e.argument("a"), e.GP64(), e.GP64(), e.GP64(), e.GP64()
	e.TZCNTQ(v, k)
	e.SHRXQ(k, v, v)
	e.XORL(r.As32(), r.As32())
	e.XORL(negative.As32(), negative.As32())
	e.MOVL(operand.U32(1), s.As32())
	e.Label("step")
	opposite, zeros, sum := e.GP64(), e.GP64(), e.GP64()
	e.MOVQ(v, opposite)
	e.SUBQ(u, opposite)
	e.TZCNTQ(opposite, zeros)
	e.MOVQ(u, sum)
	e.SUBQ(v, u)
	e.CMOVQCS(opposite, u)
	e.CMOVQCS(sum, v)
	e.LEAQ(indexed(r, s, 0), sum)
	e.CMOVQCS(r, s)
	e.ADCQ(operand.U8(0), negative)
	e.SHRXQ(zeros, u, u)
	e.SHLXQ(zeros, s, s)
	e.MOVQ(sum, r)
	e.ADDQ(zeros, k)
	e.CMPQ(u, v)
	e.JNE(operand.LabelRef("step"))
	e.ANDL(operand.U8(1), negative.As32())
	for i, result := range []reg.Register{s, k, negative} {
		e.Store(result, e.ReturnIndex(i))
	}
	e.RET()
}
