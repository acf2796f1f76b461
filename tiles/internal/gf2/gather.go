package gf2

import "github.com/pluqpar/pluqpar/tiles/internal/block"

// gather permutes columns 64 rows at a time, as the words of a transposed band.
// That costs the same for any order.
type gather struct {
	kernel     *kernel
	order      []int32
	first, end int // columns outside these stay in place
}

func (k *kernel) Gather(order []int32) block.Gather {
	r := block.ReachOf(order)
	if r.VacatedTo > 0 {
		return &gather{k, order, r.First, r.VacatedTo}
	}
	return &gather{k, order[:r.End], r.First, r.End}
}

var zeroTile tile

func (g *gather) Apply(s *block.Scratch, b block.Block) {
	if g.first == g.end {
		return
	}
	defer s.Release(s.Mark())
	if len(b.Rows) == 1 {
		g.applyToRow(s, b)
		return
	}
	// Whole words need no atomics, so columns that stay in place fill them up.
	first, end := max(0, g.first-(b.Col+g.first)%wordBits), min(b.Cols, g.end+-(b.Col+g.end)&(wordBits-1))
	b = columns(b, first, end-first)
	count := stripCount(b)
	tiles := take[tile](s, count+1)
	source, buffer := wordsOf(tiles), &take[tile](s, 1)[0]
	source[count*lineBits] = 0
	route, named := g.route(s, b, first)
	for i := 0; i < len(b.Rows); i += wordBits {
		band, nonzero := rows(b, i, wordBits), false
		for t := range count {
			if strip := stripOf(band, t); named[t] != 0 && g.kernel.loadColumns(&tiles[t], strip, strip.Col%wordBits) {
				nonzero = true
			}
		}
		for t := 0; nonzero && t < count; t++ {
			if t*lineBits < len(route) {
				g.kernel.storeColumns(stripOf(band, t), source, route[t*lineBits:], buffer)
			} else if named[t] != 0 {
				g.kernel.store(stripOf(band, t), zeroTile[:])
			}
		}
	}
}

// route returns the source of each slot of the strips that the order fills,
// where b starts at column first. The slot after b's strips stands for zero.
// A strip that the order neither reads nor fills is not named, and is left alone.
func (g *gather) route(s *block.Scratch, b block.Block, first int) (route []uint32, named []uint8) {
	shift, zero := b.Col%wordBits-first, uint32(stripCount(b)*lineBits)
	route = block.Take[uint32](s, block.CeilDiv(shift+len(g.order), lineBits)*lineBits)
	named = block.Take[uint8](s, stripCount(b))
	clear(named)
	for bit := range b.Col % wordBits {
		route[slot(bit)] = zero
	}
	for j := first; j < len(g.order); j++ {
		from := shift + int(g.order[j])
		route[slot(shift+j)] = uint32(slot(from))
		named[uint(from)/lineBits], named[uint(shift+j)/lineBits] = 1, 1
	}
	for bit := shift + len(g.order); bit < len(route); bit++ {
		route[slot(bit)] = zero
	}
	for j := g.end; len(g.order) == g.end && j < first+b.Cols; j++ { // the order was cut short, as these stay
		route[slot(shift+j)], named[(shift+j)/lineBits] = uint32(slot(shift+j)), 1
	}
	return route, named
}
