package gf2

import (
	"sync/atomic"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// NewStorage returns the storage for GF(2).
func NewStorage() block.Storage { return storage{} }

type storage struct{}

// runWords is the length of the stack buffers through which long rows pass.
const runWords = 64

func cell(b *block.Block, i, j int) (word *uint64, shift int) {
	j += b.Col
	return (*uint64)(unsafe.Add(b.Base, int(b.Rows[i])*b.Stride+j>>6*8)), j & (wordBits - 1)
}

func next(word *uint64) *uint64 { return (*uint64)(unsafe.Add(unsafe.Pointer(word), 8)) }

// readBits returns 1 to 64 entries from a cell on.
func readBits(word *uint64, shift, count int) uint64 {
	value := atomic.LoadUint64(word) >> (shift & 63)
	if shift+count > wordBits {
		value |= atomic.LoadUint64(next(word)) << (-shift & 63)
	}
	return value & (ones >> (-count & 63))
}

// writeBits is the inverse of readBits.
func writeBits(word *uint64, shift, count int, value uint64) {
	mask := ones >> (-count & 63)
	setWord(word, value<<(shift&63), mask<<(shift&63))
	if shift+count > wordBits {
		setWord(next(word), value>>(-shift&63), mask>>(-shift&63))
	}
}

func (storage) At(b block.Block, i, j int) uint64 {
	word, shift := cell(&b, i, j)
	return atomic.LoadUint64(word) >> shift & 1
}

func (storage) Set(b block.Block, i, j int, value uint64) {
	word, shift := cell(&b, i, j)
	setWord(word, value<<shift, 1<<shift)
}

func (storage) ReadRow(b block.Block, i, j int, dst []uint64) {
	for len(dst) > 0 {
		word, shift := cell(&b, i, j)
		n := min(len(dst), wordBits-shift)
		packed := atomic.LoadUint64(word) >> shift
		for k := range dst[:n] {
			dst[k] = packed & 1
			packed >>= 1
		}
		dst, j = dst[n:], j+n
	}
}

func (storage) WriteRow(b block.Block, i, j int, src []uint64) {
	for len(src) > 0 {
		word, shift := cell(&b, i, j)
		n := min(len(src), wordBits-shift)
		var packed uint64
		for k, value := range src[:n] {
			packed |= value & 1 << (k & 63)
		}
		setWord(word, packed<<shift, ones>>(wordBits-n)<<shift)
		src, j = src[n:], j+n
	}
}

func (storage) Copy(dst, src block.Block) {
	var run [runWords]uint64
	for j, n := 0, 0; j < dst.Cols; j += n {
		n = cut(dst, j, runWords*wordBits)
		to, from := spanOf(columns(dst, j, n)), spanOf(columns(src, j, n))
		for i := range dst.Rows {
			row := from.row(src, i)
			if last := len(row) - 1; from.offset == to.offset && last > 0 {
				run[0], run[last] = from.word(row, 0), from.word(row, last)
				copy(run[1:], row[1:last])
			} else {
				from.read(run[:to.count], row, to.offset)
			}
			to.write(to.row(dst, i), run[:])
		}
	}
}

func (storage) Transpose(dst, src block.Block) {
	var t tile
	for i, height := 0, 0; i < dst.Cols; i += height {
		height = cut(dst, i, wordBits)
		for j := 0; j < src.Cols; j += lineBits {
			width := min(lineBits, src.Cols-j)
			loadGo(t[:height], src.View(i, j, height, width), 0)
			transposeGo(&t)
			for k := range width {
				word, shift := cell(&dst, j+k, i)
				setWord(word, t[k%wordBits][k/wordBits]<<shift, ones>>(wordBits-height)<<shift)
			}
		}
	}
}

func (storage) Clear(b block.Block) {
	s := spanOf(b)
	for i := range b.Rows {
		row := s.row(b, i)
		setWord(&row[0], 0, s.head)
		if last := len(row) - 1; last > 0 {
			clear(row[1:last])
			setWord(&row[last], 0, s.tail)
		}
	}
}

func (storage) IsZero(b block.Block) bool {
	s := spanOf(b)
	for i := range b.Rows {
		row := s.row(b, i)
		seen := s.word(row, 0) | s.word(row, len(row)-1)
		for w := 1; w < len(row)-1; w++ {
			seen |= row[w]
		}
		if seen != 0 {
			return false
		}
	}
	return true
}
