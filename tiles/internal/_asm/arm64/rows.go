package main

import "fmt"

// subtractRows computes x − y, or x − (p − y), two vectors at a time.
func (e *emitter) subtractRows(entry int) {
	e.begin(fmt.Sprint("subtract", 8*entry, "NEON"), "dst, x, y *byte, bytes int, k *byte")
	dst, xs, ys, left := e.argument("dst"), e.argument("x"), e.argument("y"), e.argument("bytes")
	e.loadConstants(e.argument("k"), p, flip, offset)
	x, y := consecutive(firstFree, 2), consecutive(firstFree+2, 2)
	e.repeat("pair", left, 2*vectorBytes, func() {
		e.load(xs, 0, x...)
		e.load(ys, 0, y...)
		for v := range x {
			e.applySign(entry, y[v])
			e.subtract(entry, y[v], x[v])
		}
		e.store(dst, x...)
		for _, pointer := range []string{dst, xs, ys} {
			e.advance(pointer, 2*vectorBytes)
		}
	})
	e.end()
}

// shuffleRow carries out a list of kernel.Move.
func (e *emitter) shuffleRow() {
	e.begin("shuffleNEON", "dst, src, next, moves *byte, count int")
	dst, src, moves, count := e.argument("dst"), e.argument("src"), e.argument("moves"), e.argument("count")
	next, from, to, ahead := e.argument("next"), e.register(), e.register(), e.register()
	e.repeat("move", count, 1, func() {
		e.emit("LDPW Move_From(%s), (%s, %s)", moves, from, to)
		e.emit("ADD %s, %s, %s", next, from, ahead)
		e.emit("PRFM (%s), PLDL2KEEP", ahead)
		e.emit("ADD %s, %s", src, from)
		e.emit("ADD %s, %s", dst, to)
		e.load(from, 0, 0)
		e.load(moves, 0, 1)
		e.emit("VTBL V1.B16, [V0.B16], V0.B16")
		e.store(to, 0)
		e.emit("ADD $Move__size, %s", moves)
	})
	e.end()
}
