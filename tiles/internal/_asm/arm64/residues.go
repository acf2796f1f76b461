package main

// The functions here work on residues in the width in which they are stored.

// applySign leaves x alone or sets it to p − x, as the constants say.
func (e *emitter) applySign(entry int, x vector) {
	e.op("VEOR", 1, flip, x, x)
	e.op("VADD", entry, offset, x, x)
}

// centre takes x from [0, p] to (−p/2, p/2).
func (e *emitter) centre(entry int, x vector) {
	e.binary(cmhi, entry, halfP, x, spare)
	e.op("VAND", 1, p, spare, spare)
	e.op("VSUB", entry, spare, x, x)
}

// liftNegative takes x from [−p, p] to [0, p].
func (e *emitter) liftNegative(entry int, x vector) {
	e.maskNegative(entry, x, spare)
	e.op("VAND", 1, p, spare, spare)
	e.op("VADD", entry, spare, x, x)
}

// subtract sets x to (x − y) mod p, for y in [0, p].
func (e *emitter) subtract(entry int, y, x vector) {
	e.binary(cmhi, entry, x, y, spare)
	e.op("VAND", 1, p, spare, spare)
	e.op("VSUB", entry, y, x, x)
	e.op("VADD", entry, spare, x, x)
}

// widen spreads the signed lanes of consecutive vectors over those that follow.
func (e *emitter) widen(from, to int, row []vector) []vector {
	for lane := from; lane < to; lane *= 2 {
		row = consecutive(row[0], 2*len(row))
		for i := len(row) - 1; i >= 0; i-- {
			e.signExtend(i%2, lane, row[i/2], row[i])
		}
	}
	return row
}

// narrow gathers the low part of every lane in the first vectors of a row.
func (e *emitter) narrow(from, to int, row []vector) []vector {
	for lane := from / 2; lane >= to; lane /= 2 {
		for i := range len(row) / 2 {
			e.op("VUZP1", lane, row[2*i+1], row[2*i], row[i])
		}
		row = row[:len(row)/2]
	}
	return row
}
