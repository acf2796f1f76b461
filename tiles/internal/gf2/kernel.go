package gf2

import (
	"sync/atomic"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

const (
	lineWords = 8
	lineBits  = lineWords * wordBits

	settledRows = 8 // see kernel.settle

	// Thirteen tables of 5 bits cover a word of A, and take 26 KiB: with more
	// bits they would not stay in a first-level cache of 32 KiB.
	tableBits  = 5
	tableCount = (wordBits + tableBits - 1) / tableBits
)

type (
	line [lineWords]uint64

	// tile holds one strip of a band.
	tile [wordBits]line

	// tables holds, at [t][x], the sum of the lines 5t+k of a tile over the
	// bits k of x: the method of the Four Russians.
	tables [tableCount][1 << tableBits]line
)

// kernel is the inner loops for one instruction set. It implements block.Arithmetic.
type kernel struct {
	name string
	set  isa.Set
	rate float64

	// works, if set, reports whether the CPU has what the kernel needs beyond its set.
	works func() bool

	// load sets dst[i] to row i of the strip, from bit at < 64 on, and to zero
	// elsewhere. It reports whether any entry is nonzero.
	load func(dst []line, strip block.Block, at int) bool

	// store sets row i of the strip to src[i], and flip adds src[i] to it. The
	// first column is bit strip.Col%64, and bits outside the strip are ignored.
	store, flip func(strip block.Block, src []line)

	// transpose exchanges bit j of t[i][w] with bit i of t[j][w], for all i, j and w.
	transpose func(t *tile)

	// toColumns sets columns[w·stride + i] to word w of lines[i], for whole groups of lineWords lines.
	toColumns func(columns []uint64, stride int, lines []line)

	// tabulate fills the tables from the first depth lines of b.
	tabulate func(t *tables, b *tile, depth int)

	// lookup adds to sums[i] the lines of the tabulated tile that the bits of
	// a[i] name. Only the first depth bits of a[i] may be set.
	lookup func(sums []line, a []uint64, t *tables, depth int)

	// settle, if set, ends the look-ups. Until then a group of settledRows rows
	// shares its lines, so lookup starts on a group and runs to the end of one.
	settle func(sums []line)
	// settled is then a kernel without that need, for Invert.
	settled *kernel

	// eliminate adds a row of the first of a panel's groups, the pivot's, to the rows that are
	// without a pivot and have the bit set in word lead. It takes the live columns of at most
	// lineWords words from word first on.
	eliminate func(groups, live []uint64, pivot, lead, first, width int, bit uint64)
}

// All returns the arithmetic of every kernel that this CPU runs, slowest first.
func All() []block.Arithmetic {
	all := []block.Arithmetic{portable}
	for _, k := range vectorKernels {
		if k.usable() {
			all = append(all, k)
		}
	}
	return all
}

// New returns the arithmetic of the best kernel that this CPU runs, among
// those for the given instruction set and the sets it includes.
func New(highest isa.Set) block.Arithmetic {
	best := chosen[highest].Load()
	if best == nil {
		best = choose(highest)
		chosen[highest].Store(best)
	}
	return best
}

// chosen spares a tiny decomposition the questions to the CPU.
var chosen [isa.NEON + 1]atomic.Pointer[kernel]

func choose(highest isa.Set) *kernel {
	best := portable
	for _, k := range vectorKernels {
		if highest != isa.NEON && k.set <= highest && k.usable() {
			best = k
		}
	}
	return best
}

func (k *kernel) usable() bool { return k.set.Usable() && (k.works == nil || k.works()) }

func (k *kernel) Shape() block.Shape {
	return block.Shape{
		Name: k.name, Set: k.set, Rate: k.rate,
		MR: 1, NR: lineBits, KC: depthBlock, NC: 4 * lineBits, // four strips repay the packing of A
		Diagonal: diagonal, Strassen: 16384,
	}
}

// take returns n values of arbitrary content from s.
func take[T line | tile | tables](s *block.Scratch, n int) []T {
	var value T
	words := block.Take[uint64](s, n*int(unsafe.Sizeof(value)/8))
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), n)
}

// wordsOf returns the same memory as words.
func wordsOf(tiles []tile) []uint64 {
	return unsafe.Slice(&tiles[0][0][0], len(tiles)*lineBits)
}
