package gf2

import "github.com/pluqpar/pluqpar/tiles/internal/block"

// packed is a left operand as columns of words.
type packed struct {
	words        []uint64
	rows, stride int
	first, end   []int32 // each column is zero outside these rows
}

func (p *packed) column(w int) []uint64 { return p.words[w*p.stride:][:p.rows] }

func (k *kernel) pack(s *block.Scratch, a block.Block, buffer *tile) packed {
	width := block.CeilDiv(a.Cols, wordBits)
	p := packed{rows: len(a.Rows), first: block.Take[int32](s, width), end: block.Take[int32](s, width)}
	p.stride = (block.CeilDiv(p.rows, lineWords) | 1) * lineWords // columns start in different cache sets
	p.words = block.Take[uint64](s, block.CeilDiv(width, lineWords)*lineWords*p.stride)
	for i := 0; i < p.rows; i += wordBits {
		band := rows(a, i, wordBits)
		for w := 0; w < width; w += lineWords {
			k.load(buffer[:], columns(band, w*wordBits, min(lineBits, a.Cols-w*wordBits)), 0)
			k.toColumns(p.words[w*p.stride+i:], p.stride, buffer[:block.CeilDiv(len(band.Rows), lineWords)*lineWords])
		}
	}
	for w := range width {
		first, end := nonzeroRange(p.column(w))
		p.first[w], p.end[w] = int32(first), int32(end)
	}
	return p
}

func nonzeroRange(words []uint64) (first, end int) {
	for end = len(words); end > 0 && words[end-1] == 0; {
		end--
	}
	for first < end && words[first] == 0 {
		first++
	}
	return first, end
}
