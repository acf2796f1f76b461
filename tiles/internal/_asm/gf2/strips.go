package main

import (
	"fmt"
	"sync"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// strip is the arguments that pair rows of a matrix with consecutive lines.
type strip struct{ base, stride, rows, count, lines reg.Register }

const stripParameters = "base *uint64, stride int, rows []int32, lines *uint64"

func stripArguments() strip {
	rows, count := slice("rows")
	return strip{argument("base"), argument("stride"), rows, count, argument("lines")}
}

// eachRow runs body with the address of each row, while s.lines moves along.
func (s strip) eachRow(label string, body func(row reg.Register)) {
	repeat(label, s.count, func() {
		row := GP64()
		MOVLQSX(at(s.rows, 0), row)
		IMULQ(s.stride, row)
		ADDQ(s.base, row)
		PREFETCHT1(at(row, 2*lineBytes-8)) // the end of the next strip: no hardware foresees a table of rows
		body(row)
		ADDQ(operand.U8(4), s.rows)
		ADDQ(operand.U8(lineBytes), s.lines)
	})
}

func (t target) broadcast(value reg.Register) reg.VecVirtual {
	low, v := XMM(), t.vector()
	VMOVQ(value, low)
	VPBROADCASTQ(low, v)
	return v
}

// wordStarts is a line that holds the place of each word's first bit.
var wordStarts = sync.OnceValue(func() operand.Mem {
	starts := GLOBL("wordStarts", RODATA|NOPTR)
	for offset := 0; offset < lineBytes; offset += 8 {
		DATA(offset, operand.U64(8*offset))
	}
	return starts
})

// bitsFrom returns the line whose bits are set from the given one on.
func (t target) bitsFrom(bit reg.Register) []reg.VecVirtual {
	all := GP64()
	MOVQ(operand.I32(-1), all)
	line, first, ones := t.loadLine(wordStarts()), t.broadcast(bit), t.broadcast(all)
	for _, v := range line {
		VPSUBUSW(v, first, v)
		VPSLLVQ(v, ones, v) // a shift by 64 or more gives zero
	}
	return line
}

func (t target) load() {
	t.function("load", "func("+stripParameters+", shift, from, to int) bool")
	Doc("load"+t.name+" sets each line to the bits of a row from bit shift on, keeps those in [from, to),",
		"and reports whether any is set.")
	s, shift := stripArguments(), argument("shift")
	mask, beyond, seen := t.bitsFrom(argument("from")), t.bitsFrom(argument("to")), t.zero()
	for i, v := range mask {
		t.xor(beyond[i], v, v)
	}
	keep := func(line []reg.VecVirtual) {
		for i, v := range line {
			t.and(mask[i], v, v)
			t.or(v, seen, seen)
		}
		t.storeLine(line, at(s.lines, 0))
	}

	TESTQ(shift, shift)
	JNZ(operand.LabelRef("unaligned"))
	s.eachRow("aligned", func(row reg.Register) { keep(t.loadLine(at(row, 0))) })
	JMP(operand.LabelRef("done"))

	Label("unaligned")
	right := t.broadcast(shift)
	NEGQ(shift)
	ADDQ(operand.U8(64), shift)
	left := t.broadcast(shift)
	s.eachRow("shifted", func(row reg.Register) {
		low, high := t.loadLine(at(row, 0)), t.loadLine(at(row, 8))
		for i, v := range low {
			VPSRLVQ(right, v, v)
			VPSLLVQ(left, high[i], high[i])
			t.or(high[i], v, v)
		}
		keep(low)
	})

	Label("done")
	if t.bytes == 64 {
		lanes := K()
		VPTESTMQ(seen, seen, lanes)
		KORTESTW(lanes, lanes)
	} else {
		VPTEST(seen, seen)
	}
	nonzero := GP8()
	SETNE(nonzero)
	Store(nonzero, ReturnIndex(0))
	leave()
}

// write covers the words of a row with two pieces that may overlap. Masked
// stores would do with fewer cases, but are slow on AMD's processors.
func (t target) write(name string, add bool) {
	t.function(name, "func("+stripParameters+", words int)")
	verb := "copies"
	if add {
		verb = "adds"
	}
	Doc(fmt.Sprintf("%s%s %s the first 1 to 8 words of each line to a row.", name, t.name, verb))
	s, words := stripArguments(), argument("words")
	for size := t.bytes; size >= 8; size /= 2 {
		smaller := fmt.Sprint("below", size)
		if size > 8 {
			CMPQ(words, operand.U8(size/8))
			JB(operand.LabelRef(smaller))
		}
		s.eachRow(fmt.Sprint("by", size), func(row reg.Register) {
			last := func(base reg.Register) operand.Mem {
				return operand.Mem{Base: base, Index: words, Scale: 8, Disp: -size}
			}
			from, to := []operand.Mem{at(s.lines, 0), last(s.lines)}, []operand.Mem{at(row, 0), last(row)}
			if size == 8 || size == lineBytes {
				to = to[:1]
			}
			pieces := make([]piece, len(to))
			for i := range pieces {
				pieces[i] = newPiece(size)
				pieces[i].move(from[i], pieces[i].register)
				if add {
					pieces[i].add(to[i])
				}
			}
			for i, p := range pieces {
				p.move(p.register, to[i])
			}
		})
		leave()
		if size > 8 {
			Label(smaller)
		}
	}
}

// piece is a register of 8 to 64 bytes, with its instructions.
type piece struct {
	register reg.Register
	move     func(from, to operand.Op)
	add      func(from operand.Op)
}

func newPiece(size int) piece {
	if size == 8 {
		r := GP64()
		return piece{r, MOVQ, func(from operand.Op) { XORQ(from, r) }}
	}
	t := target{bytes: size}
	v := t.vector()
	if size == 16 {
		v = XMM()
	}
	return piece{v, t.move, func(from operand.Op) { t.xor(from, v, v) }}
}
