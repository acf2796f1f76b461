package main

import (
	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
)

// eliminate is written for AVX2 only, and AVX-512 shares it.
func (t target) eliminate() {
	t.function("eliminate", "func(groups, pivotRow []uint64, first, width int, bit uint64)")
	Doc("eliminate" + t.name + " is eliminateGo, for at least one group and one word.")
	group, left := slice("groups")
	pivotRow, words := slice("pivotRow")
	first, stride := argument("first"), argument("width")
	INCQ(first) // past the line that says which rows are without a pivot
	SHLQ(operand.U8(lineShift), first)
	INCQ(stride)
	SHLQ(operand.U8(lineShift-3), stride) // in words
	bit, term, sum := YMM(), YMM(), YMM()
	VMOVQ(argument("bit"), bit.AsX())
	VPBROADCASTQ(bit.AsX(), bit)

	Label("group")
	rows, from, count := GP64(), GP64(), GP64()
	LEAQ(operand.Mem{Base: group, Index: first, Scale: 1}, rows)
	chosen := t.line()
	for i, mask := range chosen {
		VPAND(at(rows, i*t.bytes), bit, mask)
		VPAND(at(group, i*t.bytes), mask, mask)
		VPCMPEQQ(bit, mask, mask)
	}
	VPOR(chosen[0], chosen[1], sum)
	VPTEST(sum, sum)
	JZ(operand.LabelRef("next"))
	MOVQ(pivotRow, from)
	MOVQ(words, count)
	repeat("word", count, func() {
		VPBROADCASTQ(at(from, 0), term)
		for i, mask := range chosen {
			VPAND(mask, term, sum)
			VPXOR(at(rows, i*t.bytes), sum, sum)
			VMOVDQU(sum, at(rows, i*t.bytes))
		}
		ADDQ(operand.U8(8), from)
		ADDQ(operand.U8(lineBytes), rows)
	})
	Label("next")
	LEAQ(operand.Mem{Base: group, Index: stride, Scale: 8}, group)
	SUBQ(stride, left)
	JG(operand.LabelRef("group"))
	leave()
}
