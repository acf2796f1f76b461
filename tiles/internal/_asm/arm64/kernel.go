package main

import "fmt"

// These equal the constants of package kernel. The conformance test fails if not.
const (
	mr        = 6
	rowStride = 4800
)

// across is the number of vectors in a row of the tile. Six rows leave a
// register for each row of A, and two through which B passes.
const across = 4

// vectorsOf returns how many vectors a row of a panel fills, in numbers of a size.
func (f family) vectorsOf(size int) int { return across * size / f.lane }

func (e *emitter) kernel(f family) {
	e.packA(f)
	e.packB(f)
	e.multiply(f, mr)
	e.multiply(f, 1)
}

// sumsOf returns a row of the tile.
func sumsOf(row int) []vector { return consecutive(firstFree+vector(row*across), across) }

func (e *emitter) multiply(f family, rows int) {
	e.begin(fmt.Sprint(f.name, "NEONMultiply", rows),
		"c **byte, offset int, a, b *byte, steps, panels, stride int, next **byte, nextOffset, nextBytes int, k *byte")
	c, column, b, panels := e.argument("c"), e.argument("offset"), e.argument("b"), e.argument("panels")
	stride, k, row := e.argument("stride"), e.argument("k"), e.register()
	var next, nextColumn string
	if rows == mr {
		next, nextColumn = e.argument("next"), e.argument("nextOffset")
	}
	e.repeat("panel", panels, 1, func() {
		if rows == mr {
			e.repeat("line", e.argument("nextBytes"), 64, func() {
				e.prefetch(next, 0, nextColumn, row)
				e.advance(nextColumn, 64)
			})
			e.prefetch(c, mr, column, row)
		}
		e.accumulate(f, rows, b)
		e.loadConstants(k, p, sumP, reciprocal, rounder)
		for i := range rows {
			e.rowAt(c, i, column, row)
			e.update(f, sumsOf(i), row)
		}
		e.advance(column, f.vectorsOf(f.entry)*vectorBytes)
		e.emit("ADD %s, %s", stride, b)
	})
	e.end()
}

// prefetch asks for a line of six rows, so that the next call finds them in cache.
func (e *emitter) prefetch(table string, first int, column, row string) {
	for i := range mr {
		e.rowAt(table, first+i, column, row)
		e.emit("PRFM (%s), PLDL2KEEP", row)
	}
}

// accumulate multiplies rows of A by one panel of B, a vector of each row at a time.
func (e *emitter) accumulate(f family, rows int, panel string) {
	// A single row has too few sums to hide their latency, so it alternates between two sets.
	for i := range max(rows, 2) {
		for _, sum := range sumsOf(i) {
			e.emit("VMOVI $0, %s", sum.plan9(1))
		}
	}
	a, b, left := e.argument("a"), e.register(), e.argument("steps")
	e.emit("MOVD %s, %s", panel, b)
	unroll := vectorBytes / f.operand / f.terms
	if unroll > 1 {
		e.emit("SUBS $%d, %s", unroll-1, left)
		e.emit("BLE rest")
		e.repeat("unrolled", left, unroll, func() { e.steps(f, rows, unroll, a, b) })
		e.label("rest")
		e.emit("ADDS $%d, %s", unroll-1, left)
		e.emit("BLE summed")
	}
	e.repeat("single", left, 1, func() { e.steps(f, rows, 1, a, b) })
	e.label("summed")
	if rows == 1 {
		for v, sum := range sumsOf(1) {
			f.merge(sum, sumsOf(0)[v])
		}
	}
}

// steps loads a whole vector from each row of A, but uses only the lanes of count steps.
func (e *emitter) steps(f family, rows, count int, a, b string) {
	for i := range rows {
		e.load(a, i*rowStride, vector(i))
	}
	pair, reach, read := consecutive(mr, 2), f.lane/f.operand, 0
	for index := range count * f.terms {
		for first := 0; first < across; first += len(pair) * reach {
			e.load(b, read, pair...)
			read += len(pair) * vectorBytes
			for v, operand := range pair {
				for i := range rows {
					sums := sumsOf(i)
					if rows == 1 {
						sums = sumsOf(index % 2)
					}
					f.multiplySubtract(element{vector(i), f.operand, index}, operand, sums[first+v*reach:][:reach])
				}
			}
		}
	}
	e.advance(a, count*f.terms*f.operand)
	e.advance(b, read)
}

// update takes a row of the tile from a row of C. Narrowing first leaves fewer vectors to work on.
func (e *emitter) update(f family, sums []vector, row string) {
	entries := consecutive(entriesOfC, f.vectorsOf(f.entry))
	e.load(row, 0, entries...)
	for _, sum := range sums {
		f.reduce(sum)
	}
	for v, remainder := range e.narrow(f.lane, f.entry, sums) {
		e.liftNegative(f.entry, remainder)
		e.subtract(f.entry, remainder, entries[v])
	}
	e.store(row, entries...)
}
