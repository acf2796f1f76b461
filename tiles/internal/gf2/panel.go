package gf2

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// groupRows is how many rows of a panel are interleaved, word by word. A line
// then holds a word of each, and a pivot updates them all without a branch.
const groupRows = lineWords

// panel is a right-looking elimination. A pivot's row and column are left alone
// from then on, so that they hold the factors.
type panel struct {
	kernel  *kernel
	scratch *block.Scratch
	block   *block.Block

	width    int      // words of a row
	groups   []uint64 // in each, a word of ones for each row without a pivot, and then the rows
	live     []uint64 // the columns without a pivot
	firstRow int      // rows before it hold pivots
	scan     scan
}

// scan is what the search of a column has learnt, since the last pivot, of the others in its word.
type scan struct {
	at   int    // the word's place in a group; 0 for none
	end  int    // of the rows that were read
	seen uint64 // the bits that any of them has
}

// FactorDiagonal declines: half of the entries on a diagonal of bits are zero.
func (*kernel) FactorDiagonal(*block.Scratch, *block.Block) (rank int, done bool) { return 0, false }

func (k *kernel) Panel(s *block.Scratch, b block.Block, _ int) block.Panel {
	if max(len(b.Rows), b.Cols) <= wordBits {
		return newWordPanel(s, &b)
	}
	width := block.CeilDiv(b.Cols, wordBits)
	words := block.Take[uint64](s, block.CeilDiv(len(b.Rows), groupRows)*groupRows*(width+1)+width)
	end := len(words) - width
	p := block.Reuse[panel](s)
	*p = panel{kernel: k, scratch: s, block: s.Hold(b), width: width, groups: words[:end], live: words[end:]}
	clear(p.groups[end-groupRows*(width+1):])
	for w := range p.live {
		p.live[w] = ones
	}
	defer s.Release(s.Mark())
	lines := take[line](s, min(len(b.Rows), wordBits))
	for top := 0; top < len(b.Rows); top += wordBits {
		band := rows(b, top, wordBits)
		for first := 0; first < width; first += lineWords {
			k.load(lines, columns(band, first*wordBits, min(lineBits, b.Cols-first*wordBits)), 0)
			for i := range band.Rows {
				row := p.row(top + i)
				row[0] = ones
				lines[i].scatter(row[(first+1)*groupRows:], width-first)
			}
		}
	}
	return p
}

// row returns the words from row i's first, which says whether it is without a pivot. Its own are groupRows apart.
func (p *panel) row(i int) []uint64 {
	return p.groups[(i&-groupRows)*(p.width+1)+i&(groupRows-1):]
}

func (p *panel) RowLead(i int) int {
	row := p.row(i)
	for w, live := range p.live {
		if word := row[(w+1)*groupRows] & live & row[0]; word != 0 {
			return w*wordBits + bits.TrailingZeros64(word)
		}
	}
	return p.block.Cols
}

func (p *panel) ColumnLead(j, limit int) int {
	s, at, bit := &p.scan, (j/wordBits+1)*groupRows, p.live[j/wordBits]&(1<<(j%wordBits))
	if s.at != at || s.seen&bit != 0 {
		*s = scan{at: at, end: p.firstRow & -groupRows}
	}
	for s.end < limit {
		top := s.end
		o, w := (*line)(p.row(top)), (*line)(p.row(top)[at:])
		s.seen |= o[0]&w[0] | o[1]&w[1] | o[2]&w[2] | o[3]&w[3] | (o[4]&w[4] | o[5]&w[5] | o[6]&w[6] | o[7]&w[7])
		s.end += groupRows
		for i := 0; s.seen&bit != 0; i++ {
			if o[i]&w[i]&bit != 0 {
				return min(top+i, limit)
			}
		}
	}
	return limit
}

func (p *panel) Eliminate(i, j int) {
	row, first, bit := p.row(i), j/wordBits, uint64(1)<<(j%wordBits)
	row[0], p.scan.at = 0, 0
	p.live[first] &^= bit
	end := p.width
	for end > first && row[end*groupRows]&p.live[end-1] == 0 {
		end--
	}
	for w := first; w < end; w += lineWords {
		p.kernel.eliminate(p.row(i&-groupRows), p.live[w:min(end, w+lineWords)], i&(groupRows-1), first, w, p.width, bit)
	}
	for p.firstRow < len(p.block.Rows) && p.row(p.firstRow)[0] == 0 {
		p.firstRow++
	}
}

func (p *panel) Finish(order []int32) {
	defer p.scratch.Release(p.scratch.Mark())
	count, buffer := stripCount(*p.block), &take[tile](p.scratch, 1)[0]
	tiles, route := take[tile](p.scratch, block.CeilDiv(p.width, lineWords)), block.Take[uint32](p.scratch, count*lineBits)
	clear(route)
	for j, from := range order {
		route[slot(p.block.Col%wordBits+j)] = uint32(slot(int(from)))
	}
	for top := 0; top < len(p.block.Rows); top += wordBits {
		band := rows(*p.block, top, wordBits)
		for t := range tiles {
			for i := range band.Rows {
				tiles[t][i].gather(p.row(top + i)[(t*lineWords+1)*groupRows:], p.width-t*lineWords)
			}
			p.kernel.transpose(&tiles[t])
		}
		for t := range count {
			p.kernel.storeColumns(stripOf(band, t), wordsOf(tiles), route[t*lineBits:], buffer)
		}
	}
}

// scatter writes at most count words of l, groupRows apart.
func (l *line) scatter(to []uint64, count int) {
	if count < lineWords {
		for w, word := range l[:count] {
			to[w*groupRows] = word
		}
		return
	}
	t := (*[7*groupRows + 1]uint64)(to)
	t[0], t[groupRows], t[2*groupRows], t[3*groupRows] = l[0], l[1], l[2], l[3]
	t[4*groupRows], t[5*groupRows], t[6*groupRows], t[7*groupRows] = l[4], l[5], l[6], l[7]
}

// gather undoes scatter.
func (l *line) gather(from []uint64, count int) {
	if count < lineWords {
		for w := range l[:count] {
			l[w] = from[w*groupRows]
		}
		return
	}
	f := (*[7*groupRows + 1]uint64)(from)
	l[0], l[1], l[2], l[3] = f[0], f[groupRows], f[2*groupRows], f[3*groupRows]
	l[4], l[5], l[6], l[7] = f[4*groupRows], f[5*groupRows], f[6*groupRows], f[7*groupRows]
}
