package gf2

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// diagonal is the largest side of a triangle to invert.
const diagonal = 256

// Invert never reads the diagonal: that of an invertible triangle is all ones.
func (k *kernel) Invert(s *block.Scratch, dst, t block.Block, part block.Triangle) {
	defer s.Release(s.Mark())
	n := t.Cols
	triangle, inverse := take[line](s, n), take[line](s, n)
	k.load(triangle, t, 0)
	// With T = I + N and T⁻¹ = I + X, X = N + N·X gives a row of X from those before it.
	for step := range n {
		i := step
		if part.Upper {
			i = n - 1 - step
		}
		strict := &triangle[i]
		keepSide(strict, i, part.Upper)
		inverse[i] = *strict
		for w, word := range strict {
			for ; word != 0; word &= word - 1 {
				inverse[i].sum(&inverse[i], &inverse[w*wordBits+bits.TrailingZeros64(word)])
			}
		}
	}
	storage{}.Copy(dst, blockOver(s, inverse, n))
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
