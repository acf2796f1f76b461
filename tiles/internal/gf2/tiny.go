package gf2

import "github.com/pluqpar/pluqpar/tiles/internal/block"

// EliminateTiny holds a row in a word, and clears its lowest bit from the rows below.
func (*kernel) EliminateTiny(s *block.Scratch, b block.Batch) {
	defer s.Release(s.Mark())
	span := spanOf(b.Block)
	packed, rows := block.Take[uint64](s, b.Cols/wordBits+2), block.Take[uint64](s, b.M)
	for k := range b.Ranks {
		span.read(packed, span.row(b.Block, k), 0)
		for i := range rows {
			w, shift := i*b.N/wordBits, uint(i*b.N)%wordBits
			rows[i] = (packed[w]>>shift | packed[w+1]<<1<<(^shift&63)) & (ones >> (-b.N & 63))
		}
		rank := 0
		for i, row := range rows {
			lowest := row & -row
			rank += int(-lowest >> 63)
			for below, other := range rows[i+1:] {
				rows[i+1+below] = other ^ row&uint64(-int64(other&lowest)>>63)
			}
		}
		if b.Ranks[k] = rank; b.Determinants != nil {
			b.Determinants[k] = uint64(rank / b.N)
		}
	}
}
