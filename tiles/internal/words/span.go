package words

import (
	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// span is a set of vectors, filled in one by one and kept packed, so that the
// kernel can subtract combinations of them from a row. Rows given to it have
// its width, which is a whole number of panels.
type span[T entry] struct {
	*arithmetic[T]
	width   int
	vectors []T     // row-major
	rows    []*byte // a row of zeros for each vector not yet added
	packed  kernel.Panels

	// For scale, and the single rows that the kernel is called on.
	single       []*byte
	packedSingle kernel.Panels
	packedA      []byte
	factor, zero []T
}

func (ar *arithmetic[T]) newSpan(s *block.Scratch, count, cols int) span[T] {
	k := ar.kernel
	width := roundUp(cols, k.NR)
	v := span[T]{
		arithmetic: ar, width: width,
		vectors: block.Take[T](s, count*width), rows: s.Pointers(count + 2*k.Unit + kernel.Lookahead), packed: k.NewPanels(s, count, width),
		single: s.Pointers(2*k.Unit + kernel.Lookahead), packedSingle: k.NewPanels(s, 1, width),
		packedA: block.Take[byte](s, k.BytesA()), factor: block.Take[T](s, 1), zero: block.Take[T](s, width),
	}
	clear(v.zero)
	for _, table := range [][]*byte{v.rows, v.single} {
		for i := range table {
			table[i] = kernel.Start(v.zero)
		}
	}
	return v
}

// vector returns the room for vector i.
func (v *span[T]) vector(i int) []T { return v.vectors[i*v.width:][:v.width] }

// add takes vector i, as it stands, into the span.
func (v *span[T]) add(i int) {
	k := v.kernel
	v.rows[i] = kernel.Start(v.vector(i))
	first := i & -k.Unit
	k.PackB(k.From(v.packed, first, 0), v.rows[first:first+k.Unit], 0, v.width, block.Minus)
}

// subtract takes Σ weights[i]·vector(i), for i ≥ first, from the columns
// [from, to) of dst, and from the rest of their panels. The vectors from first
// to len(weights) have been added, and no others.
func (v *span[T]) subtract(dst, weights []T, first, from, to int) {
	k := v.kernel
	end := first + usedLength(weights[first:])
	first += leadingZeros(weights[first:end])
	if first == end {
		return
	}
	for first &= -k.Unit; first < end; first += v.shape.KC {
		v.multiply(dst, weights[first:min(first+v.shape.KC, end)], k.From(v.packed, first, 0), from, to)
	}
}

// subtractFromRows is subtract on MR rows at once, with count weights each.
func (v *span[T]) subtractFromRows(dst, weights []*byte, count, from, to int, next kernel.Upcoming) {
	k := v.kernel
	from &= -k.NR
	for first := 0; first < count; first += v.shape.KC {
		depth := min(v.shape.KC, count-first)
		k.PackA(v.packedA, weights, first, depth)
		k.Multiply(dst, from, v.packedA, k.From(v.packed, first, from), depth, to-from, next)
	}
}

// scale multiplies by factor the columns [from, to) of a row, and the rest of their panels.
func (v *span[T]) scale(row []T, factor uint64, from, to int) {
	k := v.kernel
	start := from & -k.NR
	v.single[0] = kernel.Start(row)
	k.PackB(k.From(v.packedSingle, 0, start), v.single[:k.Unit], start, to-start, block.Plus)
	v.factor[0] = T(v.modulus.Sub(factor, 1))
	v.multiply(row, v.factor, v.packedSingle, from, to)
}

func (v *span[T]) multiply(dst, weights []T, b kernel.Panels, from, to int) {
	k := v.kernel
	from &= -k.NR
	v.single[0] = kernel.Start(weights)
	k.PackA(v.packedA, v.single[:1], 0, len(weights))
	v.single[0] = kernel.Start(dst)
	k.Multiply(v.single[:1], from, v.packedA, k.From(b, 0, from), len(weights), to-from, kernel.Upcoming{})
}
