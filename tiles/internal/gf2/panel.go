package gf2

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// panel holds its block twice, by rows and by columns, and updates both at each
// pivot. A search is then a scan of a few words.
type panel struct {
	kernel  *kernel
	scratch *block.Scratch
	block   block.Block
	strips  int

	byRows    []line   // the Schur complement, strip after strip
	byColumns []uint64 // band after band, with the factors in the pivots' rows and columns
	live      []uint64 // for each band, the rows that hold no pivot
	pivoted   []uint8  // for each column, whether it holds one
	slots     []uint32 // room for those of one row's nonzeros
}

func (k *kernel) Panel(s *block.Scratch, b block.Block, _ int) block.Panel {
	strips, bands := block.CeilDiv(b.Cols, lineBits), block.CeilDiv(len(b.Rows), wordBits)
	tiles := take[tile](s, bands*strips)
	p := &panel{
		kernel: k, scratch: s, block: b, strips: strips,
		byRows: take[line](s, len(b.Rows)*strips), byColumns: wordsOf(tiles),
		live: block.Take[uint64](s, bands), pivoted: block.Take[uint8](s, b.Cols),
		slots: block.Take[uint32](s, b.Cols),
	}
	clear(p.pivoted)
	for t := range strips {
		strip := columns(b, t*lineBits, min(lineBits, b.Cols-t*lineBits))
		k.load(p.strip(t), strip, 0)
		for band := range bands {
			p.live[band] = ones
			k.loadColumns(&tiles[band*strips+t], rows(strip, band*wordBits, wordBits), 0)
		}
	}
	return p
}

// strip returns a line for each row.
func (p *panel) strip(t int) []line { return p.byRows[t*len(p.block.Rows):][:len(p.block.Rows)] }

// band returns a word for each slot.
func (p *panel) band(b int) []uint64 { return p.byColumns[b*p.strips*lineBits:][:p.strips*lineBits] }

func (p *panel) RowLead(i int) int {
	for t := range p.strips {
		for w, word := range &p.strip(t)[i] {
			if word != 0 {
				return t*lineBits + w*wordBits + bits.TrailingZeros64(word)
			}
		}
	}
	return p.block.Cols
}

func (p *panel) ColumnLead(j, limit int) int {
	if p.pivoted[j] != 0 {
		return limit
	}
	at := slot(j)
	for _, live := range p.live[:min(len(p.live), block.CeilDiv(limit, wordBits))] {
		if word := p.byColumns[at] & live; word != 0 {
			return min(limit, at/(p.strips*lineBits)*wordBits+bits.TrailingZeros64(word))
		}
		at += p.strips * lineBits
	}
	return limit
}

func (p *panel) Eliminate(i, j int) {
	p.live[i/wordBits] &^= 1 << (i % wordBits)
	p.pivoted[j] = 1
	right := p.nonzeroSlots(i)[1:] // the pivot's own column keeps the multipliers
	for b := i / wordBits; b < len(p.live); b++ {
		band := p.band(b)
		below := band[slot(j)] & p.live[b]
		if below == 0 {
			continue
		}
		for _, at := range right {
			band[at] ^= below
		}
		for t := j / lineBits; t < p.strips; t++ {
			strip := p.strip(t)
			p.kernel.spread(strip[b*wordBits:], below, &strip[i])
		}
	}
	for t := range p.strips {
		p.strip(t)[i] = line{}
	}
}

// nonzeroSlots returns the slots of the nonzeros in row i, from left to right.
func (p *panel) nonzeroSlots(i int) []uint32 {
	slots := p.slots[:0]
	for t := range p.strips {
		for w, word := range &p.strip(t)[i] {
			for ; word != 0; word &= word - 1 {
				slots = append(slots, uint32(t*lineBits+bits.TrailingZeros64(word)*lineWords+w))
			}
		}
	}
	return slots
}

func (p *panel) Finish(order []int32) {
	defer p.scratch.Release(p.scratch.Mark())
	count, buffer := stripCount(p.block), &take[tile](p.scratch, 1)[0]
	route := block.Take[uint32](p.scratch, count*lineBits)
	clear(route)
	for j, from := range order {
		route[slot(p.block.Col%wordBits+j)] = uint32(slot(int(from)))
	}
	for b := range p.live {
		band := rows(p.block, b*wordBits, wordBits)
		for t := range count {
			p.kernel.storeColumns(stripOf(band, t), p.band(b), route[t*lineBits:], buffer)
		}
	}
}
