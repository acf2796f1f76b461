package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These equal the constants of package kernel. The conformance test fails if not.
const (
	mr        = 6
	rowBytes  = 4096
	rowStride = 4800
)

// family is one way to multiply residues in vector lanes. The loops in this
// file are the same for all. Its functions may overwrite the first two spare
// registers; those that convert may also use the vectors after their arguments.
type family struct {
	name  string
	entry int // bytes of a stored entry
	lane  int // bytes of a lane of sums
	unit  int // rows of B that one step takes

	terms  int // products in a step, each with its own part of A and of B
	planes int // independent products into which the operands are split
	sums   int // accumulators for a vector of C

	loadA    [2]int                       // A is read in pieces of one size, into lanes of another
	convertA func(x vector) []vector      // gives a vector for each term or plane
	convertB func(rows []vector) []vector // the same, from a unit of rows

	// multiplyAdd may overwrite a when last is set.
	multiplyAdd func(sums []vector, a, b vector, last bool)
	merge       instruction
	// reduce leaves (sums + c) mod p in sums[0]. It is nil when there are
	// planes, whose sums are stored as they are.
	reduce func(sums []vector, c vector)
}

// across is the number of vectors in a row of the tile: with six rows, the
// accumulators fill three quarters of the registers.
func (e *emitter) across(f family) int { return e.vectorBytes / 16 / f.sums }

func (e *emitter) kernel(f family) {
	f.terms, f.planes, f.sums = max(f.terms, 1), max(f.planes, 1), max(f.sums, 1)
	f.name += e.set
	e.packA(f)
	e.packB(f)
	e.multiply(f, mr)
	e.multiply(f, 1)
}

func (e *emitter) packA(f family) {
	e.begin(f.name+"PackA", "dst *byte, rows **byte, count, offset, bytes int, k *byte")
	dst, rows, count := e.argument("dst"), e.argument("rows"), e.argument("count")
	e.constants = e.argument("k")
	apart := rowBytes / f.terms
	if f.planes > 1 {
		apart = mr * rowStride
	}
	e.repeat("row", count, 1, func() {
		from, to, left := e.argument("offset"), e.GP64(), e.argument("bytes")
		e.ADDQ(at(rows, 0), from)
		e.MOVQ(dst, to)
		read := e.vectorBytes / f.loadA[1] * f.loadA[0]
		e.repeat("vector", left, read, func() {
			e.widen(f.loadA[0], f.loadA[1], at(from, 0), e.vector(0))
			for i, part := range f.convertA(e.vector(0)) {
				e.move(part, at(to, i*apart))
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
			for i := range sources { // rows lie too far apart for the CPU to foresee
				ahead := e.GP64()
				e.MOVQ(at(rows, 8*(i+packAhead)), ahead)
				for line := 0; line < across*read; line += 64 {
					e.PREFETCHT0(indexed(ahead, column, line))
				}
			}
			for v := range across {
				for i, source := range sources {
					e.widen(f.entry, f.lane, indexed(source, column, v*read), loaded[i])
				}
				e.storeParts(f, f.convertB(loaded), at(to, v*e.vectorBytes), stride)
			}
			e.advance(column, across*read)
			for range f.planes {
				e.ADDQ(stride, to)
			}
		})
		e.advance(rows, 8*f.unit)
		e.advance(dst, f.terms*across*e.vectorBytes)
	})
	e.end()
}

// packAhead is how many rows ahead packB prefetches. It is below kernel.Lookahead.
const packAhead = 12

// storeParts puts terms one after another, and planes a stride apart.
func (e *emitter) storeParts(f family, parts []vector, to operand.Mem, stride reg.Register) {
	if f.planes == 1 {
		for i, part := range parts {
			e.move(part, to.Offset(i*e.across(f)*e.vectorBytes))
		}
		return
	}
	plane := e.GP64()
	e.LEAQ(to, plane)
	for _, part := range parts {
		e.move(part, at(plane, 0))
		e.ADDQ(stride, plane)
	}
}

// tile is the accumulators: by row, by vector, and then the family's sums.
type tile [][][]vector

func (e *emitter) newTile(f family, rows int) tile {
	t, next := make(tile, rows), 0
	for i := range t {
		t[i] = make([][]vector, e.across(f))
		for v := range t[i] {
			for range f.sums {
				t[i][v] = append(t[i][v], e.vector(next))
				e.xor(e.vector(next), e.vector(next), e.vector(next))
				next++
			}
		}
	}
	return t
}

func (e *emitter) multiply(f family, rows int) {
	e.begin(fmt.Sprint(f.name, "Multiply", rows),
		"c **byte, offset int, a, b *byte, steps, panels, stride int, next **byte, nextOffset, nextBytes int, k *byte")
	c, offset, b, panels := e.argument("c"), e.argument("offset"), e.argument("b"), e.argument("panels")
	nextOffset := e.argument("nextOffset")
	e.constants = e.argument("k")
	e.repeat("panel", panels, 1, func() {
		if rows == mr {
			next := e.argument("next")
			e.repeat("line", e.argument("nextBytes"), 64, func() {
				e.prefetch(next, 0, nextOffset, 64)
				e.advance(nextOffset, 64)
			})
			if f.reduce != nil {
				e.prefetch(c, mr, offset, e.across(f)*e.vectorBytes/f.lane*f.entry)
			}
		}
		e.store(f, e.accumulate(f, rows, b), c, offset)
		stride := e.argument("stride")
		for range f.planes {
			e.ADDQ(stride, b)
		}
	})
	e.end()
}

// prefetch asks for a little of six rows, so that the next call finds them in cache.
func (e *emitter) prefetch(table reg.Register, first int, offset reg.Register, bytes int) {
	for i := range mr {
		row := e.GP64()
		e.MOVQ(at(table, 8*(first+i)), row)
		for line := 0; line < bytes; line += 64 {
			e.PREFETCHT1(indexed(row, offset, line))
		}
	}
}

// accumulate multiplies rows of A by one panel of B.
func (e *emitter) accumulate(f family, rows int, panel reg.Register) tile {
	unroll := 4
	if rows == mr && (e.wide() || f.terms > 1) {
		unroll = 2
	}
	// A single row has too few accumulators to hide their latency, so each
	// unrolled step gets its own.
	t := e.newTile(f, max(rows, unroll))
	a, b, left := e.argument("a"), e.GP64(), e.argument("steps")
	e.MOVQ(panel, b)
	steps := func(count int) {
		stepA, stepB := max(f.lane, 4), f.terms*e.across(f)*e.vectorBytes
		for s := range count {
			into := t
			if rows == 1 {
				into = t[s : s+1]
			}
			e.step(f, into, at(a, s*stepA), at(b, s*stepB))
		}
		e.advance(a, count*stepA)
		e.advance(b, count*stepB)
	}
	e.SUBQ(operand.I32(unroll-1), left)
	e.JLE(operand.LabelRef("rest"))
	e.repeat("unrolled", left, unroll, func() { steps(unroll) })
	e.Label("rest")
	e.ADDQ(operand.I32(unroll-1), left)
	e.JLE(operand.LabelRef("summed"))
	e.repeat("single", left, 1, func() { steps(1) })
	e.Label("summed")
	for _, partial := range t[rows:] {
		for v, sums := range partial {
			for i, sum := range sums {
				f.merge(sum, t[0][v][i], t[0][v][i])
			}
		}
	}
	return t[:rows]
}

func (e *emitter) step(f family, t tile, a, b operand.Mem) {
	across := e.across(f)
	for term := range f.terms {
		for v := range across {
			e.move(b.Offset((term*across+v)*e.vectorBytes), e.spare(2+v))
		}
		for i, row := range t {
			e.broadcast(max(f.lane, 4), a.Offset(i*rowStride+term*rowBytes/f.terms), e.spare(1))
			for v, sums := range row {
				f.multiplyAdd(sums, e.spare(1), e.spare(2+v), v == across-1)
			}
		}
	}
}

// store adds the tile to C and moves the offset past it. The sums of a plane
// go one after another to the buffer c.
func (e *emitter) store(f family, t tile, c, offset reg.Register) {
	read := e.vectorBytes / f.lane * f.entry
	for i, row := range t {
		if f.reduce == nil {
			for v, sums := range row {
				e.move(sums[0], indexed(c, offset, v*e.vectorBytes))
			}
			e.advance(offset, len(row)*e.vectorBytes)
			continue
		}
		start, results := e.GP64(), make([]vector, len(row))
		e.MOVQ(at(c, 8*i), start)
		for v, sums := range row {
			e.widen(f.entry, f.lane, indexed(start, offset, v*read), e.spare(2))
			f.reduce(sums, e.spare(2))
			results[v] = sums[0]
		}
		e.narrow(f.lane, f.entry, results, indexed(start, offset, 0))
	}
	if f.reduce != nil {
		e.advance(offset, e.across(f)*read)
	}
}
