package gf2

import (
	"crypto/subtle"
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// thinRows is the most rows for which tables cost more than they save.
const thinRows = 3

// addRows adds a·b to c by summing the rows of b that each row of a names.
func addRows(s *block.Scratch, c, a, b block.Block) {
	defer s.Release(s.Mark())
	weights, terms, target := spanOf(a), spanOf(b), spanOf(c)
	// All the sums come first, since c may be a or b.
	sums := block.Take[uint64](s, len(c.Rows)*terms.count)
	clear(sums)
	for i := range c.Rows {
		sum, row := sums[i*terms.count:][:terms.count], weights.row(a, i)
		for w := range row {
			for word := weights.word(row, w); word != 0; word &= word - 1 {
				terms.addTo(sum, terms.row(b, w*wordBits+bits.TrailingZeros64(word)-weights.offset))
			}
		}
	}
	shifted := block.Take[uint64](s, target.count)
	for i := range c.Rows {
		terms.read(shifted, sums[i*terms.count:][:terms.count], target.offset)
		target.flip(target.row(c, i), shifted)
	}
}

// addTo adds the view's entries in a row to sum, whose words line up with the row's.
func (s span) addTo(sum, row []uint64) {
	last := len(row) - 1
	sum[0] ^= s.word(row, 0)
	if last == 0 {
		return
	}
	inner := bytesOf(sum[1:last])
	subtle.XORBytes(inner, inner, bytesOf(row[1:last]))
	sum[last] ^= s.word(row, last)
}

func bytesOf(words []uint64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
}

// applyToRow moves the bits of a single row one by one, which costs less than preparing for a band.
func (g *gather) applyToRow(s *block.Scratch, b block.Block) {
	part := columns(b, g.first, g.end-g.first)
	at := spanOf(part)
	before, after := block.Take[uint64](s, at.count), block.Take[uint64](s, at.count)
	at.read(before, at.row(part, 0), 0)
	clear(after)
	for place, from := range g.order[g.first:] {
		source, target := uint(int(from)-g.first), uint(at.offset+place)
		after[target/wordBits] |= before[source/wordBits] >> (source % wordBits) & 1 << (target % wordBits)
	}
	at.write(at.row(part, 0), after)
}
