// Package kernel holds the innermost loops for entries of 8 to 64 bits, and the
// table that picks among them.
//
// A kernel computes C ← C + A·B mod p on packed operands. B is packed into
// panels of NR columns, in steps of Unit rows. Up to MR rows of A are packed,
// each by itself, rowStride bytes apart. Multiply then runs along those rows of
// C, a panel at a time, and reduces as it stores.
//
// Rows are given as tables of pointers with one offset in bytes. Packers may
// read block.Slack bytes past what they are asked for. Whatever A holds there
// must meet zero rows of B. Multiply touches only whole panels of C.
package kernel

import (
	"math/bits"
	"sync/atomic"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

const (
	// MR is the number of rows of C that every kernel holds in registers.
	MR = 6
	// Lookahead is how many entries follow those in use in a table of rows.
	// Their rows are only prefetched.
	Lookahead = 2 * MR

	rowBytes = 4096 // room for a packed row of A
	// rowStride spreads the rows of A evenly over the sets of the L1 cache.
	rowStride = rowBytes + 11*64
)

// The routines that make a kernel. Counts are positive, and k points to constants.
type (
	packAFunc    = func(dst *byte, rows **byte, count, offset, bytes int, k *byte)
	packBFunc    = func(dst *byte, rows **byte, steps, offset, panels, stride int, k *byte)
	multiplyFunc = func(c **byte, offset int, a, b *byte, steps, panels, stride int, next **byte, nextOffset, nextBytes int, k *byte)
)

type routines struct {
	packA                packAFunc
	packB                packBFunc
	multiply6, multiply1 multiplyFunc
}

// Kernel is one way to multiply modulo one prime.
type Kernel struct {
	Name     string
	Set      isa.Set
	NR       int     // columns in a panel; a power of two
	Unit     int     // rows of B in a step; a power of two
	MaxDepth int     // rows of B in one call, so that no sum overflows; a multiple of Unit
	Rate     float64 // roughly, multiply-adds a nanosecond

	// LeastSide, if positive, is the least side of a product that repays the
	// conversions. Shallow is then the kernel for all other work.
	LeastSide int
	Shallow   *Kernel

	entry        int // bytes of a stored entry
	stepA, stepB int // packed bytes of a step: in a row of A, and in a panel of B
	routines
	pairing
	splitting
	reductions *atomic.Int64 // nil unless they are counted
	constants  [2]*constants // by sign
	Rows

	// For the elimination of a small block, where packing would not pay.
	Floats  *Floats // nil if there is no such code for the prime
	Scalars Scalars
}

// BytesA returns the room that packed rows of A need.
func (k *Kernel) BytesA() int {
	if k.planes > 1 {
		return k.planes * (planeBytesA + planeSumBytes)
	}
	return MR * rowStride
}

// BytesB returns the packed size of an entry of B, in one plane.
func (k *Kernel) BytesB() int { return k.stepB / (k.Unit * k.NR) }

// PackA packs depth ≤ MaxDepth entries from each of at most MR rows.
func (k *Kernel) PackA(dst []byte, rows []*byte, column, depth int) {
	k.packA(&dst[0], &rows[0], len(rows), column*k.entry, depth*k.entry, k.constants[block.Plus].address())
}

// Panels is room for a packed B.
type Panels struct {
	memory              []byte
	stride, planeStride int // bytes from one panel, and from one plane, to the next
}

// NewPanels takes room for a depth×cols operand.
func (k *Kernel) NewPanels(s *block.Scratch, depth, cols int) Panels {
	// The lines before each panel hold its corrections. Their odd number keeps the
	// panels from sharing cache sets as they are filled.
	head := 64
	if k.Set == isa.AVX512 {
		head *= 5
	}
	stride := k.steps(depth)*k.stepB + head
	planeStride := k.panels(cols) * stride
	return Panels{block.Take[byte](s, k.planes*planeStride)[head:], stride, planeStride}
}

// From returns the part of b from a row and a column that start a step and a panel.
func (k *Kernel) From(b Panels, row, column int) Panels {
	b.memory = b.memory[k.steps(row)*k.stepB+k.panels(column)*b.stride:]
	return b
}

// PackB packs ± cols entries from each of the rows, which make whole steps.
func (k *Kernel) PackB(dst Panels, rows []*byte, column, cols int, sign block.Sign) {
	_ = rows[:len(rows)+Lookahead+k.Unit]
	if k.planes > 1 {
		k.splitB(&dst.memory[0], &rows[0], k.steps(len(rows)), column*k.entry, k.panels(cols), dst.stride, dst.planeStride, k.constants[sign].address())
		return
	}
	k.packB(&dst.memory[0], &rows[0], k.steps(len(rows)), column*k.entry, k.panels(cols), dst.stride, k.constants[sign].address())
}

// Upcoming names the rows of A that will be packed next.
type Upcoming struct {
	Rows   []*byte // at least MR
	Column int
	Bytes  int // of each row, to prefetch with each panel
}

// Multiply adds A·B to the panels that hold cols columns of one row of C, or of MR rows.
func (k *Kernel) Multiply(c []*byte, column int, a []byte, b Panels, depth, cols int, next Upcoming) {
	multiply := k.multiply1
	if len(c) > 1 {
		multiply = k.multiply6
	}
	k.run(multiply, c, column, a, b, depth, cols, &next)
}

func (k *Kernel) run(multiply multiplyFunc, c []*byte, column int, a []byte, b Panels, depth, cols int, next *Upcoming) {
	if len(c) > 1 {
		_, _ = c[:MR+Lookahead], next.Rows[:MR]
	}
	if k.reductions != nil {
		k.reductions.Add(int64(len(c) * k.panels(cols) * k.NR))
	}
	if k.planes > 1 {
		k.overPlanes(multiply, c, column, a, b, depth, cols, next)
		return
	}
	multiply(&c[0], column*k.entry, &a[0], &b.memory[0], k.steps(depth), k.panels(cols), b.stride,
		unsafe.SliceData(next.Rows), next.Column*k.entry, next.Bytes, k.constants[block.Plus].address())
}

// Unit and NR are powers of two. On small blocks, dividing by them would show.

func (k *Kernel) steps(depth int) int {
	return (depth + k.Unit - 1) >> bits.TrailingZeros(uint(k.Unit))
}

func (k *Kernel) panels(cols int) int { return (cols + k.NR - 1) >> bits.TrailingZeros(uint(k.NR)) }
