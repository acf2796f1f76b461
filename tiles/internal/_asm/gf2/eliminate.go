package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eliminate is written for AVX2 only, and AVX-512 shares it. It has a loop for each
// number of words, with the pivot row in registers.
func (t target) eliminate() {
	const most = lineBytes / 8
	t.function("eliminate", "func(groups, live []uint64, pivot, lead, first, width int, bit uint64)")
	Doc("eliminate" + t.name + " is eliminateGo, for at least one group and one word.")
	group, end := slice("groups")
	LEAQ(operand.Mem{Base: group, Index: end, Scale: 8}, end)
	live, words := slice("live")
	pivot, lead, first, stride := argument("pivot"), argument("lead"), argument("first"), argument("width")
	for _, word := range []reg.Register{lead, first, stride} {
		INCQ(word) // past the line that says which rows are without a pivot
		SHLQ(operand.U8(lineShift), word)
	}
	rows := GP64()
	LEAQ(operand.Mem{Base: group, Index: first, Scale: 1}, rows)
	bit := t.broadcast(argument("bit"))
	var terms []reg.VecVirtual
	for w := range most {
		term, mask := YMM(), YMM()
		VPBROADCASTQ(operand.Mem{Base: rows, Index: pivot, Scale: 8, Disp: w * lineBytes}, term)
		VPBROADCASTQ(at(live, 8*w), mask)
		VPAND(mask, term, term)
		terms = append(terms, term)
		longer, next := fmt.Sprint("above", w+1), fmt.Sprint("next", w+1)
		if w+1 < most {
			CMPQ(words, operand.U8(w+1))
			JA(operand.LabelRef(longer))
		}

		Label(fmt.Sprint("with", w+1))
		chosen, sum := t.line(), YMM()
		for i, mask := range chosen {
			VPAND(operand.Mem{Base: group, Index: lead, Scale: 1, Disp: i * t.bytes}, bit, mask)
			VPAND(at(group, i*t.bytes), mask, mask)
			VPCMPEQQ(bit, mask, mask)
		}
		if w > 1 { // a sparse block has few rows to update
			VPOR(chosen[0], chosen[1], sum)
			VPTEST(sum, sum)
			JZ(operand.LabelRef(next))
		}
		for k, term := range terms {
			for i, mask := range chosen {
				VPAND(mask, term, sum)
				VPXOR(at(rows, k*lineBytes+i*t.bytes), sum, sum)
				VMOVDQU(sum, at(rows, k*lineBytes+i*t.bytes))
			}
		}
		Label(next)
		ADDQ(stride, rows)
		ADDQ(stride, group)
		CMPQ(group, end)
		JB(operand.LabelRef(fmt.Sprint("with", w+1)))
		leave()
		if w+1 < most {
			Label(longer)
		}
	}
}
