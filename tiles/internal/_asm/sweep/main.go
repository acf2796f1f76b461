// Command sweep writes the AVX2 kernels of package sweep.
//
// A weight w comes as c = −w·R mod p, with R = 2¹⁶ or 2³². Montgomery's method
// gives x·c/R as the high half of x·c less that of p·(x·c·p⁻¹ mod R). Both
// halves are residues, so nothing outgrows its lane.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror the constants of package sweep.
const (
	lineShift = 6
	lookAhead = 24
)

const vectorBytes = 32

type (
	vector      = reg.VecPhysical
	instruction = func(...operand.Op)
)

// Registers are assigned by hand: an allocator could pick one above 15, which AVX2 lacks.
var (
	sums                  = []vector{reg.Y0, reg.Y1, reg.Y2, reg.Y3}
	p, inverse            = reg.Y4, reg.Y5
	weight, quotient      = reg.Y6, reg.Y7 // c, and c·p⁻¹ mod R
	x, high, excess, odds = reg.Y8, reg.Y9, reg.Y10, reg.Y11
	spare                 = reg.Y12
)

// family is the arithmetic for one size of entry.
type family struct {
	bits       int
	sums       int                             // the vectors that a line widens to
	constants  instruction                     // broadcasts p and its inverse
	loadWeight func(from operand.Mem)          // into weight and quotient
	add        func(x operand.Mem, sum vector) // one vector of a term
}

func main() {
	ConstraintExpr("!purego")
	for _, f := range []family{packedBits(), bytes(), halfwords(), words()} {
		f.sweep()
	}
	Generate()
}

func packedBits() family {
	return family{bits: 1, sums: 2, add: func(x operand.Mem, sum vector) { VPXOR(x, sum, sum) }}
}

// bytes has no high half of x·c, and room for the sum of two residues.
func bytes() family {
	return family{8, 4, VPBROADCASTW,
		func(from operand.Mem) { VPBROADCASTD(from, quotient) },
		func(from operand.Mem, sum vector) {
			VPMOVZXBW(from, x)
			VPMULLW(quotient, x, x)
			VPMULHUW(p, x, x)
			VPADDW(x, sum, sum)
			VPSUBW(p, sum, spare)
			VPMINUW(spare, sum, sum)
		}}
}

func halfwords() family {
	return family{16, 2, VPBROADCASTW,
		func(from operand.Mem) {
			VPBROADCASTW(from, weight)
			VPBROADCASTW(from.Offset(2), quotient)
		},
		func(from operand.Mem, sum vector) {
			VMOVDQU(from, x)
			VPMULHUW(weight, x, high)
			VPMULLW(quotient, x, excess)
			VPMULHUW(p, excess, excess)
			subtractTerm(sum, VPMINUW, VPCMPEQW, VPSUBW, VPADDW)
		}}
}

// words multiplies the even and the odd lanes apart, and then merges their high halves.
func words() family {
	mergeHighs := func(evens, odds, to vector) {
		VPSRLQ(operand.U8(32), evens, to)
		VPBLENDD(operand.U8(0b10101010), odds, to, to)
	}
	return family{32, 2, VPBROADCASTD,
		func(from operand.Mem) { VPBROADCASTD(from, weight) },
		func(from operand.Mem, sum vector) {
			VPMULUDQ(from, weight, x)
			VMOVSHDUP(from, odds)
			VPMULUDQ(odds, weight, odds)
			mergeHighs(x, odds, high)
			for _, product := range []vector{x, odds} {
				VPMULUDQ(inverse, product, product)
				VPMULUDQ(p, product, product)
			}
			mergeHighs(x, odds, excess)
			subtractTerm(sum, VPMINUD, VPCMPEQD, VPSUBD, VPADDD)
		}}
}

// subtractTerm sets sum ← sum − (high − excess) mod p, for a p that may fill the lane.
func subtractTerm(sum vector, least, equal, subtract, add instruction) {
	for _, pair := range [][2]vector{{high, excess}, {sum, high}} {
		from, part := pair[0], pair[1]
		least(part, from, spare)
		equal(part, spare, spare)
		VPANDN(p, spare, spare)
		subtract(part, from, from)
		add(spare, from, from)
	}
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// sweep emits the loops over the steps, of which there is at least one, and over their terms.
func (f family) sweep() {
	TEXT(fmt.Sprintf("sweep%dAVX2", f.bits), NOSPLIT, "func(lines, dst *uint64, counts, sources, weights []uint32, p, inverse uint64)")
	Pragma("noescape")
	lines, dst := Load(Param("lines"), GP64()), Load(Param("dst"), GP64())
	counts, steps := Load(Param("counts").Base(), GP64()), Load(Param("counts").Len(), GP64())
	sources, weights := Load(Param("sources").Base(), GP64()), Load(Param("weights").Base(), GP64())
	if f.constants != nil {
		for k, v := range []vector{p, inverse} {
			VMOVQ(Load(Param([]string{"p", "inverse"}[k]), GP64()), v.AsX())
			f.constants(v.AsX(), v)
		}
	}
	lineOf := func(term int) operand.Mem {
		offset := GP64()
		MOVL(at(sources, 4*term), offset.As32())
		SHLQ(operand.U8(lineShift), offset)
		return operand.Mem{Base: lines, Index: offset, Scale: 1}
	}

	Label("step")
	for _, sum := range sums[:f.sums] {
		VPXOR(sum, sum, sum)
	}
	terms := GP32()
	MOVL(at(counts, 0), terms)
	TESTL(terms, terms)
	JZ(operand.LabelRef("store"))

	Label("term")
	PREFETCHT0(lineOf(lookAhead))
	line := lineOf(0)
	if f.loadWeight != nil {
		f.loadWeight(at(weights, 0))
		ADDQ(operand.U8(4), weights)
	}
	for k, sum := range sums[:f.sums] {
		f.add(line.Offset(k<<lineShift/f.sums), sum)
	}
	ADDQ(operand.U8(4), sources)
	DECL(terms)
	JNZ(operand.LabelRef("term"))

	Label("store")
	for k := range 2 {
		sum := sums[k*f.sums/2]
		if f.bits == 8 {
			VPACKUSWB(sums[2*k+1], sum, sum)
			VPERMQ(operand.U8(0b11_01_10_00), sum, sum) // packing works on each half by itself
		}
		VMOVDQU(sum, at(dst, k*vectorBytes))
	}
	ADDQ(operand.U8(1<<lineShift), dst)
	ADDQ(operand.U8(4), counts)
	DECQ(steps)
	JNZ(operand.LabelRef("step"))
	VZEROUPPER()
	RET()
}
