package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tiny is kernel.Floats.Tiny. Work points to the column's entry in the first row.
func (f floats) tiny() {
	f.start("Tiny", "(work, masks, results *byte, maskBytes, rowBytes int, k *byte)")
	work, masks, results := f.argument("work"), f.argument("masks"), f.argument("results")
	maskBytes, rowBytes, left := f.argument("maskBytes"), f.argument("rowBytes"), f.argument("rowBytes")
	pivot, found, index, place, rank, one, zero := f.vector(4), f.vector(5), f.vector(6), f.vector(7), f.vector(8), f.vector(9), f.vector(10)
	f.move(f.constant("one"), one)
	erase := func(vectors ...vector) {
		for _, v := range vectors {
			f.xor(v, v, v)
		}
	}
	down := func(label string, body func(row reg.Register, mask op)) {
		row := f.GP64()
		f.MOVQ(work, row)
		f.along(label, operand.I32(0), maskBytes, func(offset reg.Register) {
			body(row, indexed(masks, offset, 0))
			f.ADDQ(rowBytes, row)
		})
	}
	erase(zero, rank)

	f.repeat("column", left, f.vectorBytes, func() {
		erase(pivot, found, index, place)
		down("search", func(row reg.Register, mask op) {
			f.move(at(row, 0), f.x)
			f.compare(differs, zero, f.x, f.t)
			f.VANDNPS(f.t, found, f.y) // the first nonzero
			f.or(f.t, found, found)
			f.move(f.y, mask)
			f.VBLENDVPS(f.y, f.x, pivot, pivot)
			f.VBLENDVPS(f.y, index, place, place)
			f.plus(one, index, index)
		})
		f.move(pivot, at(results, 0))
		f.move(place, at(results, f.vectorBytes))
		f.advance(results, 2*f.vectorBytes)
		f.and(found, one, f.t)
		f.plus(f.t, rank, rank)
		f.VBLENDVPS(found, pivot, one, pivot) // a column of zeros changes nothing

		f.CMPQ(left, operand.U8(f.vectorBytes))
		f.JEQ(operand.LabelRef("done"))
		f.along("right", operand.I32(f.vectorBytes), left, func(right reg.Register) {
			above := index // the pivot row's entry
			erase(above)
			down("pick", func(row reg.Register, mask op) {
				f.move(indexed(row, right, 0), f.x)
				f.and(mask, f.x, f.x)
				f.or(f.x, above, above)
			})
			down("update", func(row reg.Register, _ op) {
				f.move(indexed(row, right, 0), f.x)
				if f.exact {
					f.move(at(row, 0), f.y)
					f.multiply(pivot, f.x)
					f.multiply(above, f.y)
					f.minus(f.y, f.x, f.x)
				} else {
					f.times(pivot, f.x, f.x)
					f.takeProduct(at(row, 0), above, f.x)
				}
				f.reduce(f.x)
				f.move(f.x, indexed(row, right, 0))
			})
		})
		f.advance(work, f.vectorBytes)
	})
	f.Label("done")
	f.move(rank, at(results, 0))
	f.end()
}
