package words

import (
	"math/bits"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// recent holds arithmetics that were made lately: making one takes longer than a
// small decomposition. A program that goes through many primes overwrites them.
var recent [64]atomic.Pointer[choice]

type choice struct {
	p          uint64
	highest    isa.Set
	arithmetic block.Arithmetic
}

// New returns the fastest arithmetic for an odd prime, at or below a usable set.
func New(m modular.Modulus, highest isa.Set) block.Arithmetic {
	const golden = 0x9e3779b97f4a7c15
	slot := &recent[(m.P+uint64(highest)<<32)*golden>>58]
	c := slot.Load()
	if c == nil || c.p != m.P || c.highest != highest {
		c = &choice{m.P, highest, over(m, kernel.Best(m, highest))}
		slot.Store(c)
	}
	return c.arithmetic
}

// All returns the arithmetic of every kernel that this CPU can run for an odd prime.
func All(m modular.Modulus) (all []block.Arithmetic) {
	for _, k := range kernel.All(m) {
		all = append(all, over(m, k))
	}
	return all
}

func over(m modular.Modulus, k *kernel.Kernel) block.Arithmetic {
	switch m.Bits() {
	case 8:
		return newArithmetic[uint8](m, k)
	case 16:
		return newArithmetic[uint16](m, k)
	case 32:
		return newArithmetic[uint32](m, k)
	}
	return newArithmetic[uint64](m, k)
}

// shapeOf sizes the packed rows of A for the L1 cache, and the packed B for half of L2.
func shapeOf(k *kernel.Kernel, entryBytes int, caches numa.CacheSizes) block.Shape {
	const (
		largestDiagonal = 64
		leastDepth      = 384  // below it, reducing C costs more than a miss in L1
		mostBytes       = 1024 // of a packed row of A: past that, columns are the better use of L2
		leastPanels     = 16   // that share the packing of A, or else
		leastColumns    = 192
		// A step saves s³/8 multiply-adds, and moves 12·s² entries at about 12 bytes
		// a nanosecond. It is taken from a little above the side at which those are equal.
		strassenPerRateAndByte = 10
		strassenPerPlane       = 110
	)
	kc := min(k.MaxDepth, max(leastDepth, min(caches.L1/32, mostBytes)/k.BytesB()/64*64))
	nc := max(caches.L2/2/(kc*k.BytesB())/k.NR, min(leastPanels, leastColumns/k.NR), largestDiagonal/k.NR) * k.NR
	strassen := max(512, int(strassenPerRateAndByte*k.Rate)*entryBytes)
	if k.Planes() > 1 { // B outgrows L2 in any case, and the conversions want large products
		nc, strassen = 2*kernel.PlaneColumns, max(strassen, strassenPerPlane*k.Planes())
	}
	return block.Shape{
		Name: k.Name, Set: k.Set, MR: kernel.MR, NR: k.NR, KC: kc, NC: nc,
		Diagonal: min(largestDiagonal, 1<<(bits.Len(uint(kc))-1)),
		Rate:     k.Rate,
		Strassen: strassen,
	}
}

type arithmetic[T entry] struct {
	storage[T]
	kernel *kernel.Kernel
	shape  block.Shape
	deep   *arithmetic[T] // for large products, if another kernel does those better

	inverses   []T  // of every residue, if p is small
	kernelOnly bool // even a small block is eliminated by the product's kernel
}

func newArithmetic[T entry](m modular.Modulus, k *kernel.Kernel) *arithmetic[T] {
	const largestTable = 1 << 12 // which takes some microseconds to fill
	ar := &arithmetic[T]{storage: storage[T]{m}, kernel: k, shape: shapeOf(k, m.Bits()/8, numa.Caches())}
	if k.Shallow != nil {
		deep := ar
		ar = newArithmetic[T](m, k.Shallow)
		ar.deep, deep.shape.Diagonal = deep, min(ar.shape.Diagonal, deep.shape.Diagonal)
		return ar
	}
	if p := uint32(m.P); m.P < largestTable {
		ar.inverses = make([]T, p)
		ar.inverses[1] = 1
		for a := uint32(2); a < p; a++ { // since p = (p/a)·a + p%a
			ar.inverses[a] = T(m.Reduce(uint64(p-p/a) * uint64(ar.inverses[p%a])))
		}
	}
	return ar
}

func (ar *arithmetic[T]) invert(a uint64) uint64 {
	if a < uint64(len(ar.inverses)) {
		return uint64(ar.inverses[a])
	}
	return ar.kernel.Scalars.Invert(a)
}

func (ar *arithmetic[T]) Shape() block.Shape {
	if ar.deep != nil {
		return ar.deep.shape
	}
	return ar.shape
}

func (ar *arithmetic[T]) Add(_ *block.Scratch, dst, x, y block.Block, sign block.Sign) {
	ar.declare(dst, x, y)
	const ahead, longestPrefetch = 4, 4096 // in rows and bytes: the CPU foresees only a long row
	for i := range dst.Rows {
		if dst.Cols*sizeOf[T]() <= longestPrefetch {
			prefetchRow[T](&x, i+ahead)
			prefetchRow[T](&y, i+ahead)
			prefetchRow[T](&dst, i+ahead)
		}
		out, left, right := row[T](&dst, i), row[T](&x, i), row[T](&y, i)
		for j := kernel.Add(&ar.kernel.Rows, out, left, right, sign); j < len(out); j++ {
			term := uint64(right[j])
			if sign == block.Plus {
				term = ar.modulus.P - term
			}
			out[j] = T(ar.modulus.Sub(uint64(left[j]), term))
		}
	}
}

func (*arithmetic[T]) declare(written block.Block, read ...block.Block) {
	block.DeclareWrite(written, 8*sizeOf[T]())
	for _, b := range read {
		block.DeclareRead(b, 8*sizeOf[T]())
	}
}

func roundUp(x, multiple int) int { return block.CeilDiv(x, multiple) * multiple }

// evenPart returns the size of the fewest equal parts of total that are at most
// largest, rounded up to a multiple that divides largest.
func evenPart(total, largest, multiple int) int {
	return roundUp(block.CeilDiv(total, block.CeilDiv(total, largest)), multiple)
}
