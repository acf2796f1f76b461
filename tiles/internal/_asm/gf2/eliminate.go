package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eliminate has a loop for each number of words, with the pivot row in registers.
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
		term, mask := t.vector(), t.vector()
		VPBROADCASTQ(operand.Mem{Base: rows, Index: pivot, Scale: 8, Disp: w * lineBytes}, term)
		VPBROADCASTQ(at(live, 8*w), mask)
		t.and(mask, term, term)
		terms = append(terms, term)
		longer, next := fmt.Sprint("above", w+1), fmt.Sprint("next", w+1)
		if w+1 < most {
			CMPQ(words, operand.U8(w+1))
			JA(operand.LabelRef(longer))
		}

		Label(fmt.Sprint("with", w+1))
		leads := operand.Mem{Base: group, Index: lead, Scale: 1}
		if t.bytes == 64 {
			addUnderMask(leads, at(group, 0), bit, rows, terms, next)
		} else {
			t.addToChosen(leads, at(group, 0), bit, rows, terms, next)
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

// addToChosen adds the terms to the rows of a group that are open and have the bit in their lead word.
func (t target) addToChosen(lead, open operand.Mem, bit reg.VecVirtual, rows reg.Register, terms []reg.VecVirtual, skip string) {
	chosen, sum := t.line(), YMM()
	for i, mask := range chosen {
		VPAND(lead.Offset(i*t.bytes), bit, mask)
		VPAND(open.Offset(i*t.bytes), mask, mask)
		VPCMPEQQ(bit, mask, mask)
	}
	if len(terms) > 2 { // a sparse block has few rows to update
		VPOR(chosen[0], chosen[1], sum)
		VPTEST(sum, sum)
		JZ(operand.LabelRef(skip))
	}
	for k, term := range terms {
		for i, mask := range chosen {
			VPAND(mask, term, sum)
			VPXOR(at(rows, k*lineBytes+i*t.bytes), sum, sum)
			VMOVDQU(sum, at(rows, k*lineBytes+i*t.bytes))
		}
	}
}

// addUnderMask is addToChosen for AVX-512.
func addUnderMask(lead, open operand.Mem, bit reg.VecVirtual, rows reg.Register, terms []reg.VecVirtual, skip string) {
	chosen, sum := K(), ZMM()
	VPANDQ(lead, bit, sum)
	VPTESTMQ(open, sum, chosen)
	if len(terms) > 2 {
		KORTESTW(chosen, chosen)
		JZ(operand.LabelRef(skip))
	}
	for k, term := range terms {
		VMOVDQU64(at(rows, k*lineBytes), sum)
		VPXORQ(term, sum, chosen, sum)
		VMOVDQU64(sum, at(rows, k*lineBytes))
	}
}
