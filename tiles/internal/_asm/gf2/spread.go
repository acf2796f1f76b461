package main

import (
	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
)

func (t target) spread() {
	t.function("spread", "func(lines *uint64, chosen uint64, line *uint64)")
	Doc("spread" + t.name + " adds a line to those that the bits of chosen name, which are at least one.")
	lines, chosen := argument("lines"), argument("chosen")
	term := t.loadLine(at(argument("line"), 0))

	Label("next")
	to, rest := GP64(), GP64()
	TZCNTQ(chosen, to) // BSF where BMI1 is missing, with the same result
	SHLQ(operand.U8(lineShift), to)
	ADDQ(lines, to)
	sum := t.loadLine(at(to, 0))
	for i, v := range sum {
		t.xor(term[i], v, v)
	}
	t.storeLine(sum, at(to, 0))
	LEAQ(at(chosen, -1), rest)
	ANDQ(rest, chosen)
	JNZ(operand.LabelRef("next"))
	leave()
}
