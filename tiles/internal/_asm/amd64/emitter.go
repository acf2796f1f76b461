package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	op     = operand.Op
	vector = reg.VecPhysical
	// instruction is a method of the context. As in Go assembly, the result comes last.
	instruction = func(...op)
)

// emitter writes code for one vector width. Vector registers are assigned by
// hand: an allocator could pick one above 15, which AVX2 lacks.
type emitter struct {
	*build.Context
	set         string
	vectorBytes int
	vnni        bool
	constants   reg.Register
}

func (e *emitter) wide() bool { return e.vectorBytes == 64 }

func (e *emitter) vector(index int) vector {
	return reg.Vector.Lookup(reg.Index(index), map[int]reg.Spec{32: reg.S256, 64: reg.S512}[e.vectorBytes]).(vector)
}

// spare returns the registers from the last one down.
func (e *emitter) spare(index int) vector { return e.vector(e.vectorBytes/2 - 1 - index) }

func (e *emitter) begin(name, parameters string) { e.beginWith(name, "("+parameters+")") }

func (e *emitter) beginWith(name, signature string) {
	e.Function(name)
	e.Attributes(attr.NOSPLIT)
	e.Pragma("noescape")
	e.SignatureExpr("func" + signature)
}

func (e *emitter) end() {
	e.VZEROUPPER()
	e.RET()
}

func (e *emitter) argument(name string) reg.Register { return e.Load(e.Param(name), e.GP64()) }

// parameter is an argument where it lies.
func (e *emitter) parameter(name string) operand.Mem {
	resolved, _ := e.Param(name).Resolve()
	return resolved.Addr
}

// constant is a field of kernel.constants.
func (e *emitter) constant(name string) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: "constants_" + name}, Base: e.constants}
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func indexed(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1, Disp: offset}
}

func (e *emitter) advance(r reg.Register, bytes int) { e.ADDQ(operand.I32(bytes), r) }

// repeat emits body as a loop that takes step from count while that is positive.
func (e *emitter) repeat(label string, count reg.Register, step int, body func()) {
	e.Label(label)
	body()
	e.SUBQ(operand.I32(step), count)
	e.JG(operand.LabelRef(label))
}

// byLane picks among the forms for lanes of 1, 2, 4 and 8 bytes.
func byLane(lane int, forms ...instruction) instruction {
	return forms[map[int]int{1: 0, 2: 1, 4: 2, 8: 3}[lane]]
}

func (e *emitter) add(lane int) instruction {
	return byLane(lane, e.VPADDB, e.VPADDW, e.VPADDD, e.VPADDQ)
}

func (e *emitter) subtract(lane int) instruction {
	return byLane(lane, e.VPSUBB, e.VPSUBW, e.VPSUBD, e.VPSUBQ)
}

func (e *emitter) greater(lane int) instruction {
	return byLane(lane, e.VPCMPGTB, e.VPCMPGTW, e.VPCMPGTD, e.VPCMPGTQ)
}

// The floating-point forms of these have one name at both widths.
func (e *emitter) move(from, to op) { e.VMOVUPS(from, to) }
func (e *emitter) xor(x, y, to op)  { e.VXORPS(x, y, to) }
func (e *emitter) or(x, y, to op)   { e.VORPS(x, y, to) }
func (e *emitter) and(x, y, to op)  { e.VANDPS(x, y, to) }

func (e *emitter) broadcast(bytes int, from op, to vector) {
	if bytes == 4 {
		e.VBROADCASTSS(from, to)
	} else {
		e.VBROADCASTSD(from, to)
	}
}

// widen loads entries of one size into lanes of another.
func (e *emitter) widen(entry, lane int, from op, to vector) {
	switch [2]int{entry, lane} {
	case [2]int{lane, lane}:
		e.move(from, to)
	case [2]int{1, 2}:
		e.VPMOVZXBW(from, to)
	case [2]int{1, 4}:
		e.VPMOVZXBD(from, to)
	case [2]int{2, 4}:
		e.VPMOVZXWD(from, to)
	case [2]int{2, 8}:
		e.VPMOVZXWQ(from, to)
	case [2]int{4, 8}:
		e.VPMOVZXDQ(from, to)
	default:
		panic(fmt.Sprintf("no load of %d bytes into %d", entry, lane))
	}
}

// narrow stores a row of vectors as entries, and overwrites them.
func (e *emitter) narrow(lane, entry int, row []vector, to operand.Mem) {
	if lane == entry || e.wide() {
		for i, v := range row {
			e.narrowOne(lane, entry, v, to.Offset(i*e.vectorBytes/lane*entry))
		}
		return
	}
	x, y := row[0], row[1]
	switch lane {
	case 2:
		e.VPACKUSWB(y, x, x)
	case 4:
		e.VPACKUSDW(y, x, x)
	case 8:
		e.VSHUFPS(operand.U8(0b10_00_10_00), y, x, x)
	}
	e.VPERMQ(operand.U8(0b11_01_10_00), x, x) // those work on each half by itself
	if lane == 2*entry {
		e.move(x, to)
		return
	}
	e.VEXTRACTI128(operand.U8(1), x, y.AsX())
	e.VPACKUSWB(y.AsX(), x.AsX(), x.AsX())
	e.move(x.AsX(), to)
}

func (e *emitter) narrowOne(lane, entry int, v vector, to op) {
	switch [2]int{lane, entry} {
	case [2]int{2, 1}:
		e.VPMOVWB(v, to)
	case [2]int{4, 1}:
		e.VPMOVDB(v, to)
	case [2]int{4, 2}:
		e.VPMOVDW(v, to)
	case [2]int{8, 4}:
		e.VPMOVQD(v, to)
	default:
		e.move(v, to)
	}
}

// applySign leaves x alone or sets it to p − x, as the constants say.
func (e *emitter) applySign(lane int, x vector) {
	e.xor(e.constant("flip"), x, x)
	e.add(lane)(e.constant("offset"), x, x)
}

// centre takes p from the lanes of x that lie above the threshold.
func (e *emitter) centre(lane int, x vector) {
	t := e.spare(0)
	e.xor(e.constant("signBit"), x, t) // comparisons are signed
	if e.wide() {
		e.greater(lane)(e.constant("threshold"), t, reg.K1)
		e.subtract(lane)(e.constant("p"), x, reg.K1, x)
		return
	}
	e.greater(lane)(e.constant("threshold"), t, t)
	e.and(e.constant("p"), t, t)
	e.subtract(lane)(t, x, x)
}
