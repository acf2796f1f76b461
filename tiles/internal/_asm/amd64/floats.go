package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// floats writes the routines of kernel.Floats, whose documentation gives their contract.
type floats struct {
	*emitter
	name  string
	lane  int
	exact bool // a product does not fit a lane, so it is reduced at once

	p, reciprocal, rounder, x, y, t, low vector
}

func (e *emitter) floats(name string, lane int, exact bool, entries ...int) {
	v := e.vector
	f := floats{e, name, lane, exact, v(15), v(14), v(13), v(0), v(1), v(2), v(3)}
	for _, entry := range entries {
		if !exact { // which shares that of doubles
			f.load(entry)
		}
		f.descend(entry)
		f.unscale(entry)
	}
	f.lead()
	f.update()
	f.finish()
	f.tiny()
}

// either picks the instruction for float32 or for float64.
func (f floats) either(single, double instruction) instruction {
	return byLane(f.lane, nil, nil, single, double)
}

func (f floats) plus(o ...op)         { f.either(f.VADDPS, f.VADDPD)(o...) }
func (f floats) minus(o ...op)        { f.either(f.VSUBPS, f.VSUBPD)(o...) }
func (f floats) times(o ...op)        { f.either(f.VMULPS, f.VMULPD)(o...) }
func (f floats) takeProduct(o ...op)  { f.either(f.VFNMADD231PS, f.VFNMADD231PD)(o...) }
func (f floats) compare(o ...op)      { f.either(f.VCMPPS, f.VCMPPD)(o...) }
func (f floats) addProductOf(o ...op) { f.either(f.VFMADD231PS, f.VFMADD231PD)(o...) }

// The conditions of compare.
const less, differs = operand.U8(1), operand.U8(4)

func (f floats) start(routine, signature string) {
	f.beginWith(f.name+routine+f.set, signature)
	f.constants = f.argument("k")
	f.move(f.constant("sumP"), f.p)
	f.move(f.constant("reciprocal"), f.reciprocal)
	f.move(f.constant("rounder"), f.rounder)
}

// reduce takes from x the nearest multiple of p, or nearly.
func (f floats) reduce(x vector) {
	f.move(f.rounder, f.t)
	f.addProductOf(f.reciprocal, x, f.t)
	f.minus(f.rounder, f.t, f.t)
	f.takeProduct(f.p, f.t, x)
}

// multiply sets x to x·factor, reduced.
func (f floats) multiply(factor, x vector) {
	if !f.exact {
		f.times(factor, x, x)
		f.reduce(x)
		return
	}
	f.move(x, f.low)
	f.times(factor, x, x)
	f.VFMSUB213PD(x, factor, f.low) // what rounding took from the product
	f.reduce(x)
	f.plus(f.low, x, x)
}

// fromInteger converts lanes that hold small integers.
func (f floats) fromInteger(x vector) {
	f.or(f.constant("integer"), x, x)
	f.minus(f.constant("integer"), x, x)
}

// along runs body for each vector of a row, from a first offset to the end.
func (f floats) along(label string, first op, end reg.Register, body func(offset reg.Register)) {
	offset := f.GP64()
	f.MOVQ(first, offset)
	f.Label(label)
	body(offset)
	f.advance(offset, f.vectorBytes)
	f.CMPQ(offset, end)
	f.JL(operand.LabelRef(label))
}

func (f floats) load(entry int) {
	f.beginWith(fmt.Sprint(f.name, "Load", 8*entry, f.set), "(work *byte, rows **byte, count, bytes int, k *byte)")
	f.constants = f.argument("k")
	work, rows, bytes := f.argument("work"), f.argument("rows"), f.argument("bytes")
	f.repeat("row", f.argument("count"), 1, func() {
		row := f.GP64()
		f.MOVQ(at(rows, 0), row)
		f.convertRow(entry, work, row, bytes)
		f.advance(rows, 8)
		f.ADDQ(bytes, work)
	})
	f.end()
}

func (f floats) convertRow(entry int, work, row, bytes reg.Register) {
	f.along("vector", operand.I32(0), bytes, func(offset reg.Register) {
		f.widen(entry, f.lane, at(row, 0), f.x)
		f.fromInteger(f.x)
		f.move(f.x, indexed(work, offset, 0))
		f.advance(row, f.vectorBytes/f.lane*entry)
	})
}

// lead goes from right to left, so that the last nonzero it meets is the answer.
func (f floats) lead() {
	f.start("Lead", "(dst, row, live *byte, from, bytes int, k *byte) int")
	dst, row, live, from := f.argument("dst"), f.argument("row"), f.argument("live"), f.argument("from")
	offset, lead, nonzero, place := f.argument("bytes"), f.argument("bytes"), f.GP64(), f.GP64()
	f.xor(f.y, f.y, f.y)
	f.Label("vector")
	f.advance(offset, -f.vectorBytes)
	f.move(indexed(row, offset, 0), f.x)
	f.reduce(f.x)
	f.and(indexed(live, offset, 0), f.x, f.x)
	f.move(f.x, indexed(dst, offset, 0))
	f.compare(differs, f.y, f.x, f.x)
	f.VPMOVMSKB(f.x, nonzero.As32())
	f.TZCNTL(nonzero.As32(), place.As32())
	f.ADDQ(offset, place)
	f.TESTL(nonzero.As32(), nonzero.As32())
	f.CMOVQNE(place, lead)
	f.CMPQ(offset, from)
	f.JG(operand.LabelRef("vector"))
	f.Store(lead, f.ReturnIndex(0))
	f.end()
}

func (f floats) update() {
	f.start("Update", "(work *byte, rows *int32, count int, pivotRow, live, pivotLane *byte, column, bytes int, inverse uint64, k *byte)")
	pivotRow, bytes, from := f.argument("pivotRow"), f.argument("bytes"), f.argument("column")
	f.ANDQ(operand.I32(-f.vectorBytes), from)
	f.move(at(f.argument("pivotLane"), 0), f.y)
	for _, vectors := range []reg.Register{f.argument("live"), pivotRow} {
		f.VANDNPS(indexed(vectors, from, 0), f.y, f.x)
		f.move(f.x, indexed(vectors, from, 0))
	}
	count := f.argument("count")
	f.TESTQ(count, count)
	f.JZ(operand.LabelRef("done"))

	f.VMOVQ(f.argument("inverse"), f.y.AsX())
	f.broadcast(f.lane, f.y.AsX(), f.y)
	f.fromInteger(f.y)
	f.along("scale", from, bytes, func(offset reg.Register) {
		f.move(indexed(pivotRow, offset, 0), f.x)
		f.multiply(f.y, f.x)
		f.move(f.x, indexed(pivotRow, offset, 0))
	})

	work, rows, column := f.argument("work"), f.argument("rows"), f.argument("column")
	for _, together := range []int{4, 1} {
		label := fmt.Sprint("rows", together)
		f.CMPQ(count, operand.U8(together))
		f.JL(operand.LabelRef(label + "Done"))
		f.Label(label)
		starts := make([]reg.Register, together)
		for i := range starts {
			start := f.GP64()
			f.MOVL(at(rows, 4*i), start.As32())
			f.IMULQ(bytes, start)
			f.ADDQ(work, start)
			f.broadcast(f.lane, indexed(start, column, 0), f.multiplier(i))
			f.reduce(f.multiplier(i))
			starts[i] = start
		}
		f.along(label+"Vector", from, bytes, func(offset reg.Register) { f.subtractMultiples(indexed(pivotRow, offset, 0), starts, offset) })
		f.advance(rows, 4*together)
		f.advance(count, -together)
		f.CMPQ(count, operand.U8(together))
		f.JGE(operand.LabelRef(label))
		f.Label(label + "Done")
	}
	f.Label("done")
	f.end()
}

func (f floats) multiplier(row int) vector { return f.vector(5 + row) }

func (f floats) subtractMultiples(of op, rows []reg.Register, offset reg.Register) {
	sum := f.vector(4)
	f.move(of, f.y)
	for i, row := range rows {
		f.move(indexed(row, offset, 0), sum)
		if f.exact {
			f.move(f.y, f.x)
			f.multiply(f.multiplier(i), f.x)
			f.minus(f.x, sum, sum)
		} else {
			f.takeProduct(f.y, f.multiplier(i), sum)
		}
		f.move(sum, indexed(row, offset, 0))
	}
}

func (f floats) finish() {
	f.start("Finish", "(work *byte, count, bytes, halfBytes int, rowSteps, columnSteps, inverses *byte, k *byte)")
	work, bytes, rowSteps := f.argument("work"), f.argument("bytes"), f.argument("rowSteps")
	columnSteps, inverses := f.argument("columnSteps"), f.argument("inverses")
	halfBytes, out := f.argument("halfBytes"), f.GP64()
	step, one, zero := f.vector(4), f.vector(5), f.vector(6)
	f.move(f.constant("one"), one)
	f.xor(zero, zero, zero)
	f.repeat("row", f.argument("count"), 1, func() {
		f.broadcast(f.lane, at(rowSteps, 0), step)
		f.MOVQ(work, out)
		f.along("vector", operand.I32(0), bytes, func(offset reg.Register) {
			f.move(indexed(columnSteps, offset, 0), f.y)
			f.compare(less, step, f.y, f.y)
			f.VBLENDVPS(f.y, indexed(inverses, offset, 0), one, f.y)
			f.move(indexed(work, offset, 0), f.x)
			f.reduce(f.x)
			f.multiply(f.y, f.x)
			f.toEntries(zero)
			for _, half := range []vector{f.x, f.y} {
				f.VMOVQ(half.AsX(), at(out, 0))
				f.ADDQ(halfBytes, out)
			}
		})
		f.advance(rowSteps, f.lane)
		f.ADDQ(bytes, work)
	})
	f.end()
}

// toEntries turns a reduced x into residues, half of them at the start of x and half at that of y.
func (f floats) toEntries(zero vector) {
	f.compare(less, zero, f.x, f.y)
	f.and(f.p, f.y, f.y)
	f.plus(f.y, f.x, f.x)
	f.plus(f.constant("integer"), f.x, f.x)
	f.VPSHUFB(f.constant("lowBytes"), f.x, f.x) // in each half by itself
	f.VEXTRACTI128(operand.U8(1), f.x, f.y.AsX())
}
