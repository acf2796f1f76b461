package gf2

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// wordPanel is panel for a block whose rows and columns each fit a word.
type wordPanel struct {
	block      *block.Block
	open, live uint64 // the rows and the columns without a pivot

	// A row moves from the first to the second when it gets a pivot, and so escapes later updates.
	rows, settled [wordBits]uint64
}

func newWordPanel(s *block.Scratch, b *block.Block) *wordPanel {
	block.Take[uint64](s, 1) // so that its release lets go of b
	p := block.Reuse[wordPanel](s)
	p.block, p.open, p.live = s.Hold(*b), ones>>(-len(b.Rows)&63), ones>>(-b.Cols&63)
	for i := range b.Rows {
		word, shift := cell(b, i, 0)
		p.rows[i], p.settled[i] = readBits(word, shift, b.Cols), 0
	}
	return p
}

func (p *wordPanel) RowLead(i int) int {
	return min(bits.TrailingZeros64(p.rows[i]&p.live), p.block.Cols)
}

func (p *wordPanel) ColumnLead(j, limit int) int {
	bit := p.live & (1 << (j & 63))
	for open := p.open &^ (ones << limit); open != 0; open &= open - 1 {
		if i := bits.TrailingZeros64(open); p.rows[i&63]&bit != 0 {
			return i
		}
	}
	return limit
}

func (p *wordPanel) Eliminate(i, j int) {
	p.open, p.live = p.open&^(1<<(i&63)), p.live&^(1<<(j&63))
	p.settled[i], p.rows[i] = p.rows[i], 0
	term, below := p.settled[i]&p.live, p.rows[i+1:len(p.block.Rows)]
	for k, row := range below {
		below[k] = row ^ term&-(row>>(j&63)&1)
	}
}

// Finish moves at once all the columns that go equally far. In a dense block few distances occur.
func (p *wordPanel) Finish(order []int32) {
	var byDistance [wordBits]uint64
	var distances uint64
	for j, from := range order {
		distance := (j - int(from)) & 63
		byDistance[distance] |= 1 << (from & 63)
		distances |= 1 << distance
	}
	b := p.block
	from, to := p.settled[:len(b.Rows)], p.rows[:len(b.Rows)]
	for i := range from {
		from[i] |= to[i]
		to[i] = from[i] & byDistance[0]
	}
	for distances &^= 1; distances != 0; distances &= distances - 1 {
		distance := bits.TrailingZeros64(distances) & 63
		for i, row := range from {
			to[i] |= bits.RotateLeft64(row&byDistance[distance], distance)
		}
	}
	for i, row := range to {
		word, shift := cell(b, i, 0)
		writeBits(word, shift, b.Cols, row)
	}
}
