//go:build !purego

package kernel

import (
	"encoding/binary"
	"math"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// Each function here gives the sizes, the depth and the constants that go with
// a family of the generator in ../_asm/amd64, which explains the arithmetic.

// vectorKernel lays out a tile of two ymm or four zmm vectors a row.
func vectorKernel(name string, vector, lane, unit int, r routines) *Kernel {
	rowBytes := vector * vector / 16
	// About 2.7 GHz with two multiplications a cycle; AVX-512 machines do a little better.
	rate := float64(vector/lane*unit) * (3.6 + float64(vector)/32)
	return &Kernel{Name: name, NR: rowBytes / lane, Unit: unit, Rate: rate, stepA: max(lane, 4), stepB: rowBytes, routines: r}
}

func tinyKernel(vector int, r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := vectorKernel("vpmaddubsw", vector, 2, 2, r)
		k.MaxDepth = depthWithin(math.MaxInt16, (m.P-1)*(m.P/2), m.P)
		k.constants = newConstants(m.P, 1, func(c *constants) {
			c.sumP, c.reciprocal = repeat(2, m.P), repeat(2, (1<<15+m.P/2)/m.P)
		})
		return k
	}
}

// tiniestKernel packs B in [0, p]. So a row of zeros may be p, and meet any byte that follows a row of A.
func tiniestKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := tinyKernel(32, r)(m)
		k.Name, k.MaxDepth = k.Name+", unsigned", depthWithin(math.MaxInt16-math.MaxUint8*m.P, (m.P-1)*m.P, m.P)
		return k
	}
}

func bytesKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := vectorKernel("vpdpbusd", 64, 4, 4, r)
		k.MaxDepth = int32Depth(m.P, (m.P-1)*(m.P/2))
		k.constants = int32Constants(m.P, 1)
		return k
	}
}

// smallBytesKernel packs B in [0, p], as tiniestKernel does.
func smallBytesKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := bytesKernel(r)(m)
		k.Name, k.MaxDepth = k.Name+", unsigned", int32Depth(m.P, math.MaxUint8*m.P)
		return k
	}
}

func pairsKernel(name string, vector int, r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := vectorKernel(name, vector, 4, 2, r)
		k.MaxDepth = int32Depth(m.P, (m.P/2)*(m.P/2))
		k.constants = int32Constants(m.P, 2)
		return k
	}
}

func splitPairsKernel(name string, vector int, r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := vectorKernel(name+", split", vector, 4, 1, r)
		half := m.P/2 + 2 // the float32 quotient may leave 256·b that far from zero
		k.MaxDepth = int32Depth(m.P, (128+(half+128)/256)*half)
		k.constants = int32Constants(m.P, 2)
		return k
	}
}

// int32Depth also keeps sums small enough for a float32 quotient.
func int32Depth(p, largestProduct uint64) int {
	return depthWithin(min(math.MaxInt32, p<<21), largestProduct, p)
}

func int32Constants(p uint64, size int) [2]*constants {
	return newConstants(p, size, func(c *constants) {
		c.sumP, c.reciprocal = repeat(4, p), repeat(4, uint64(math.Float32bits(1/float32(p))))
		c.inverseRadix = repeat(2, 1<<15/256)
	})
}

func doublesKernel(vector int, r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := vectorKernel("fma", vector, 8, 1, r)
		k.MaxDepth = depthWithin(exactDoubles, (m.P/2)*(m.P/2), m.P)
		k.constants = doubleConstants(m.P)
		return k
	}
}

func splitDoublesKernel(vector int, r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := vectorKernel("fma, split", vector, 8, 1, r)
		k.stepA, k.stepB, k.Rate = 2*k.stepA, 2*k.stepB, k.Rate/2
		k.MaxDepth = depthWithin(exactDoubles, largestSplitProduct(m.P), m.P)
		k.constants = doubleConstants(m.P)
		return k
	}
}

func doubleConstants(p uint64) [2]*constants {
	return newConstants(p, 8, func(c *constants) {
		c.offset = repeat(8, binary.LittleEndian.Uint64(c.offset[:])+math.Float64bits(twoTo52))
		c.setDoubles(p)
	})
}

// setDoubles fills in what a reduction in float64 needs.
func (c *constants) setDoubles(p uint64) {
	c.sumP, c.reciprocal = repeatFloat(float64(p)), repeatFloat(1/float64(p))
	c.radix, c.inverseRadix = repeatFloat(1<<16), repeatFloat(1.0/(1<<16))
	c.twoTo52, c.rounder = repeatFloat(twoTo52), repeatFloat(1.5*twoTo52)
}

func wordsKernel(r routines, p pairing) builder {
	return func(m modular.Modulus) *Kernel {
		k := vectorKernel("vpmuldq", 32, 8, 2, r)
		k.Rate, k.MaxDepth, k.pairing = k.Rate/2, rowBytes, p
		radix := centred(m, m.Reduce(1<<32))
		folded, largestStep := uint64(max(radix, -radix))<<31+1<<32, 2*(m.P/2)*(m.P/2)
		if p.multiplyPaired != nil {
			largestStep *= 2
		}
		k.constants = newConstants(m.P, 4, func(c *constants) {
			c.setDoubles(m.P)
			c.foldRadix, c.lowHalf, c.highBias = repeat(8, uint64(radix)), repeat(8, math.MaxUint32), repeatFloat(0x1p84+0x1p63)
			c.period = int((math.MaxInt64 - folded) / largestStep)
		})
		return k
	}
}

func centred(m modular.Modulus, residue uint64) int64 {
	if residue > m.P/2 {
		residue -= m.P
	}
	return int64(residue)
}

// paired adds Winograd's inner product to a kernel.
func paired(p pairing, build builder) builder {
	return func(m modular.Modulus) *Kernel {
		k := build(m)
		k.pairing = p
		return k
	}
}

// fused is paired where the multiplications also accumulate. The rate grows by the factor gain.
func fused(p pairing, gain float64, build builder) builder {
	return func(m modular.Modulus) *Kernel {
		k := paired(p, build)(m)
		k.Rate *= gain
		return k
	}
}

// ifmaKernel has one sum for an entry, or two, which halve the tile.
func ifmaKernel(sums int, r routines) *Kernel {
	k := vectorKernel(map[int]string{1: "vpmadd52, low half", 2: "vpmadd52"}[sums], 64, 8, 1, r)
	k.NR, k.stepB, k.Rate = k.NR/sums, k.stepB/sums, k.Rate/float64(sums)
	return k
}

// words52Kernel packs B in [0, p].
func words52Kernel(sums int, r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := ifmaKernel(sums, r)
		k.MaxDepth = depthWithin(math.MaxInt64/2, twoTo52, m.P)
		k.constants = newConstants(m.P, 8, func(c *constants) {
			c.radix, c.reciprocal = repeat(8, uint64(centred(m, m.Reduce(twoTo52)))), repeatFloat(1/float64(m.P))
		})
		return k
	}
}

func montgomeryKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := ifmaKernel(2, r)
		k.MaxDepth = depthWithin(math.MaxInt64, twoTo52+1, m.P)
		radix := m.Reduce(twoTo52)
		k.constants = newConstants(m.P, 8, func(c *constants) {
			c.radix, c.inverseRadix = repeat(8, m.Mul(radix, radix)), repeat(8, m.Inverse)
			c.reciprocal = repeatFloat(1 / float64(m.P))
		})
		return k
	}
}
