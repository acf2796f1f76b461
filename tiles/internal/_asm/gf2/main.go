// Command gf2 writes the AVX2 and AVX-512 kernels of package gf2.
package main

import (
	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror the constants of package gf2.
const (
	lineShift  = 6
	lineBytes  = 1 << lineShift
	tileLines  = 64
	tableBits  = 5
	tableCount = (tileLines + tableBits - 1) / tableBits
	tableBytes = lineBytes << tableBits
)

// target is an instruction set. With AVX2 a line takes two registers.
type target struct {
	name  string
	bytes int
}

func main() {
	ConstraintExpr("!purego")
	wordStarts() // data cannot start inside a function
	affineRoutines()
	for _, t := range []target{{"AVX2", 32}, {"AVX512", 64}} {
		t.load()
		t.write("store", false)
		t.write("flip", true)
		t.transpose()
		t.tabulate()
		t.lookup()
		t.eliminate()
	}
	toColumns()
	Generate()
}

func (t target) function(name, signature string) {
	TEXT(name+t.name, NOSPLIT, signature)
	Pragma("noescape")
}

func leave() {
	VZEROUPPER()
	RET()
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }

// slice returns the address and the length of a slice argument.
func slice(name string) (base, length reg.Register) {
	return Load(Param(name).Base(), GP64()), Load(Param(name).Len(), GP64())
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// repeat runs body count times, which must be at least once.
func repeat(label string, count reg.Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(operand.LabelRef(label))
}

func (t target) vector() reg.VecVirtual {
	if t.bytes == 64 {
		return ZMM()
	}
	return YMM()
}

// line returns the registers for one line.
func (t target) line() []reg.VecVirtual {
	line := make([]reg.VecVirtual, lineBytes/t.bytes)
	for i := range line {
		line[i] = t.vector()
	}
	return line
}

func (t target) loadLine(from operand.Mem) []reg.VecVirtual {
	line := t.line()
	for i, v := range line {
		t.move(from.Offset(i*t.bytes), v)
	}
	return line
}

func (t target) storeLine(line []reg.VecVirtual, to operand.Mem) {
	for i, v := range line {
		t.move(v, to.Offset(i*t.bytes))
	}
}

func (t target) zero() reg.VecVirtual {
	v := t.vector()
	t.xor(v, v, v)
	return v
}

// either emits the VEX instruction for AVX2, and the EVEX one for AVX-512.
func (t target) either(vex, evex func(...operand.Op), operands ...operand.Op) {
	if t.bytes == 64 {
		evex(operands...)
	} else {
		vex(operands...)
	}
}

func (t target) move(from, to operand.Op) {
	t.either(func(o ...operand.Op) { VMOVDQU(o[0], o[1]) }, VMOVDQU64, from, to)
}

func (t target) xor(x, y, to operand.Op) { t.either(variadic(VPXOR), VPXORQ, x, y, to) }
func (t target) and(x, y, to operand.Op) { t.either(variadic(VPAND), VPANDQ, x, y, to) }
func (t target) or(x, y, to operand.Op)  { t.either(variadic(VPOR), VPORQ, x, y, to) }

func variadic(instruction func(x, y, to operand.Op)) func(...operand.Op) {
	return func(o ...operand.Op) { instruction(o[0], o[1], o[2]) }
}
