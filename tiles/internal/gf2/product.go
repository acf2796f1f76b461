package gf2

import "github.com/pluqpar/pluqpar/tiles/internal/block"

// The rows and columns of A packed at a time. Many rows share the cost of the
// tables, while one line for each must stay in the second-level cache. Neither
// is below diagonal, so a product in place reads an operand before it writes it.
const (
	rowBlock   = 4096
	depthBlock = 4096
)

// MulAdd ignores the sign, as −1 = 1.
func (k *kernel) MulAdd(s *block.Scratch, c, a, b block.Block, _ block.Sign) {
	height := ceilDiv(len(c.Rows), ceilDiv(len(c.Rows), rowBlock))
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
	t, buffer, sums := &take[tables](s, 1)[0], &take[tile](s, 1)[0], take[line](s, len(c.Rows))
	packed := k.pack(s, a, buffer)
	for j, n := 0, 0; j < c.Cols; j += n {
		n = cut(c, j, lineBits)
		changed := false
		for w := range packed.first {
			first, end := int(packed.first[w]), int(packed.end[w])
			band := rows(columns(b, j, n), w*wordBits, wordBits)
			if first == end || !k.load(buffer[:], band, (c.Col+j)%wordBits) {
				continue
			}
			if !changed {
				clear(sums)
				changed = true
			}
			k.tabulate(t, buffer, len(band.Rows))
			k.lookup(sums[first:end], packed.column(w)[first:end], t, len(band.Rows))
		}
		if changed {
			k.flip(columns(c, j, n), sums)
		}
	}
}

// packed is a left operand as columns of words.
type packed struct {
	words        []uint64
	rows, stride int
	first, end   []int32 // each column is zero outside these rows
}

func (p *packed) column(w int) []uint64 { return p.words[w*p.stride:][:p.rows] }

func (k *kernel) pack(s *block.Scratch, a block.Block, buffer *tile) packed {
	width := ceilDiv(a.Cols, wordBits)
	p := packed{rows: len(a.Rows), first: block.Take[int32](s, width), end: block.Take[int32](s, width)}
	p.stride = (ceilDiv(p.rows, lineWords) | 1) * lineWords // columns start in different cache sets
	p.words = block.Take[uint64](s, width*p.stride)
	for i := 0; i < p.rows; i += wordBits {
		band := rows(a, i, wordBits)
		for w := 0; w < width; w += lineWords {
			k.load(buffer[:], columns(band, w*wordBits, min(lineBits, a.Cols-w*wordBits)), 0)
			for lane := range min(lineWords, width-w) {
				column := p.column(w + lane)[i:]
				for r := range min(len(column), wordBits) {
					column[r] = buffer[r][lane]
				}
			}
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

// Add ignores the sign, as MulAdd does.
func (k *kernel) Add(s *block.Scratch, dst, x, y block.Block, _ block.Sign) {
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
