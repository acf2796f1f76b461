package main

import (
	"fmt"
	"math/bits"
	"strings"
)

// A lane is given by its size in bytes.
func log2(lane int) uint32   { return uint32(bits.TrailingZeros(uint(lane))) }
func letter(lane int) string { return string("bhsd"[log2(lane)]) }

// arm writes a register as Arm's manual does.
func (v vector) arm(lane int) string {
	return fmt.Sprintf("v%d.%d%s", v, vectorBytes/lane, letter(lane))
}

// plan9 writes it as Go's assembler does.
func (v vector) plan9(lane int) string {
	return fmt.Sprintf("V%d.%s%d", v, strings.ToUpper(letter(lane)), vectorBytes/lane)
}

// op emits an instruction that Go's assembler knows.
func (e *emitter) op(name string, lane int, vectors ...vector) {
	operands := make([]string, len(vectors))
	for i, v := range vectors {
		operands[i] = v.plan9(lane)
	}
	e.emit("%s %s", name, strings.Join(operands, ", "))
}

// word emits one that it lacks. The comment is in Arm's syntax, with the result
// first, and the test of this package assembles it.
func (e *emitter) word(code uint32, m, n, d vector, name string, operands ...string) {
	e.emit("WORD $0x%08x // %s %s", code|uint32(m<<16|n<<5|d), name, strings.Join(operands, ", "))
}

// opcode is the encoding of an instruction with zero in its fields.
type opcode struct {
	name  string
	code  uint32
	float bool // its lanes have 4 or 8 bytes, and one bit says which
}

var (
	cmhi     = opcode{"cmhi", 0x6e203400, false}
	cmlt     = opcode{"cmlt", 0x4e20a800, false}
	mls      = opcode{"mls", 0x6e209400, false}
	sqrdmulh = opcode{"sqrdmulh", 0x6e20b400, false}
	smlsl    = opcode{"smlsl", 0x0f006000, false} // by element
	sxtl     = opcode{"sxtl", 0x0f00a400, false}

	fadd  = opcode{"fadd", 0x4e20d400, true}
	fsub  = opcode{"fsub", 0x4ea0d400, true}
	fmul  = opcode{"fmul", 0x6e20dc00, true}
	fmls  = opcode{"fmls", 0x4f805000, true} // by element
	scvtf = opcode{"scvtf", 0x4e21d800, true}
)

func (o opcode) sized(lane int) uint32 {
	if o.float {
		return o.code | (log2(lane)-2)<<22
	}
	return o.code | log2(lane)<<22
}

// onHalf picks the form of a widening instruction that reads half 0 or 1 of n.
func (o opcode) onHalf(half, lane int, n vector) (form opcode, source string) {
	if half == 0 {
		return o, fmt.Sprintf("v%d.%d%s", n, vectorBytes/2/lane, letter(lane))
	}
	return opcode{o.name + "2", o.code | 1<<30, o.float}, n.arm(lane)
}

// binary emits d ← n ∘ m.
func (e *emitter) binary(o opcode, lane int, m, n, d vector) {
	e.word(o.sized(lane), m, n, d, o.name, d.arm(lane), n.arm(lane), m.arm(lane))
}

func (e *emitter) maskNegative(lane int, n, d vector) {
	e.word(cmlt.sized(lane), 0, n, d, cmlt.name, d.arm(lane), n.arm(lane), "#0")
}

func (e *emitter) toFloat(lane int, x vector) {
	e.word(scvtf.sized(lane), 0, x, x, scvtf.name, x.arm(lane), x.arm(lane))
}

func (e *emitter) signExtend(half, lane int, n, d vector) {
	o, source := sxtl.onHalf(half, lane, n)
	e.word(o.code|uint32(8*lane)<<16, 0, n, d, o.name, d.arm(2*lane), source)
}

// element is one lane of a register. With lanes of two bytes, that is below V16.
type element struct {
	vector
	lane, index int
}

// byElement emits an instruction that multiplies n by m. The bits H, L and M
// hold the element's offset in bytes.
func (e *emitter) byElement(o opcode, m element, n, d vector, source, result string) {
	at := uint32(m.lane * m.index)
	code := o.sized(m.lane) | at>>3<<11 | at>>1&3<<20
	e.word(code, m.vector, n, d, o.name, result, source, fmt.Sprintf("v%d.%s[%d]", m.vector, letter(m.lane), m.index))
}
