package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tile is the accumulators: by row, by vector, and then the family's sums.
type tile [][][]vector

func (e *emitter) newTile(rows, across, sums int) tile {
	t, next := make(tile, rows), 0
	for i := range t {
		t[i] = make([][]vector, across)
		for v := range t[i] {
			for range sums {
				t[i][v] = append(t[i][v], e.vector(next))
				e.xor(e.vector(next), e.vector(next), e.vector(next))
				next++
			}
		}
	}
	return t
}

func (e *emitter) multiply(f family, rows int) {
	e.eachPanel(f, fmt.Sprint("Multiply", rows), rows, func(panel, c, offset reg.Register) {
		e.store(f, e.accumulate(f, rows, panel), 0, c, offset)
	})
}

func (e *emitter) eachPanel(f family, name string, rows int, body func(panel, c, offset reg.Register)) {
	e.begin(f.name+name,
		"c **byte, offset int, a, b *byte, steps, panels, stride int, next **byte, nextOffset, nextBytes int, k *byte")
	c, offset, b, panels := e.argument("c"), e.argument("offset"), e.argument("b"), e.argument("panels")
	nextOffset := e.argument("nextOffset")
	e.constants = e.argument("k")
	width := e.across(f) * e.vectorBytes / f.lane * f.entry
	e.repeat("panel", panels, 1, func() {
		if rows == mr {
			next := e.argument("next")
			e.repeat("line", e.argument("nextBytes"), 64, func() {
				e.prefetch(next, 0, nextOffset, 64)
				e.advance(nextOffset, 64)
			})
			if f.reduce != nil {
				e.prefetch(c, mr, offset, width)
			}
		}
		body(b, c, offset)
		e.advance(offset, width)
		e.ADDQ(e.argument("stride"), b)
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

// stepBytes returns the packed sizes of a step, in a row of A and in a panel of B.
func (e *emitter) stepBytes(f family) (stepA, stepB int) {
	return max(f.lane, 4), max(f.terms, 1) * e.vectorBytes / 16 / max(f.sums, 1) * e.vectorBytes
}

// accumulate multiplies rows of A by one panel of B.
func (e *emitter) accumulate(f family, rows int, panel reg.Register) tile {
	unroll := 4
	switch {
	case f.fold != nil:
		unroll = 1
	case rows == mr && (e.wide() || f.terms > 1):
		unroll = 2
	}
	// A single row has too few accumulators to hide their latency, so each
	// unrolled step gets its own.
	t := e.newTile(max(rows, unroll), e.across(f), f.sums)
	a, b := e.argument("a"), e.GP64()
	e.MOVQ(panel, b)
	stepA, stepB := e.stepBytes(f)
	e.sweep("", f, t, e.argument("steps"), unroll, func(count int) {
		for s := range count {
			into := t
			if rows == 1 {
				into = t[s : s+1]
			}
			e.step(f, into, at(a, s*stepA), at(b, s*stepB))
		}
		e.advance(a, count*stepA)
		e.advance(b, count*stepB)
	})
	for _, partial := range t[rows:] {
		for v, sums := range partial {
			for i, sum := range sums {
				f.merge(sum, t[0][v][i], t[0][v][i])
			}
		}
	}
	return t[:rows]
}

// sweep takes left ≥ 0 steps, of which steps emits a given number. If the family
// folds, so does sweep, and also at the end.
func (e *emitter) sweep(label string, f family, t tile, left reg.Register, unroll int, steps func(count int)) {
	run := func(left reg.Register) {
		if unroll > 1 {
			e.SUBQ(operand.I32(unroll-1), left)
			e.JLE(operand.LabelRef(label + "rest"))
			e.repeat(label+"unrolled", left, unroll, func() { steps(unroll) })
			e.Label(label + "rest")
		}
		e.ADDQ(operand.I32(unroll-1), left)
		e.JLE(operand.LabelRef(label + "summed"))
		e.repeat(label+"single", left, 1, func() { steps(1) })
		e.Label(label + "summed")
	}
	if f.fold == nil {
		run(left)
		return
	}
	e.Label(label + "period")
	part := e.GP64()
	e.MOVQ(e.constant("period"), part)
	e.CMPQ(left, part)
	e.CMOVQLT(left, part)
	run(part)
	for _, row := range t {
		for _, sums := range row {
			f.fold(sums[0])
		}
	}
	e.SUBQ(e.constant("period"), left)
	e.JG(operand.LabelRef(label + "period"))
}

func (e *emitter) step(f family, t tile, a, b operand.Mem) {
	if f.step != nil {
		f.step(t, a, b)
		return
	}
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

// store adds the tile to C, from a first row on. For a plane, c is the buffer of its sums.
func (e *emitter) store(f family, t tile, first int, c, offset reg.Register) {
	read := e.vectorBytes / f.lane * f.entry
	for i, row := range t {
		if f.reduce == nil {
			for v, sums := range row {
				e.move(sums[0], indexed(c, offset, (first+i)*sumStride+v*e.vectorBytes))
			}
			continue
		}
		start, results := e.GP64(), make([]vector, len(row))
		e.MOVQ(at(c, 8*(first+i)), start)
		for v, sums := range row {
			e.widen(f.entry, f.lane, indexed(start, offset, v*read), e.spare(2))
			f.reduce(sums, e.spare(2))
			results[v] = sums[0]
		}
		e.narrow(f.lane, f.entry, results, indexed(start, offset, 0))
	}
}
