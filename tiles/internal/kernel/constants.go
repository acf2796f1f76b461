package kernel

import (
	"encoding/binary"
	"math"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// lanes is a value repeated across the widest vector.
type lanes [64]byte

// constants is what the assembly knows of the prime. It finds the fields
// through go_asm.h. A kernel fills those that it uses.
type constants struct {
	// In lanes as wide as a packed operand:
	p            lanes
	flip, offset lanes // (x ^ flip) + offset is x or p − x
	signBit      lanes
	threshold    lanes // the largest residue that stays positive, with its sign bit flipped

	// In lanes as wide as a sum:
	sumP, reciprocal    lanes
	radix, inverseRadix lanes
	twoTo52, rounder    lanes
	one, integer        lanes // the second is the least float whose last bit is worth one
	lowBytes            lanes // the shuffle that packs lanes into entries
	zerosThenOnes       lanes // a vector of each, so that a window on it is a mask

	// For sums of 64 bits:
	foldRadix, highBias, lowHalf lanes

	// For planes:
	bias, limbMask, limbBias, evensFirst lanes
	primeLimbs, productLimbs             [4]lanes // p, and the product of the moduli mod p
	moduli                               [mostPlanes]smallModulus
	planes                               int

	period int // steps between folds
}

// smallModulus is a plane of the remainder method, with M the product of all. It fills a cache line.
type smallModulus struct {
	weights    [2][4]int16 // of the limbs of A and of B
	m          uint32
	reciprocal float32
	inverse    float64    // 1/m
	limbs      [4]float64 // of M/m mod p
}

func (c *constants) address() *byte { return (*byte)(unsafe.Pointer(c)) }

func repeat(size int, value uint64) (l lanes) {
	var bytes [8]byte
	binary.LittleEndian.PutUint64(bytes[:], value)
	for filled := copy(l[:], bytes[:size]); filled < len(l); filled *= 2 {
		copy(l[filled:], l[:filled])
	}
	return l
}

// newConstants returns the table for each sign, for operands of the given size.
// The function adds to each what a kernel needs beyond that.
func newConstants(p uint64, size int, complete func(*constants)) (tables [2]*constants) {
	for sign := range tables {
		c := (*constants)(unsafe.Pointer(&block.Aligned(int(unsafe.Sizeof(constants{})))[0]))
		signBit := uint64(1) << (8*size - 1)
		c.p, c.signBit, c.threshold = repeat(size, p), repeat(size, signBit), repeat(size, p/2^signBit)
		if block.Sign(sign) == block.Minus {
			c.flip, c.offset = repeat(size, math.MaxUint64), repeat(size, p+1)
		}
		complete(c)
		tables[sign] = c
	}
	return tables
}
