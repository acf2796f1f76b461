package gf2

import (
	"sync/atomic"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

const (
	wordBits = 64
	ones     = ^uint64(0)
)

// span locates a view's columns among the words of a row.
type span struct {
	first, count int    // the words that hold them
	offset       int    // the first column's place in its word
	head, tail   uint64 // the view's bits in the first and the last word
}

func spanOf(b block.Block) span {
	s := span{first: b.Col / wordBits, offset: b.Col % wordBits}
	s.count = block.CeilDiv(s.offset+b.Cols, wordBits)
	s.head, s.tail = ones<<s.offset, ones>>(-(s.offset+b.Cols)&63)
	if s.count == 1 {
		s.head &= s.tail
		s.tail = s.head
	}
	return s
}

// row returns the words of b's row i.
func (s span) row(b block.Block, i int) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Add(b.RowStart(i), s.first*8)), s.count)
}

// word returns the view's bits in word w of the row, and 0 beyond its ends.
func (s span) word(row []uint64, w int) uint64 {
	switch {
	case w > 0 && w < len(row)-1:
		return row[w]
	case w == 0:
		return atomic.LoadUint64(&row[0]) & s.head
	case w == len(row)-1:
		return atomic.LoadUint64(&row[w]) & s.tail
	}
	return 0
}

// read sets dst to the row's entries from bit at < 64 on, and to zero elsewhere.
func (s span) read(dst, row []uint64, at int) {
	w, shift := (s.offset-at)>>6, uint(s.offset-at)&63
	low := s.word(row, w)
	for k := range dst {
		high := s.word(row, w+k+1)
		dst[k] = low>>shift | high<<1<<(^shift&63)
		low = high
	}
}

// flip adds src, whose words line up with the row's, to the view's entries.
func (s span) flip(row, src []uint64) {
	last := len(row) - 1
	flipWord(&row[0], src[0], s.head)
	for w := 1; w < last; w++ {
		row[w] ^= src[w]
	}
	if last > 0 {
		flipWord(&row[last], src[last], s.tail)
	}
}

// write is flip for an assignment.
func (s span) write(row, src []uint64) {
	last := len(row) - 1
	setWord(&row[0], src[0], s.head)
	if last > 0 {
		copy(row[1:last], src[1:])
		setWord(&row[last], src[last], s.tail)
	}
}

func flipWord(word *uint64, value, mask uint64) {
	if mask == ones {
		*word ^= value
		return
	}
	for value &= mask; value != 0; {
		if old := atomic.LoadUint64(word); atomic.CompareAndSwapUint64(word, old, old^value) {
			return
		}
	}
}

func setWord(word *uint64, value, mask uint64) {
	flipWord(word, value^atomic.LoadUint64(word), mask)
}

// cut returns the width of the longest view of b from column j on that lies in
// at most limit/64 words. Cutting there leaves no partial word but b's own.
func cut(b block.Block, j, limit int) int {
	return min(b.Cols-j, limit-(b.Col+j)%wordBits)
}

// columns returns n columns of b from j on.
func columns(b block.Block, j, n int) block.Block { return b.View(0, j, len(b.Rows), n) }

// rows returns the rows of b from i on, but at most limit.
func rows(b block.Block, i, limit int) block.Block {
	return b.View(i, 0, min(limit, len(b.Rows)-i), b.Cols)
}
