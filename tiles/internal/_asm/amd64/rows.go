package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/reg"
)

// subtractRows computes x − y, or x − (p − y), in the entries' own width.
func (e *emitter) subtractRows(entry int) {
	e.begin(fmt.Sprint("subtract", 8*entry, e.set), "dst, x, y *byte, bytes int, k *byte")
	dst, xs, ys, left := e.argument("dst"), e.argument("x"), e.argument("y"), e.argument("bytes")
	e.constants = e.argument("k")
	x, y, borrow := e.vector(0), e.vector(1), e.vector(2)
	e.repeat("vector", left, e.vectorBytes, func() {
		e.move(at(xs, 0), x)
		e.move(at(ys, 0), y)
		e.applySign(entry, y)
		e.xor(e.constant("signBit"), x, x)
		e.xor(e.constant("signBit"), y, y)
		e.greater(entry)(x, y, borrow)
		e.and(e.constant("p"), borrow, borrow)
		e.subtract(entry)(y, x, x)
		e.add(entry)(borrow, x, x)
		e.move(x, at(dst, 0))
		for _, pointer := range []reg.Register{dst, xs, ys} {
			e.advance(pointer, e.vectorBytes)
		}
	})
	e.end()
}

// prefetchRow asks for every line of a row.
func (e *emitter) prefetchRow() {
	e.begin("prefetch", "row *byte, bytes int")
	row := e.argument("row")
	e.repeat("line", e.argument("bytes"), 64, func() {
		e.PREFETCHT1(at(row, 0))
		e.advance(row, 64)
	})
	e.PREFETCHT1(at(row, 0)) // a row may start anywhere in its first
	e.RET()
}

// shuffleRow carries out a list of kernel.Move.
func (e *emitter) shuffleRow() {
	const from, to, size = 16, 20, 24
	e.begin("shuffle"+e.set, "dst, src, next, moves *byte, count int")
	dst, src, moves, count := e.argument("dst"), e.argument("src"), e.argument("moves"), e.argument("count")
	next := e.argument("next")
	e.repeat("move", count, 1, func() {
		source, target := e.GP64(), e.GP64()
		e.MOVL(at(moves, from), source.As32())
		e.MOVL(at(moves, to), target.As32())
		e.PREFETCHT1(indexed(next, source, 0))
		e.VMOVDQU(indexed(src, source, 0), reg.X0)
		e.VPSHUFB(at(moves, 0), reg.X0, reg.X0)
		e.VMOVDQU(reg.X0, indexed(dst, target, 0))
		e.advance(moves, size)
	})
	e.end()
}
