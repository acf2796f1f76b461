package main

import (
	"fmt"
	"slices"
	"strings"
)

const vectorBytes = 16

// vector is the number of a vector register.
type vector uint32

// The tile of sums takes the registers from firstFree on. The eight below hold
// the operands while it is summed, and these while it is stored.
const (
	spare vector = iota
	_
	entriesOfC // and the next
	_
	p
	sumP
	reciprocal
	rounder
	firstFree
)

// Only routines without a tile have these.
const (
	halfP vector = 27 + iota
	flip
	offset
	radix
	inverseRadix
)

// fields names the registers that are loaded from kernel.constants.
var fields = map[vector]string{
	p: "p", sumP: "sumP", reciprocal: "reciprocal", rounder: "rounder",
	flip: "flip", offset: "offset", radix: "radix", inverseRadix: "inverseRadix",
}

func consecutive(first vector, count int) (vectors []vector) {
	for i := range vector(count) {
		vectors = append(vectors, first+i)
	}
	return vectors
}

// emitter writes Go assembly as text. As there, an instruction's result comes last.
type emitter struct {
	assembly, stubs strings.Builder
	parameters      []string
	registers       int // general ones in use
}

func (e *emitter) emit(format string, operands ...any) {
	fmt.Fprintf(&e.assembly, "\t"+format+"\n", operands...)
}

func (e *emitter) label(name string) { fmt.Fprintf(&e.assembly, "\n%s:\n", name) }

// begin starts a function whose parameters are a word each.
func (e *emitter) begin(name, parameters string) {
	e.parameters, e.registers = nil, 0
	for parameter := range strings.SplitSeq(parameters, ",") {
		e.parameters = append(e.parameters, strings.Fields(parameter)[0])
	}
	fmt.Fprintf(&e.stubs, "\n//go:noescape\nfunc %s(%s)\n", name, parameters)
	fmt.Fprintf(&e.assembly, "\n// func %s(%s)\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d\n", name, parameters, 8*len(e.parameters))
}

func (e *emitter) end() { e.emit("RET") }

// register returns a general register that this function has not used.
func (e *emitter) register() string {
	if e.registers == 16 {
		panic("R16 to R18 belong to the linker and the system")
	}
	e.registers++
	return fmt.Sprint("R", e.registers-1)
}

func (e *emitter) argument(name string) string {
	r := e.register()
	e.loadArgument(name, r)
	return r
}

func (e *emitter) loadArgument(name, to string) {
	e.emit("MOVD %s+%d(FP), %s", name, 8*slices.Index(e.parameters, name), to)
}

func (e *emitter) loadConstants(table string, vectors ...vector) {
	for _, v := range vectors {
		e.emit("FMOVQ constants_%s(%s), F%d", fields[v], table, v)
	}
}

func (e *emitter) advance(r string, bytes int) { e.emit("ADD $%d, %s", bytes, r) }

// repeat emits body as a loop that takes step from count while that is positive.
func (e *emitter) repeat(label, count string, step int, body func()) {
	e.label(label)
	body()
	e.emit("SUBS $%d, %s", step, count)
	e.emit("BGT %s", label)
}

// rowAt sets a register to a row of a table, plus an offset.
func (e *emitter) rowAt(table string, row int, offset, to string) {
	e.emit("MOVD %d(%s), %s", 8*row, table, to)
	e.emit("ADD %s, %s", offset, to)
}

func (e *emitter) load(base string, at int, vectors ...vector) {
	for pair := range slices.Chunk(vectors, 2) {
		if len(pair) == 2 {
			e.emit("FLDPQ %d(%s), (F%d, F%d)", at, base, pair[0], pair[1])
		} else {
			e.emit("FMOVQ %d(%s), F%d", at, base, pair[0])
		}
		at += 2 * vectorBytes
	}
}

func (e *emitter) store(base string, vectors ...vector) {
	at := 0
	for pair := range slices.Chunk(vectors, 2) {
		if len(pair) == 2 {
			e.emit("FSTPQ (F%d, F%d), %d(%s)", pair[0], pair[1], at, base)
		} else {
			e.emit("FMOVQ F%d, %d(%s)", pair[0], at, base)
		}
		at += 2 * vectorBytes
	}
}
