package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These equal the constants of package kernel. The conformance test fails if not.
const (
	mr        = 6
	rowBytes  = 4096
	rowStride = 4800
)

// family is one way to multiply residues in vector lanes. The loops here and
// in multiply.go are the same for all. Its functions may overwrite the first two spare
// registers; those that convert may also use the vectors after their arguments.
type family struct {
	name  string
	entry int // bytes of a stored entry
	lane  int // bytes of a lane of sums
	unit  int // rows of B that one step takes

	terms int // products in a step, each with its own part of A and of B
	sums  int // accumulators for a vector of C

	loadA    [2]int                       // A is read in pieces of one size, into lanes of another
	convertA func(x vector) []vector      // gives a vector for each term
	convertB func(rows []vector) []vector // the same, from a unit of rows

	// multiplyAdd may overwrite a when last is set.
	multiplyAdd func(sums []vector, a, b vector, last bool)
	// step, if set, is used in place of the one that multiplyAdd gives.
	step  func(t tile, a, b operand.Mem)
	merge instruction
	// fold, if set, makes room in a sum for constants.period more steps.
	fold func(sum vector)
	// reduce leaves (sums + c) mod p in sums[0]. It is nil for a plane, whose
	// sums are stored as they are.
	reduce func(sums []vector, c vector)

	pairing *pairing // if Winograd's inner product gains
}

// across is the number of vectors in a row of the tile: with six rows, the
// accumulators fill three quarters of the registers.
func (e *emitter) across(f family) int { return e.vectorBytes / 16 / f.sums }

func (e *emitter) kernel(f family) {
	f.terms, f.sums = max(f.terms, 1), max(f.sums, 1)
	f.name += e.set
	if f.reduce != nil {
		e.packA(f)
		e.packB(f)
	}
	e.multiply(f, mr)
	e.multiply(f, 1)
	if f.pairing != nil {
		e.multiplyPaired(f)
	}
}

func (e *emitter) packA(f family) {
	e.begin(f.name+"PackA", "dst *byte, rows **byte, count, offset, bytes int, k *byte")
	dst, rows, count := e.argument("dst"), e.argument("rows"), e.argument("count")
	e.constants = e.argument("k")
	e.repeat("row", count, 1, func() {
		from, to, left := e.argument("offset"), e.GP64(), e.argument("bytes")
		e.ADDQ(at(rows, 0), from)
		e.MOVQ(dst, to)
		read := e.vectorBytes / f.loadA[1] * f.loadA[0]
		e.repeat("vector", left, read, func() {
			e.widen(f.loadA[0], f.loadA[1], at(from, 0), e.vector(0))
			for i, part := range f.convertA(e.vector(0)) {
				e.move(part, at(to, i*rowBytes/f.terms))
			}
			e.advance(from, read)
			e.advance(to, e.vectorBytes)
		})
		e.advance(rows, 8)
		e.advance(dst, rowStride)
	})
	e.end()
}

func (e *emitter) packB(f family) {
	e.begin(f.name+"PackB", "dst *byte, rows **byte, steps, offset, panels, stride int, k *byte")
	dst, rows, steps, stride := e.argument("dst"), e.argument("rows"), e.argument("steps"), e.argument("stride")
	e.constants = e.argument("k")
	across, read := e.across(f), e.vectorBytes/f.lane*f.entry
	e.repeat("step", steps, 1, func() {
		column, to, panels := e.argument("offset"), e.GP64(), e.argument("panels")
		e.MOVQ(dst, to)
		sources, loaded := make([]reg.Register, f.unit), make([]vector, f.unit)
		for i := range sources {
			sources[i], loaded[i] = e.GP64(), e.vector(i)
			e.MOVQ(at(rows, 8*i), sources[i])
		}
		e.repeat("panel", panels, 1, func() {
			e.prefetchRows(rows, f.unit, column, across*read)
			for v := range across {
				for i, source := range sources {
					e.widen(f.entry, f.lane, indexed(source, column, v*read), loaded[i])
				}
				for i, part := range f.convertB(loaded) {
					e.move(part, at(to, (i*across+v)*e.vectorBytes))
				}
			}
			e.advance(column, across*read)
			e.ADDQ(stride, to)
		})
		e.advance(rows, 8*f.unit)
		e.advance(dst, f.terms*across*e.vectorBytes)
	})
	e.end()
}

// prefetchRows asks for the rows of B that will soon be packed. They lie too far
// apart for the CPU to foresee.
func (e *emitter) prefetchRows(rows reg.Register, unit int, column reg.Register, bytes int) {
	const packAhead = 12 // at most kernel.Lookahead
	for i := range unit {
		ahead := e.GP64()
		e.MOVQ(at(rows, 8*(i+packAhead)), ahead)
		for line := 0; line < bytes; line += 64 {
			e.PREFETCHT0(indexed(ahead, column, line))
		}
	}
}
