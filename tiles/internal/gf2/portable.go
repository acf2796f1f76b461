package gf2

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

var portable = &kernel{
	name: "four-russians", set: isa.Portable, rate: 1500,
	load: loadGo, store: storeGo, flip: flipGo,
	transpose: transposeGo, toColumns: toColumnsGo, tabulate: tabulateGo, lookup: lookupGo, eliminate: eliminateGo,
}

func loadGo(dst []line, strip block.Block, at int) bool {
	s := spanOf(strip)
	var seen uint64
	for i := range strip.Rows {
		l := &dst[i]
		s.read(l[:], s.row(strip, i), at)
		seen |= l[0] | l[1] | l[2] | l[3] | l[4] | l[5] | l[6] | l[7]
	}
	return seen != 0
}

func storeGo(strip block.Block, src []line) {
	s := spanOf(strip)
	for i := range strip.Rows {
		s.write(s.row(strip, i), src[i][:])
	}
}

func flipGo(strip block.Block, src []line) {
	s := spanOf(strip)
	for i := range strip.Rows {
		s.flip(s.row(strip, i), src[i][:])
	}
}

// transposeGo exchanges the off-diagonal quarters of squares of side 64, 32, … 2.
func transposeGo(t *tile) {
	for half, low := 32, ones>>32; half > 0; half, low = half/2, low^low<<(half/2) {
		for i := 0; i < wordBits; i = (i + half + 1) &^ half {
			top, bottom := &t[i], &t[i+half]
			for w := range top {
				differ := (top[w]>>(half&63) ^ bottom[w]) & low
				top[w] ^= differ << (half & 63)
				bottom[w] ^= differ
			}
		}
	}
}

func toColumnsGo(columns []uint64, stride int, lines []line) {
	for r := 0; r < len(lines); r += lineWords {
		from := (*[lineWords]line)(lines[r:])
		for w := range lineWords {
			to := (*line)(columns[w*stride+r:])
			to[0], to[1], to[2], to[3] = from[0][w], from[1][w], from[2][w], from[3][w]
			to[4], to[5], to[6], to[7] = from[4][w], from[5][w], from[6][w], from[7][w]
		}
	}
}

// sum sets l to x + y.
func (l *line) sum(x, y *line) {
	l[0], l[1], l[2], l[3] = x[0]^y[0], x[1]^y[1], x[2]^y[2], x[3]^y[3]
	l[4], l[5], l[6], l[7] = x[4]^y[4], x[5]^y[5], x[6]^y[6], x[7]^y[7]
}

func tabulateGo(t *tables, b *tile, depth int) {
	for i := range depth {
		table, filled := &t[i/tableBits], 1<<(i%tableBits)
		table[0] = line{}
		for x := range filled {
			table[filled+x].sum(&table[x], &b[i])
		}
	}
}

func lookupGo(sums []line, a []uint64, t *tables, depth int) {
	count := block.CeilDiv(depth, tableBits)
	for i, word := range a {
		l := &sums[i]
		s0, s1, s2, s3, s4, s5, s6, s7 := l[0], l[1], l[2], l[3], l[4], l[5], l[6], l[7]
		for k := range t[:count] {
			e := &t[k][word%(1<<tableBits)]
			s0, s1, s2, s3, s4, s5, s6, s7 = s0^e[0], s1^e[1], s2^e[2], s3^e[3], s4^e[4], s5^e[5], s6^e[6], s7^e[7]
			word >>= tableBits
		}
		l[0], l[1], l[2], l[3], l[4], l[5], l[6], l[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

func eliminateGo(groups, live []uint64, pivot, lead, first, width int, bit uint64) {
	var terms line
	for w, columns := range live {
		terms[w] = groups[(first+w+1)*groupRows+pivot] & columns
	}
	place, pivotRow := bits.TrailingZeros64(bit)&63, terms[:len(live)]
	for ; len(groups) > 0; groups = groups[(width+1)*groupRows:] {
		rows := groups[(first+1)*groupRows:]
		chosen := *(*line)(groups)
		for i, word := range (*line)(groups[(lead+1)*groupRows:]) {
			chosen[i] &= -(word >> place & 1)
		}
		for w, term := range pivotRow {
			l, c := (*line)(rows[w*groupRows:]), &chosen
			l[0], l[1], l[2], l[3] = l[0]^term&c[0], l[1]^term&c[1], l[2]^term&c[2], l[3]^term&c[3]
			l[4], l[5], l[6], l[7] = l[4]^term&c[4], l[5]^term&c[5], l[6]^term&c[6], l[7]^term&c[7]
		}
	}
}
