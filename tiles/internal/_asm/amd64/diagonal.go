package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The routines here are the elimination without division of kernel/diagonal.go.

const blockParameters = "work, corner *byte, stride int, rows *int32, count, bytes int"

// eachRow gives body a row of the block, and moves work along.
func (f floats) eachRow(label string, body func(work, row reg.Register)) {
	work, rows := f.argument("work"), f.argument("rows")
	f.repeat(label, f.argument("count"), 1, func() {
		row := f.GP64()
		f.MOVL(at(rows, 0), row.As32())
		f.IMULQ(f.parameter("stride"), row)
		f.ADDQ(f.parameter("corner"), row)
		body(work, row)
		f.advance(rows, 4)
		f.ADDQ(f.parameter("bytes"), work)
	})
}

func (f floats) storeLane(x vector, to operand.Mem) { f.either(f.VMOVSS, f.VMOVSD)(x.AsX(), to) }

func (f floats) descend(entry int) {
	f.start(fmt.Sprint("Descend", 8*entry), "("+blockParameters+", steps int, pivots, scales, k *byte) int")
	bytes := f.argument("bytes")
	f.eachRow("load", func(work, row reg.Register) { f.convertRow(entry, work, row, bytes) })

	v := f.vector
	pivot, scale, one, multiplier, firstFactor, firstTerm, mask := v(4), v(5), v(6), v(7), v(8), v(9), v(10)
	pivotRow, end, column, last := f.argument("work"), f.argument("count"), f.GP64(), f.argument("steps")
	f.IMULQ(bytes, end)
	f.ADDQ(pivotRow, end)
	f.IMUL3Q(operand.U32(f.lane), last, last)
	f.XORL(column.As32(), column.As32())
	f.move(f.constant("one"), one)
	f.move(one, scale)

	f.Label("step")
	f.broadcast(f.lane, indexed(pivotRow, column, 0), pivot)
	if f.exact {
		f.reduce(pivot)
	}
	f.xor(f.x, f.x, f.x)
	map[int]func(x, y op){4: f.VUCOMISS, 8: f.VUCOMISD}[f.lane](f.x.AsX(), pivot.AsX())
	f.JEQ(operand.LabelRef("done"))
	row, first, window := f.GP64(), f.GP64(), f.GP64()
	f.LEAQ(at(column, f.lane), first)
	f.ANDQ(operand.I32(-f.vectorBytes), first)
	f.LEAQ(indexed(pivotRow, bytes, 0), row)
	for _, bound := range [][2]reg.Register{{row, end}, {first, bytes}} {
		f.CMPQ(bound[0], bound[1])
		f.JCC(operand.LabelRef("updated"))
	}
	// The first vector may hold columns of L, which stay as they are.
	f.MOVQ(first, window)
	f.SUBQ(column, window)
	f.move(f.constant("zerosThenOnes").Idx(window, 1).Offset(f.vectorBytes-f.lane), mask)
	f.VBLENDVPS(mask, pivot, one, firstFactor)
	f.and(indexed(pivotRow, first, 0), mask, firstTerm)
	f.Label("row")
	f.broadcast(f.lane, indexed(row, column, 0), multiplier)
	f.crossMultiply(indexed(row, first, 0), firstFactor, multiplier, firstTerm)
	offset := f.GP64()
	f.MOVQ(first, offset)
	f.JMP(operand.LabelRef("more"))
	f.Label("others")
	f.crossMultiply(indexed(row, offset, 0), pivot, multiplier, indexed(pivotRow, offset, 0))
	f.Label("more")
	f.advance(offset, f.vectorBytes)
	f.CMPQ(offset, bytes)
	f.JL(operand.LabelRef("others"))
	f.ADDQ(bytes, row)
	f.CMPQ(row, end)
	f.JCS(operand.LabelRef("row"))

	f.Label("updated")
	f.multiply(pivot, scale)
	f.storeLane(pivot, indexed(f.argument("pivots"), column, 0))
	f.storeLane(scale, indexed(f.argument("scales"), column, f.lane))
	f.ADDQ(bytes, pivotRow)
	f.advance(column, f.lane)
	f.CMPQ(column, last)
	f.JL(operand.LabelRef("step"))
	f.Label("done")
	f.SHRQ(operand.U8(f.lane/4+1), column)
	f.Store(column, f.ReturnIndex(0))
	f.end()
}

// crossMultiply sets the entries to factor·entries − multiplier·term, within about p of zero.
func (f floats) crossMultiply(entries operand.Mem, factor, multiplier vector, term op) {
	if f.exact {
		f.move(entries, f.x)
		f.multiply(factor, f.x)
		f.move(term, f.y)
		f.multiply(multiplier, f.y)
		f.minus(f.y, f.x, f.x)
	} else {
		f.times(entries, factor, f.x)
		f.takeProduct(term, multiplier, f.x)
		f.reduce(f.x)
	}
	f.move(f.x, entries)
}

func (f floats) unscale(entry int) {
	f.start(fmt.Sprint("Unscale", 8*entry), "("+blockParameters+", byColumn, byRow, k *byte)")
	bytes, byColumn, byRow := f.argument("bytes"), f.argument("byColumn"), f.argument("byRow")
	rowFactor, zero, left := f.vector(4), f.vector(6), f.GP64()
	f.xor(zero, zero, zero)
	f.XORL(left.As32(), left.As32())
	least, most := f.GP64(), f.GP64()
	f.MOVQ(operand.I32(-f.vectorBytes), least)
	f.XORL(most.As32(), most.As32())
	f.eachRow("row", func(work, row reg.Register) {
		f.broadcast(f.lane, indexed(byRow, left, 0), rowFactor)
		f.along("vector", operand.I32(0), bytes, func(offset reg.Register) {
			window := f.GP64() // on the lanes from the diagonal on
			f.MOVQ(offset, window)
			f.SUBQ(left, window)
			f.CMOVQGT(most, window)
			f.CMPQ(window, least)
			f.CMOVQLT(least, window)
			f.move(f.constant("zerosThenOnes").Idx(window, 1).Offset(f.vectorBytes), f.x)
			f.move(indexed(byColumn, offset, 0), f.y)
			f.VBLENDVPS(f.x, rowFactor, f.y, f.y)
			f.move(indexed(work, offset, 0), f.x)
			f.multiply(f.y, f.x)
			f.toEntries(zero)
			half := f.vectorBytes / 2 / f.lane * entry
			for i, part := range []vector{f.x, f.y} {
				map[int]func(x, to op){4: f.VMOVD, 8: f.VMOVQ}[half](part.AsX(), at(row, i*half))
			}
			f.advance(row, 2*half)
		})
		f.advance(left, f.lane)
	})
	f.end()
}

// crossRows is kernel.portableCrossRows.
func (e *emitter) crossRows() {
	e.begin("crossRowsMULX", "pivot *uint64, rows, cols, stride int, p, inverse uint64")
	pivot, row, p, factor := e.argument("pivot"), e.argument("pivot"), e.argument("p"), e.GP64()
	e.MOVQ(at(pivot, 0), factor)
	e.repeat("row", e.argument("rows"), 1, func() {
		e.LEAQ(word(row, e.argument("stride"), 0), row)
		multiplier, j := e.argument("p"), e.argument("cols")
		e.SUBQ(at(row, 0), multiplier)
		e.repeat("entry", j, 1, func() {
			high, low, h := e.GP64(), e.GP64(), e.GP64()
			e.MOVQ(factor, reg.RDX)
			e.MULXQ(word(row, j, 0), low, high)
			e.MOVQ(multiplier, reg.RDX)
			e.MULXQ(word(pivot, j, 0), reg.RDX, h)
			e.ADDQ(low, reg.RDX)
			e.ADCQ(h, high)
			e.subtractResidue(e.excess(p), high, p)
			e.MOVQ(high, word(row, j, 0))
		})
	})
	e.RET()
}
