package sweep

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// Toeplitz sets the last line to the start of a row of entries of the given
// size, and each line above it to the window one entry further on.
func Toeplitz(lines []Line, row block.Block, entryBits int) {
	start := row.RowStart(0)
	for i := range lines {
		line, column := &lines[len(lines)-1-i], row.Col+i
		if entryBits > 1 {
			*(*[LineBytes]byte)(unsafe.Pointer(line)) = *(*[LineBytes]byte)(unsafe.Add(start, column*(entryBits/8)))
			continue
		}
		words, shift := (*[len(line) + 1]uint64)(unsafe.Add(start, column/64*8)), uint(column%64)
		for k := range line {
			line[k] = words[k]>>shift | words[k+1]<<1<<(63-shift)
		}
	}
}

// Nonzeros visits in order the nonzero entries, of the given size, of the lines from first on.
func Nonzeros(lines []Line, first, entryBits int, visit func(i, j int, value uint64)) {
	nonzeros := map[int]func(*Line, int, func(int, int, uint64)){
		1: setBits, 8: nonzeroEntries[uint8], 16: nonzeroEntries[uint16], 32: nonzeroEntries[uint32], 64: nonzeroEntries[uint64],
	}[entryBits]
	for i := first; i < len(lines); i++ {
		if x := &lines[i]; x[0]|x[1]|x[2]|x[3]|x[4]|x[5]|x[6]|x[7] != 0 {
			nonzeros(x, i, visit)
		}
	}
}

func setBits(line *Line, i int, visit func(i, j int, value uint64)) {
	for k, word := range line {
		for ; word != 0; word &= word - 1 {
			visit(i, 64*k+bits.TrailingZeros64(word), 1)
		}
	}
}

func nonzeroEntries[T uint8 | uint16 | uint32 | uint64](line *Line, i int, visit func(i, j int, value uint64)) {
	for j, value := range entries[T](line) {
		if value != 0 {
			visit(i, j, uint64(value))
		}
	}
}
