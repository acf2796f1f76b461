package gf2

import (
	"crypto/subtle"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// The rows and columns of A packed at a time. Many rows share the cost of the
// tables, while one line for each must stay in the second-level cache. Neither
// is below diagonal, so a product in place reads an operand before it writes it.
const (
	rowBlock   = 2048
	depthBlock = 4096
)

// MulAdd ignores the sign, as −1 = 1.
func (k *kernel) MulAdd(s *block.Scratch, c, a, b block.Block, _ block.Sign) {
	if len(c.Rows) <= thinRows {
		addRows(s, c, a, b)
		return
	}
	height := block.CeilDiv(len(c.Rows), block.CeilDiv(len(c.Rows), rowBlock))
	for i := 0; i < len(c.Rows); i += height {
		for p := 0; p < a.Cols; p += depthBlock {
			right := rows(b, p, depthBlock)
			k.multiply(s, rows(c, i, height), columns(rows(a, i, height), p, len(right.Rows)), right)
		}
	}
}

// multiply adds a·b to c, one strip at a time.
func (k *kernel) multiply(s *block.Scratch, c, a, b block.Block) {
	defer s.Release(s.Mark())
	t, buffers, sums := &take[tables](s, 1)[0], take[tile](s, 2), take[line](s, block.CeilDiv(len(c.Rows), settledRows)*settledRows)
	packed := k.pack(s, a, &buffers[0])
	extra := overhang(c)
	body := c.Cols - extra
	for j, n := 0, 0; j < body; j, extra = j+n, 0 {
		n = cut(c, j, lineBits)
		changed := false
		for w := range packed.first {
			first, end := int(packed.first[w]), int(packed.end[w])
			if first == end {
				continue
			}
			band := rows(b, w*wordBits, wordBits)
			nonzero := k.load(buffers[0][:], columns(band, j, n), (c.Col+j)%wordBits)
			if extra > 0 && k.load(buffers[1][:], columns(band, body, extra), 0) {
				for i := range band.Rows {
					buffers[0][i][0] |= buffers[1][i][0]
				}
			} else if !nonzero {
				continue
			}
			if !changed {
				clear(sums)
				changed = true
			}
			first &= -settledRows
			k.tabulate(t, &buffers[0], len(band.Rows))
			k.lookup(sums[first:end], packed.column(w)[first:end], t, len(band.Rows))
		}
		if changed {
			if k.settle != nil {
				k.settle(sums)
			}
			k.flip(columns(c, j, n), sums)
			if extra > 0 {
				k.flip(columns(c, body, extra), sums)
			}
		}
	}
}

// overhang returns the width of c's last strip if that fits the bits which the
// first strip leaves free, and else 0. It is then computed there, so that 512
// columns take one line wherever they start.
func overhang(c block.Block) int {
	free := c.Col % wordBits
	if last := (free + c.Cols) % lineBits; last <= free {
		return last
	}
	return 0
}

// Add ignores the sign, as MulAdd does.
func (k *kernel) Add(s *block.Scratch, dst, x, y block.Block, _ block.Sign) {
	if bit := dst.Col % wordBits; x.Col%wordBits == bit && y.Col%wordBits == bit {
		addAligned(dst, x, y)
		return
	}
	defer s.Release(s.Mark())
	const height = 16 // few enough rows for the hardware to prefetch along each
	left, right := take[line](s, height), take[line](s, height)
	for i := 0; i < len(dst.Rows); i += height {
		for j, n := 0, 0; j < dst.Cols; j += n {
			n = cut(dst, j, lineBits)
			strip := columns(rows(dst, i, height), j, n)
			k.load(left, x.View(i, j, len(strip.Rows), n), strip.Col%wordBits)
			k.load(right, y.View(i, j, len(strip.Rows), n), strip.Col%wordBits)
			k.store(strip, left)
			k.flip(strip, right)
		}
	}
}

// addAligned is Add for blocks whose words line up.
func addAligned(dst, x, y block.Block) {
	to, left, right := spanOf(dst), spanOf(x), spanOf(y)
	last := to.count - 1
	for i := range dst.Rows {
		sum, u, v := to.row(dst, i), left.row(x, i), right.row(y, i)
		setWord(&sum[0], left.word(u, 0)^right.word(v, 0), to.head)
		if last > 0 {
			subtle.XORBytes(bytesOf(sum[1:last]), bytesOf(u[1:last]), bytesOf(v[1:last]))
			setWord(&sum[last], left.word(u, last)^right.word(v, last), to.tail)
		}
	}
}
