package gf2

import (
	"cmp"
	"math/bits"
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
	for i := range n {
		keepSide(&x[i], i, part.Upper)
		for w := range bands {
			strict[w*n+i] = x[i][w]
		}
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
	storage{}.Copy(dst, blockOver(s, x[:n], n))
}

// inOrder returns the index taken at a step. An upper triangle is solved from its end.
func inOrder(step, count int, upper bool) int {
	if upper {
		return count - 1 - step
	}
	return step
}

// invertWords turns N into X, for a triangle whose rows are single words.
func invertWords(triangle []uint64, upper bool) {
	for step := range triangle {
		i := inOrder(step, len(triangle), upper)
		sum := triangle[i]
		for word := sum; word != 0; word &= word - 1 {
			sum ^= triangle[bits.TrailingZeros64(word)]
		}
		triangle[i] = sum
	}
}

// keepSide keeps the bits of l above i if upper is set, and those below i if not.
func keepSide(l *line, i int, upper bool) {
	w, shift := i/wordBits, i%wordBits
	if upper {
		clear(l[:w])
		l[w] &= ones << shift << 1
	} else {
		l[w] &^= ones << shift
		clear(l[w+1:])
	}
}

// blockOver returns the block whose rows are the lines.
func blockOver(s *block.Scratch, lines []line, cols int) block.Block {
	const lineBytes = lineBits / 8
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&lines[0])), len(lines)*lineBytes)
	return block.Over(memory, lineBytes, block.Take[int32](s, len(lines)), cols)
}
