package tiles

import (
	"fmt"
	"slices"
	"unsafe"
)

// PackedRowBytes returns the bytes that [Matrix.AppendPacked] gives each row.
func (a *Matrix) PackedRowBytes() int {
	return int((int64(a.Cols())*int64(a.field.Bits()) + 63) / 64 * 8)
}

// AppendPacked appends the rows of a as they are stored: [Field.Bits] bits to an
// entry, in the machine's byte order, and zeros up to a whole 64-bit word after
// each row. It is for messages between like machines, and runs at the speed of a copy.
func (a *Matrix) AppendPacked(data []byte) []byte {
	row, memory := a.packedRow()
	data = slices.Grow(data, a.Rows()*len(memory))
	for i := range a.Rows() {
		row.CopyFrom(a.View(i, 0, 1, a.Cols()))
		data = append(data, memory...)
	}
	return data
}

// SetPacked is the inverse of [Matrix.AppendPacked]. It refuses data of the wrong
// length, and stops at a row with an entry that is no residue.
func (a *Matrix) SetPacked(data []byte) error {
	row, memory := a.packedRow()
	if len(data) != a.Rows()*len(memory) {
		return fmt.Errorf("a packed %s matrix over %v has %d bytes, not %d", a.shape(), a.field, a.Rows()*len(memory), len(data))
	}
	for i := range a.Rows() {
		data = data[copy(memory, data):]
		if !reduced(a.field, memory) {
			return fmt.Errorf("packed row %d has an entry outside %v", i, a.field)
		}
		a.View(i, 0, 1, a.Cols()).CopyFrom(row)
	}
	return nil
}

// packedRow returns a row as long as those of a that starts on a word, and its memory.
func (a *Matrix) packedRow() (*Matrix, []byte) {
	row := newMatrix(a.field, 1, a.Cols()) // the slack of a matrix covers the padding
	return row, unsafe.Slice((*byte)(row.block.RowStart(0)), a.PackedRowBytes())
}

// reduced reports whether whole words of entries are all below p.
func reduced(f Field, memory []byte) bool {
	width := f.Bits()
	if width == 1 {
		return true
	}
	// An entry is at least p exactly if adding 2^width − p to it carries.
	ones := ^uint64(0) / (^uint64(0) >> (64 - width))
	tops, gap := ones<<(width-1), ones*(1<<width-f.Modulus())
	var carries uint64
	for _, word := range unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(memory))), len(memory)/8) {
		below := word&^tops + gap&^tops
		carries |= word&gap | (word|gap)&below
	}
	return carries&tops == 0
}
