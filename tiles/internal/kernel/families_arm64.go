//go:build !purego

package kernel

import (
	"math"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// Each function here gives the sizes, the depth and the constants that go with
// a family of the generator in ../_asm/arm64, which explains the arithmetic.
// C is added after the reduction, so it takes no room in a sum.

// neonKernel lays out a tile of four vectors a row. Sizes are in bytes.
func neonKernel(name string, operand, lane, terms int, r routines) *Kernel {
	const vector = 16
	nr := 4 * vector / lane
	// Not measured: two multiplications a cycle at 2.5 GHz.
	rate := 5 * float64(vector/lane) / float64(terms)
	return &Kernel{Name: name, NR: nr, Unit: 1, Rate: rate, stepA: terms * operand, stepB: terms * nr * operand, routines: r}
}

func singlesKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		const twoTo23, exactSingles = 1 << 23, 1 << 24
		single := func(value float32) lanes { return repeat(4, uint64(math.Float32bits(value))) }
		k := neonKernel("fmls, float32", 4, 4, 1, r)
		k.MaxDepth = depthWithin(exactSingles, (m.P/2)*(m.P/2), 0)
		k.constants = newConstants(m.P, 1, func(c *constants) {
			c.sumP, c.reciprocal, c.rounder = single(float32(m.P)), single(1/float32(m.P)), single(1.5*twoTo23)
		})
		return k
	}
}

func halfwordsKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := neonKernel("smlsl", 2, 4, 1, r)
		k.MaxDepth = depthWithin(math.MaxInt32, (m.P/2)*(m.P/2), 0)
		k.constants = newConstants(m.P, 2, func(c *constants) {
			c.sumP, c.reciprocal = repeat(4, m.P), repeat(4, (1<<31+m.P/2)/m.P)
		})
		return k
	}
}

func doublesKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := neonKernel("fmls", 8, 8, 1, r)
		k.MaxDepth = depthWithin(exactDoubles, (m.P/2)*(m.P/2), 0)
		k.constants = doubleConstants(m)
		return k
	}
}

func splitDoublesKernel(r routines) builder {
	return func(m modular.Modulus) *Kernel {
		k := neonKernel("fmls, split", 8, 8, 2, r)
		k.MaxDepth = depthWithin(exactDoubles, largestSplitProduct(m.P), 0)
		k.constants = doubleConstants(m)
		return k
	}
}

func doubleConstants(m modular.Modulus) [2]*constants {
	return newConstants(m.P, m.Bits()/8, func(c *constants) {
		c.sumP, c.reciprocal, c.rounder = repeatFloat(float64(m.P)), repeatFloat(1/float64(m.P)), repeatFloat(1.5*twoTo52)
		c.radix, c.inverseRadix = repeatFloat(1<<16), repeatFloat(1.0/(1<<16))
	})
}
