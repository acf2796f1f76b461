package gf2

import (
	"cmp"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// diagonal is the largest side of a triangle to invert.
const diagonal = lineBits

// Invert never reads the diagonal: that of an invertible triangle is all ones.
//
// With T = I + N and T⁻¹ = I + X, X = N + N·X gives each row of X from those
// before it. A band is multiplied by the inverse of its own corner of T, and then
// added to all the later rows, both through tables.
func (k *kernel) Invert(s *block.Scratch, dst, t block.Block, part block.Triangle) {
	k = cmp.Or(k.settled, k)
	defer s.Release(s.Mark())
	n, bands := t.Cols, block.CeilDiv(t.Cols, wordBits)
	x, sums := take[line](s, bands*wordBits), &take[tables](s, 1)[0]
	k.load(x, t, 0)
	strict := block.Take[uint64](s, bands*n) // N, as columns of words
	for w := range bands {
		keepSide(strict[w*n:][:n], x[:n], w, part.Upper)
	}
	for step := range bands {
		w := inOrder(step, bands, part.Upper)
		first, end := w*wordBits, min(n, (w+1)*wordBits)
		band, column := (*tile)(x[first:]), strict[w*n:][:n]
		invertWords(column[first:end], part.Upper)
		k.tabulate(sums, band, end-first)
		k.lookup(x[first:end], column[first:end], sums, end-first)
		from, to := end, n
		if part.Upper {
			from, to = 0, first
		}
		if from < to {
			k.tabulate(sums, band, end-first)
			k.lookup(x[from:to], column[from:to], sums, end-first)
		}
	}
	if dst.Col%wordBits == 0 {
		k.store(dst, x)
	} else {
		storage{}.Copy(dst, blockOver(s, x[:n], n))
	}
}

// inOrder returns the index taken at a step. An upper triangle is solved from its end.
func inOrder(step, count int, upper bool) int {
	if upper {
		return count - 1 - step
	}
	return step
}

// invertWords turns N into X, for a triangle whose rows are single words. Four rows
// at a time go through a table, since a branch on each bit would be mispredicted.
func invertWords(triangle []uint64, upper bool) {
	const span = 4
	var gained [wordBits]uint64 // N·X, over the rows of X that are known
	steps := block.CeilDiv(len(triangle), span)
	for step := range steps {
		first := inOrder(step, steps, upper) * span
		known := triangle[first:min(first+span, len(triangle))]
		var table [1 << span]uint64
		var x [span]uint64
		for k := range known {
			i := inOrder(k, len(known), upper)
			own := known[i] >> (first & 63)
			x[i] = known[i] ^ gained[first+i] ^ x[0]&-(own&1) ^ x[1]&-(own>>1&1) ^ x[2]&-(own>>2&1) ^ x[3]&-(own>>3&1)
		}
		copy(known, x[:])
		table[1], table[2], table[3] = x[0], x[1], x[0]^x[1]
		for k, sum := range table[:4] {
			table[k+4], table[k+8], table[k+12] = sum^x[2], sum^x[3], sum^x[2]^x[3]
		}
		from, to := first+len(known), len(triangle)
		if upper {
			from, to = 0, first
		}
		sums := gained[from:to]
		for i, word := range triangle[from:to] {
			sums[i] ^= table[word>>(first&63)%(1<<span)]
		}
	}
}

// keepSide clears word w of the lines, but for the bits above the diagonal if upper
// is set, and those below it if not. It copies what it keeps to column.
func keepSide(column []uint64, lines []line, w int, upper bool) {
	first, end := w*wordBits, min(len(lines), (w+1)*wordBits)
	from, to, cleared := end, len(lines), lines[:first]
	if upper {
		from, to, cleared = 0, first, lines[end:]
	}
	w %= lineWords
	for i := range cleared {
		cleared[i][w] = 0
	}
	for i := from; i < to; i++ {
		column[i] = lines[i][w]
	}
	for i := first; i < end; i++ {
		side := ^(ones << (i & 63))
		if upper {
			side = ^side << 1
		}
		lines[i][w] &= side
		column[i] = lines[i][w]
	}
}

// blockOver returns the block whose rows are the lines.
func blockOver(s *block.Scratch, lines []line, cols int) block.Block {
	const lineBytes = lineBits / 8
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&lines[0])), len(lines)*lineBytes)
	return block.Over(memory, lineBytes, block.Take[int32](s, len(lines)), cols)
}
