//go:build !purego

package kernel

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// leastSideForPlanes holds for entries of 32 bits, which float64 multiplies with less conversion.
const leastSideForPlanes = 128

// planeRoutines multiply one plane.
type planeRoutines struct {
	vector               int
	instruction          string
	multiply6, multiply1 multiplyFunc
	pairing
}

func (r planeRoutines) kernel(method string, splitA packAFunc, s splitting) *Kernel {
	k := vectorKernel(r.instruction+", "+method, r.vector, 4, 2, routines{packA: splitA, multiply6: r.multiply6, multiply1: r.multiply1})
	k.pairing, k.splitting, k.Rate = r.pairing, s, k.Rate/float64(s.planes)
	return k
}

func (c *constants) setPlanes(p uint64) {
	c.setDoubles(p)
	c.lowHalf = repeat(4, math.MaxUint16)
	for i, from := range []uint64{0, 2, 4, 6, 1, 3, 5, 7} {
		binary.LittleEndian.PutUint64(c.evensFirst[8*i:], from)
	}
}

func karatsubaKernel(r planeRoutines, splitA packAFunc, splitB splitBFunc, join joinFunc) builder {
	return func(m modular.Modulus) *Kernel {
		const radix = 1 << 12
		k := r.kernel("Karatsuba", splitA, splitting{3, splitB, join})
		low, high := uint64(radix/2), (m.P/2+radix/2)/radix
		k.MaxDepth, k.LeastSide = depthWithin(math.MaxInt32, low*max(low, 2*high), 0), leastSideForPlanes
		k.constants = newConstants(m.P, 4, func(c *constants) {
			c.setPlanes(m.P)
			c.radix, c.bias, c.limbMask, c.limbBias = repeatFloat(radix), repeat(4, low), repeat(2, radix-1), repeat(2, low)
		})
		return k
	}
}

// basis is coprime moduli whose planes do not overflow up to a depth.
type basis struct {
	depth  int
	moduli []modular.Modulus
	bits   []float64 // of the product of the moduli up to each
}

// bases start with 2¹⁶, which may overflow: a sum mod 2³² is still right mod 2¹⁶.
var bases = sync.OnceValue(func() (all []basis) {
	for depth := 256; depth <= 512; depth += 32 {
		b := basis{depth, []modular.Modulus{modular.New(1 << 16)}, []float64{16}}
		// A quotient of up to 2¹⁶ in float32 is off by 2⁻⁷, which leaves remainders that much above m/2.
		for m := uint64(math.Sqrt(math.MaxInt32/float64(depth))/(0.5+0x1p-7)) - 1; len(b.moduli) < mostPlanes; m-- {
			if !slices.ContainsFunc(b.moduli, func(other modular.Modulus) bool { return gcd(m, other.P) > 1 }) {
				b.moduli, b.bits = append(b.moduli, modular.New(m)), append(b.bits, b.bits[len(b.bits)-1]+math.Log2(float64(m)))
			}
		}
		all = append(all, b)
	}
	return all
})

func gcd(x, y uint64) uint64 {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}

// cheapestBasis trades the number of planes against the depth, for operands of up to a magnitude.
func cheapestBasis(largest uint64) (best basis) {
	const (
		overhead = 32   // steps of depth that take as long as joining a plane
		margin   = 0.01 // bits, far more than the rounding of Σ S/m needs
	)
	least := math.Inf(1)
	for _, b := range bases() {
		planes, _ := slices.BinarySearch(b.bits, math.Log2(2*float64(b.depth)*float64(largest)*float64(largest))+margin)
		if cost := float64(planes+1) * (1 + overhead/float64(b.depth)); planes < mostPlanes && cost < least {
			best, least = basis{depth: b.depth, moduli: b.moduli[:planes+1]}, cost
		}
	}
	return best
}

func remaindersKernel(r planeRoutines, splitA packAFunc, splitB splitBFunc, join joinFunc) builder {
	return func(m modular.Modulus) *Kernel {
		// The bias makes each limb signed. It must not carry a positive residue into the sign.
		size, signBit := m.Bits()/8, uint64(1)<<(m.Bits()-1)
		bias := 0x8000_8000_8000 & (signBit - 1)
		threshold := min(m.P/2, signBit-1-bias)
		b := cheapestBasis(m.P - 1 - threshold)

		k := r.kernel(fmt.Sprint(len(b.moduli), " remainders"), splitA, splitting{len(b.moduli), splitB, join})
		if k.MaxDepth = b.depth; size == 4 {
			k.LeastSide = leastSideForPlanes
		}
		moduli, product := b.smallModuli(m)
		k.constants = newConstants(m.P, size, func(c *constants) {
			c.setPlanes(m.P)
			c.threshold, c.bias = repeat(size, threshold^signBit), repeat(size, bias)
			c.limbBias, c.limbMask = repeat(4, 0x8000), repeat(2, 0x8000)
			c.integer = repeat(4, uint64(math.Float32bits(1.5*(1<<23))))
			c.moduli, c.planes = moduli, len(b.moduli)
			for l, limb := range signedLimbs(centred(m, product), size/2) {
				c.productLimbs[l], c.primeLimbs[l] = repeatFloat(limb), repeatFloat(float64(uint16(m.P>>(16*l))))
			}
		})
		return k
	}
}

// smallModuli also returns the product of the moduli mod p.
func (b basis) smallModuli(p modular.Modulus) (moduli [mostPlanes]smallModulus, product uint64) {
	for i, m := range b.moduli {
		others, othersModP := uint64(1), uint64(1)
		for j, other := range b.moduli {
			if j != i {
				others, othersModP = m.Mul(others, other.P), p.Mul(othersModP, other.P)
			}
		}
		s := &moduli[i]
		s.m, s.reciprocal, s.inverse = uint32(m.P), float32(1/float64(m.P)), 1/float64(m.P)
		s.limbs = signedLimbs(centred(p, othersModP), p.Bits()/16)
		inverse := m.Reduce(modular.New(others).Inverse) // right for the power of two
		if bits.OnesCount64(m.P) > 1 {
			inverse = m.Inv(others)
		}
		for operand, weight := range []uint64{1, inverse} {
			for l := range s.weights[operand] {
				s.weights[operand][l], weight = int16(centred(m, weight)), m.Mul(weight, 1<<16)
			}
		}
		product = p.Mul(othersModP, m.P)
	}
	return moduli, product
}

// signedLimbs cuts x into count limbs of 16 bits, none above 2¹⁵ in magnitude.
func signedLimbs(x int64, count int) (limbs [4]float64) {
	for l := range count - 1 {
		limbs[l], x = float64(int16(x)), x>>16+x>>15&1
	}
	limbs[count-1] = float64(x)
	return limbs
}
