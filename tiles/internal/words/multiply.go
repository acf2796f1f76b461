package words

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// product is one MulAdd. A block of B is packed once and stays in the L2 cache
// while all of A passes by, MR rows at a time, each converted just before use.
type product[T entry] struct {
	*arithmetic[T]
	sign         block.Sign
	b            block.Block
	aRows, cRows []*byte // with kernel.Lookahead to spare
	bRows        []*byte // of the block being packed
	packedA      []byte
	packedB      kernel.Panels
	zeroRow      []T     // completes the last step of B
	edge         []T     // stands in for a panel of C that is cut short
	edgeRows     []*byte // of edge
	paired       bool    // the packed rows of A have their corrections
}

func (ar *arithmetic[T]) MulAdd(s *block.Scratch, c, a, b block.Block, sign block.Sign) {
	if ar.deep != nil && min(len(c.Rows), c.Cols, a.Cols) >= ar.deep.kernel.LeastSide {
		ar.deep.MulAdd(s, c, a, b, sign)
		return
	}
	ar.declare(c, a, b)
	defer s.Release(s.Mark())
	k := ar.kernel

	// A shallow block has room for more columns, and long rows of C stream better.
	depth := min(a.Cols, ar.shape.KC)
	width := evenPart(c.Cols, ar.shape.NC*min(ar.shape.KC/depth, 8), k.NR)
	p := product[T]{
		arithmetic: ar, sign: sign, b: b,
		aRows: rowTable[T](s, a), cRows: rowTable[T](s, c), bRows: s.Pointers(depth + 2*k.Unit + kernel.Lookahead),
		packedA: block.Take[byte](s, k.BytesA()), packedB: k.NewPanels(s, depth, width),
		zeroRow: block.Take[T](s, width), edge: block.Take[T](s, kernel.MR*k.NR), edgeRows: s.Pointers(kernel.MR + kernel.Lookahead),
	}
	if k.Unit > 1 {
		clear(p.zeroRow)
	}
	for i := range p.edgeRows {
		p.edgeRows[i] = kernel.Start(p.edge[i%kernel.MR*k.NR:])
	}

	for j := 0; j < c.Cols; j += width {
		strip := b.View(0, j, len(b.Rows), min(width, c.Cols-j))
		for first, end := nonzeroRun[T](strip, 0, ar.shape.Diagonal); first < end; {
			nextFirst, nextEnd := nonzeroRun[T](strip, end, ar.shape.Diagonal) // before c, which may be b, changes
			for step := evenPart(end-first, ar.shape.KC, k.Unit); first < end; first += step {
				p.multiplyBlock(first, min(step, end-first), j, strip.Cols)
			}
			first, end = nextFirst, nextEnd
		}
	}
}

// rowTable returns where the rows of b start. Its capacity holds the last row again.
func rowTable[T entry](s *block.Scratch, b block.Block) []*byte {
	table := s.Pointers(len(b.Rows) + kernel.MR + kernel.Lookahead)
	corner := unsafe.Add(b.Base, b.Col*sizeOf[T]())
	for i, index := range b.Rows {
		table[i] = (*byte)(unsafe.Add(corner, int(index)*b.Stride))
	}
	for i := len(b.Rows); i < len(table); i++ {
		table[i] = table[i-1]
	}
	return table[:len(b.Rows)]
}

// multiplyBlock adds the product with the depth×cols block of B at (first, j).
func (p *product[T]) multiplyBlock(first, depth, j, cols int) {
	k := p.kernel
	for i := range p.bRows {
		p.bRows[i] = kernel.Start(p.zeroRow)
		if i < depth {
			p.bRows[i] = kernel.Start(row[T](&p.b, first+i)[j:])
		}
	}
	k.PackB(p.packedB, p.bRows[:roundUp(depth, k.Unit)], 0, cols, p.sign)

	pairs := k.WorthPairing(len(p.cRows), depth, cols)
	corrected := false

	whole := cols & -k.NR
	perPanel := depth * sizeOf[T]() * k.NR / max(whole, k.NR)
	for i, count := 0, kernel.MR; i < len(p.cRows); i += count {
		if len(p.cRows)-i < kernel.MR {
			count = 1
		}
		from, to := nonzeroColumns[T](p.aRows[i:i+count], first, depth)
		if from >= to {
			p.prefetchA(i+count, first, depth)
			continue
		}
		// The corrections of B are for its whole depth, so pairing skips no zeros.
		if p.paired = pairs && count == kernel.MR && 8*(to-from) > 7*depth; p.paired {
			from, to = 0, depth
		}
		from &= -k.Unit
		k.PackA(p.packedA, p.aRows[i:i+count], first+from, to-from)
		if p.paired {
			k.CorrectA(p.packedA, depth)
			if !corrected {
				k.CorrectB(p.packedB, depth, cols)
				corrected = true
			}
		}
		next := kernel.Upcoming{Rows: p.aRows[i+count : i+count+kernel.MR], Column: first, Bytes: perPanel}
		if whole > 0 {
			p.multiply(p.cRows[i:i+count], j, k.From(p.packedB, from, 0), to-from, whole, next)
			next.Bytes = 0
		}
		if whole < cols {
			p.multiplyEdge(p.cRows[i:i+count], j+whole, cols-whole, k.From(p.packedB, from, whole), to-from, next)
		}
	}
}

func (p *product[T]) multiply(c []*byte, j int, b kernel.Panels, depth, cols int, next kernel.Upcoming) {
	if p.paired {
		p.kernel.MultiplyPaired(c, j, p.packedA, b, depth, cols, next)
	} else {
		p.kernel.Multiply(c, j, p.packedA, b, depth, cols, next)
	}
}

// prefetchA stands in for the kernel, which prefetches the next rows when it has any to multiply.
func (p *product[T]) prefetchA(i, first, count int) {
	for _, start := range p.aRows[i : i+kernel.MR] {
		kernel.Prefetch(kernel.Start(entries[T](start, first, count)), count*sizeOf[T]())
	}
}

func (p *product[T]) multiplyEdge(c []*byte, j, cols int, b kernel.Panels, depth int, next kernel.Upcoming) {
	k := p.kernel
	for i, start := range c {
		copy(p.edge[i*k.NR:], entries[T](start, j, cols))
	}
	p.multiply(p.edgeRows[:len(c)], 0, b, depth, 1, next)
	for i, start := range c {
		copy(entries[T](start, j, cols), p.edge[i*k.NR:])
	}
}

func entries[T entry | int32 | float32 | float64](start *byte, first, count int) []T {
	return unsafe.Slice((*T)(unsafe.Add(unsafe.Pointer(start), first*int(unsafe.Sizeof(T(0))))), count)
}
