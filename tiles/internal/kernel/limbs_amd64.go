//go:build !purego

package kernel

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// limbsKernel is Toom–Cook on three signed limbs. It multiplies the operands'
// values at five points in float64, and puts the five sums together once for the
// whole depth.
func limbsKernel(vector int, r routines) builder {
	return func(m modular.Modulus) *Kernel {
		length := bits.Len64(m.P)
		limb := (length + 2) / 3
		half, top := uint64(1)<<(limb-1), uint64(1)<<(length-1-2*limb)
		bias := half + half<<limb + top<<(2*limb)

		k := vectorKernel("fma, five planes", vector, 8, 1, r)
		k.planes, k.Rate = limbPlanes, k.Rate/limbPlanes
		atTwo := half + 2*half + 4*top
		k.MaxDepth = depthWithin(exactDoubles, atTwo*atTwo, 0)
		weights := interpolationWeights(m, 2*half)
		k.constants = newConstants(m.P, 8, func(c *constants) {
			// The bias must not carry a positive residue past length bits.
			c.threshold = repeat(8, min(m.P/2, 1<<length-1-bias)^1<<63)
			c.bias, c.limbBits, c.limbMask = repeat(8, bias), repeat(8, uint64(limb)), repeat(8, 2*half-1)
			c.twoTo52 = repeatFloat(twoTo52)
			c.limbBias, c.topBias = repeatFloat(twoTo52+float64(half)), repeatFloat(twoTo52+float64(top))
			c.weights, c.inverse = weights, m.Inverse
			c.startHigh, c.startLow = bits.Mul64(m.P, limbPlanes*exactDoubles)
		})
		k.multiply6, k.multiply1 = overPlanes(r.multiply6, MR, k.NR), overPlanes(r.multiply1, 1, k.NR)
		return k
	}
}

// interpolationWeights evaluate at the radix the polynomial that has given values
// at 0, 1, −1, 2 and ∞. They are centred on zero.
func interpolationWeights(m modular.Modulus, radix uint64) (weights [limbPlanes]int64) {
	points := []uint64{0, 1, m.Neg(1), 2}
	for plane := range weights {
		weight, divisor := m.Reduce(-m.P), uint64(1)
		for i, point := range points {
			if i != plane {
				weight = m.Mul(weight, m.Sub(radix, point))
			}
			if i != plane && plane < len(points) {
				divisor = m.Mul(divisor, m.Sub(points[plane], point))
			}
		}
		if weight = m.Mul(weight, m.Inv(divisor)); weight > m.P/2 {
			weight -= m.P
		}
		weights[plane] = int64(weight)
	}
	return weights
}

// overPlanes makes a whole multiplication from one that stores the sums of a
// plane. They go after the packed A.
func overPlanes(plane multiplyFunc, rows, nr int) multiplyFunc {
	return func(c **byte, offset int, a, b *byte, steps, panels, stride int, next **byte, nextOffset, _ int, k *byte) {
		const planeA, planeSums = MR * rowStride, 8 * MR * planeSumColumns
		lastOffset, sums := nextOffset+steps*8, advance(a, limbPlanes*planeA)
		ahead := rows / MR * MR // a single row has no table to look ahead in
		table := unsafe.Slice(c, rows+ahead)
		for first, group := 0, planeSumColumns/nr; first < panels; first += group {
			count := min(group, panels-first)
			for t := range limbPlanes {
				planeB := (first*limbPlanes + t) * stride
				plane((**byte)(unsafe.Pointer(advance(sums, t*planeSums))), 0, advance(a, t*planeA), advance(b, planeB), steps, count, stride, next, nextOffset, 64, k)
				nextOffset = min(nextOffset+count*64, lastOffset)
			}
			for i := range rows {
				interpolate(table[i], table[i+ahead], offset+8*first*nr, advance(sums, 8*i*nr), count, nr, 8*(rows-1)*nr, k)
			}
		}
	}
}

func advance(p *byte, bytes int) *byte { return (*byte)(unsafe.Add(unsafe.Pointer(p), bytes)) }
