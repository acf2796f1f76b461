package gf2

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// slot returns where column j of a band lies among the words of its transposed tiles.
func slot(j int) int { return j&^(lineBits-1) | j%wordBits*lineWords | j%lineBits/wordBits }

// loadColumns sets the tiles to the transposed strips of a band, so that bit
// i of the word at slot(j) is entry (i, j). It reports whether any is nonzero.
func (k *kernel) loadColumns(tiles []tile, band block.Block) (nonzero bool) {
	for t := range tiles {
		strip := columns(band, t*lineBits, min(lineBits, band.Cols-t*lineBits))
		clear(tiles[t][len(band.Rows):])
		if k.load(tiles[t][:], strip, 0) {
			k.transpose(&tiles[t])
			nonzero = true
		}
	}
	return nonzero
}

// route returns, for each word of the transposed tiles that storeColumns writes
// to b, the slot it comes from. Column j comes from order[j] − origin, and from
// the given slot if order ends before it.
func route(s *block.Scratch, b block.Block, order []int32, origin, otherwise int) []uint32 {
	offset := b.Col % wordBits
	slots := block.Take[uint32](s, ceilDiv(offset+b.Cols, lineBits)*lineBits)
	for j := range slots {
		slots[j] = uint32(otherwise)
	}
	for j, from := range order {
		slots[slot(offset+j)] = uint32(slot(int(from) - origin))
	}
	return slots
}

// storeColumns overwrites a band with the words of source that a route names.
func (k *kernel) storeColumns(band block.Block, source []uint64, slots []uint32, buffer []tile) {
	words := wordsOf(buffer)
	for j, n := 0, 0; j < band.Cols; j, slots = j+n, slots[lineBits:] {
		n = cut(band, j, lineBits)
		for w, from := range slots[:len(words)] {
			words[w] = source[from]
		}
		k.transpose(&buffer[0])
		k.store(columns(band, j, n), buffer[0][:])
	}
}

// gather permutes columns 64 rows at a time, as the words of a transposed band.
// That costs the same for any order.
type gather struct {
	kernel     *kernel
	order      []int32 // from column first on
	first, end int     // columns outside these stay in place
}

func (k *kernel) Gather(order []int32) block.Gather {
	first := 0
	for first < len(order) && int(order[first]) == first {
		first++
	}
	if first == len(order) {
		return &gather{}
	}
	end := int(slices.Max(order)) + 1
	for end == len(order) && int(order[end-1]) == end-1 {
		end--
		order = order[:end]
	}
	return &gather{k, slices.Clone(order[first:]), first, end}
}

func (g *gather) Span() int { return g.end - g.first }

func (g *gather) Apply(s *block.Scratch, b block.Block) {
	if g.Span() == 0 {
		return
	}
	defer s.Release(s.Mark())
	b = columns(b, g.first, g.Span())
	count := ceilDiv(b.Cols, lineBits)
	tiles, buffer := take[tile](s, count+1), take[tile](s, 1)
	source, zero := wordsOf(tiles), count*lineBits
	source[zero] = 0
	slots := route(s, b, g.order, g.first, zero)
	for i := 0; i < len(b.Rows); i += wordBits {
		if band := rows(b, i, wordBits); g.kernel.loadColumns(tiles[:count], band) {
			g.kernel.storeColumns(band, source, slots, buffer)
		}
	}
}
