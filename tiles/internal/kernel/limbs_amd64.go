//go:build !purego

package kernel

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

const limbPlanes = 5

// limbsKernel is Toom–Cook on three signed limbs. The assembly multiplies the
// operands' values at five points in float64, and an interpolator puts the five
// sums together, once for the whole depth.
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
		k.constants = newConstants(m.P, 8, func(c *constants) {
			// The bias must not carry a positive residue past length bits.
			c.threshold = repeat(8, min(m.P/2, 1<<length-1-bias)^1<<63)
			c.bias, c.limbBits, c.limbMask = repeat(8, bias), repeat(8, uint64(limb)), repeat(8, 2*half-1)
			c.twoTo52 = repeatFloat(twoTo52)
			c.limbBias, c.topBias = repeatFloat(twoTo52+float64(half)), repeatFloat(twoTo52+float64(top))
		})
		in := newInterpolator(m, 2*half)
		k.multiply6, k.multiply1 = in.around(r.multiply6, MR, k.NR), in.around(r.multiply1, 1, k.NR)
		return k
	}
}

// interpolator evaluates at the radix the polynomial that has the given values
// at 0, 1, −1, 2 and ∞. Its weights are times 2⁶⁴, for a Montgomery reduction.
type interpolator struct {
	modulus  modular.Modulus
	inverse  uint64 // p⁻¹ mod 2⁶⁴
	weights  [limbPlanes]uint64
	unshifts uint64 // undoes the 2⁵³ that makes each sum positive
}

func newInterpolator(m modular.Modulus, radix uint64) *interpolator {
	in := &interpolator{modulus: m, inverse: inverseMod2To64(m.P)}
	points := []uint64{0, 1, m.Neg(1), 2}
	for plane := range in.weights {
		weight, divisor := m.Reduce(-m.P), uint64(1)
		for i, point := range points {
			if i != plane {
				weight = m.Mul(weight, m.Sub(radix, point))
			}
			if i != plane && plane < len(points) {
				divisor = m.Mul(divisor, m.Sub(points[plane], point))
			}
		}
		in.weights[plane] = m.Mul(weight, m.Inv(divisor))
		in.unshifts = m.Sub(in.unshifts, m.Mul(in.weights[plane], m.Reduce(exactDoubles)))
	}
	return in
}

// around makes a whole multiplication from one that stores the sums of a plane.
// They go after the packed A.
func (in *interpolator) around(plane multiplyFunc, rows, nr int) multiplyFunc {
	return func(c **byte, offset int, a, b *byte, steps, panels, stride int, next **byte, nextOffset int, k *byte) {
		const planeA = MR * rowStride
		lastOffset := nextOffset + steps*8
		sums := (*planeSums)(unsafe.Add(unsafe.Pointer(a), limbPlanes*planeA))
		for first, group := 0, planeSumColumns/nr; first < panels; first += group {
			count := min(group, panels-first)
			for t := range limbPlanes {
				planeB := (first*limbPlanes + t) * stride
				plane((**byte)(unsafe.Pointer(&sums[t])), 0, advance(a, t*planeA), advance(b, planeB), steps, count, stride, next, nextOffset, k)
				nextOffset = min(nextOffset+count*64, lastOffset)
			}
			for panel := range count {
				for i, row := range unsafe.Slice(c, rows) {
					in.addTo(entries[uint64](row, offset+(first+panel)*nr*8, nr), sums, (panel*rows+i)*nr)
				}
			}
		}
	}
}

func (in *interpolator) addTo(c []uint64, sums *planeSums, first int) {
	m := in.modulus
	for j := range c {
		at := first + j
		high, low := in.term(0, in.unshifts, sums[0][at], 0)
		high, low = in.term(high, low, sums[1][at], 1)
		high, low = in.term(high, low, sums[2][at], 2)
		high, low = in.term(high, low, sums[3][at], 3)
		high, low = in.term(high, low, sums[4][at], 4)
		excess, _ := bits.Mul64(low*in.inverse, m.P)
		c[j] = m.Sub(c[j], m.Sub(excess, high))
	}
}

func (in *interpolator) term(high, low uint64, sum float64, plane int) (uint64, uint64) {
	h, l := bits.Mul64(uint64(int64(sum)+exactDoubles), in.weights[plane])
	low, carry := bits.Add64(low, l, 0)
	high, _ = bits.Add64(high, h, carry)
	return high, low
}

type planeSums [limbPlanes][MR * planeSumColumns]float64

func advance(p *byte, bytes int) *byte { return (*byte)(unsafe.Add(unsafe.Pointer(p), bytes)) }
