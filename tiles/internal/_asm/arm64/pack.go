package main

// packAhead is how many rows ahead packB prefetches. It is below kernel.Lookahead.
const packAhead = 4

func (e *emitter) loadPackingConstants(f family) {
	k := e.argument("k")
	e.loadConstants(k, p)
	e.emit("VUSHR $1, %s, %s", p.plan9(f.entry), halfP.plan9(f.entry))
	if f.terms > 1 {
		e.loadConstants(k, sumP, reciprocal, rounder, radix, inverseRadix)
	}
}

func (e *emitter) packA(f family) {
	e.begin(f.name+"NEONPackA", "dst *byte, rows **byte, count, offset, bytes int, k *byte")
	dst, rows, count, column := e.argument("dst"), e.argument("rows"), e.argument("count"), e.argument("offset")
	e.loadPackingConstants(f)
	e.repeat("row", count, 1, func() {
		from, to, left := e.register(), e.register(), e.argument("bytes")
		e.rowAt(rows, 0, column, from)
		e.emit("MOVD %s, %s", dst, to)
		e.repeat("vector", left, vectorBytes, func() {
			e.load(from, 0, firstFree)
			e.centre(f.entry, firstFree)
			packed := f.convertA(e.widen(f.entry, f.operand, []vector{firstFree}))
			e.store(to, packed...)
			e.advance(from, vectorBytes)
			e.advance(to, len(packed)*vectorBytes)
		})
		e.advance(rows, 8)
		e.advance(dst, rowStride)
	})
	e.end()
}

func (e *emitter) packB(f family) {
	e.begin(f.name+"NEONPackB", "dst *byte, rows **byte, steps, offset, panels, stride int, k *byte")
	dst, rows, steps, column, stride := e.argument("dst"), e.argument("rows"), e.argument("steps"), e.argument("offset"), e.argument("stride")
	e.loadPackingConstants(f)
	e.loadConstants(e.argument("k"), flip, offset)
	entries := consecutive(firstFree, f.vectorsOf(f.entry))
	e.repeat("step", steps, 1, func() {
		from, ahead, to, panels := e.register(), e.register(), e.register(), e.argument("panels")
		e.rowAt(rows, 0, column, from)
		e.rowAt(rows, packAhead, column, ahead)
		e.emit("MOVD %s, %s", dst, to)
		e.repeat("panel", panels, 1, func() {
			e.emit("PRFM (%s), PLDL1KEEP", ahead) // rows lie too far apart for the CPU to foresee
			e.load(from, 0, entries...)
			for _, x := range entries {
				e.applySign(f.entry, x)
				e.centre(f.entry, x)
			}
			e.store(to, f.convertB(e.widen(f.entry, f.operand, entries))...)
			e.advance(from, len(entries)*vectorBytes)
			e.advance(ahead, len(entries)*vectorBytes)
			e.emit("ADD %s, %s", stride, to)
		})
		e.advance(rows, 8)
		e.advance(dst, f.terms*f.vectorsOf(f.operand)*vectorBytes)
	})
	e.end()
}
