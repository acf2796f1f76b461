// Package block defines the memory layout of a matrix and the sequential
// operations that every storage width provides. Package words implements them
// for entries of 8 to 64 bits, and package gf2 for packed bits.
package block

import "unsafe"

// Slack is how many readable bytes follow the last row of any Block. Kernels
// load whole vectors and discard what lies beyond a row's end.
const Slack = 512

// Block is a view of some rows and a range of columns of row-major memory.
//
// Rows are named through a table, so permuting them moves no entry. Every row
// starts on a multiple of 8 bytes. In packed bits, column j is bit j%64 of the
// row's word j/64.
type Block struct {
	Base   unsafe.Pointer // the memory's row 0, column 0
	Stride int            // bytes from one row of the memory to the next
	Rows   []int32        // the view's rows in the memory; never written to
	Col    int            // the view's first column in the memory
	Cols   int

	Repeats bool // the table that Rows is part of names some row twice
}

// View returns the rows×cols block whose first entry is (i, j).
func (b Block) View(i, j, rows, cols int) Block {
	b.Rows = b.Rows[i : i+rows]
	b.Col += j
	b.Cols = cols
	return b
}

// Empty reports whether b has no entry.
func (b Block) Empty() bool { return len(b.Rows) == 0 || b.Cols == 0 }

// RowStart returns the address of the memory's column 0 in the view's row i.
func (b Block) RowStart(i int) unsafe.Pointer {
	return unsafe.Add(b.Base, int(b.Rows[i])*b.Stride)
}

// Stride returns the distance between rows of cols entries of the given width.
// Long rows take an odd number of cache lines, so that a column spreads over
// every cache set.
func Stride(cols, bits int) uint64 {
	bytes := (uint64(cols)*uint64(bits) + 63) / 64 * 8
	if bytes < 256 {
		return bytes
	}
	return ((bytes+63)/64 | 1) * 64
}

// Over lays a rows×cols block over memory of at least rows·stride + Slack bytes.
// The table is filled with 0, 1, 2, … and gives the number of rows.
func Over(memory []byte, stride int, table []int32, cols int) Block {
	for i := range table {
		table[i] = int32(i)
	}
	return Block{Base: unsafe.Pointer(unsafe.SliceData(memory)), Stride: stride, Rows: table, Cols: cols}
}

// Temporary takes a block of arbitrary entries from s.
func Temporary(s *Scratch, rows, cols, bits int) Block {
	stride := int(Stride(cols, bits))
	return Over(Take[byte](s, rows*stride), stride, Take[int32](s, rows), cols)
}

// Aligned returns size zero bytes that start on a cache line.
func Aligned(size int) []byte {
	words := make([]uint64, size/8+9)
	start := unsafe.Pointer(unsafe.SliceData(words))
	return unsafe.Slice((*byte)(unsafe.Add(start, -uintptr(start)&63)), size)
}

// CeilDiv returns x/y rounded up. It holds for any side of a matrix, even in 32 bits.
func CeilDiv(x, y int) int { return int((int64(x) + int64(y) - 1) / int64(y)) }
