package sweep

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

func portableKernel(m modular.Modulus) kernel {
	switch m.Bits() {
	case 1:
		return kernel{run: xorLines}
	case 8:
		return narrow[uint8](m)
	case 16:
		return narrow[uint16](m)
	case 32:
		return wide[uint32](m)
	}
	return wide[uint64](m)
}

func entries[T uint8 | uint16 | uint32 | uint64](line *Line) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(line)), LineBytes/unsafe.Sizeof(T(0)))
}

func xorLines(lines, dst []Line, counts, sources, _ []uint32) {
	for step, count := range counts {
		var a, b, c, d, e, f, g, h uint64
		for _, source := range sources[:count] {
			x := &lines[source]
			a, b, c, d, e, f, g, h = a^x[0], b^x[1], c^x[2], d^x[3], e^x[4], f^x[5], g^x[6], h^x[7]
		}
		dst[step], sources = Line{a, b, c, d, e, f, g, h}, sources[count:]
	}
}

// narrow sums exact products, of which 64 bits hold more than a step can have.
func narrow[T uint8 | uint16](m modular.Modulus) kernel {
	run := func(lines, dst []Line, counts, sources, weights []uint32) {
		for step, count := range counts {
			out := entries[T](&dst[step])
			for l := 0; l < len(out); l += 4 {
				var a, b, c, d uint64
				for k, source := range sources[:count] {
					x, weight := entries[T](&lines[source])[l:l+4], uint64(weights[k])
					a, b, c, d = a+weight*uint64(x[0]), b+weight*uint64(x[1]), c+weight*uint64(x[2]), d+weight*uint64(x[3])
				}
				out[l], out[l+1], out[l+2], out[l+3] = T(m.Reduce(a)), T(m.Reduce(b)), T(m.Reduce(c)), T(m.Reduce(d))
			}
			sources, weights = sources[count:], weights[count:]
		}
	}
	return kernel{1, func(weight uint64) uint64 { return weight }, run}
}

// wide keeps the high word of its sum below p, and ends with one Montgomery reduction.
func wide[T uint32 | uint64](m modular.Modulus) kernel {
	scale, inverse := montgomery(m, 64)
	run := func(lines, dst []Line, counts, sources, weights []uint32) {
		for step, count := range counts {
			var sums [LineBytes / 4]struct{ high, low uint64 }
			for k, source := range sources[:count] {
				weight := uint64(weights[2*k]) | uint64(weights[2*k+1])<<32
				for l, x := range entries[T](&lines[source]) {
					sum := &sums[l]
					high, low := bits.Mul64(uint64(x), weight)
					low, borrow := bits.Sub64(sum.low, low, 0)
					high, borrow = bits.Sub64(sum.high, high, borrow)
					sum.high, sum.low = high+m.P&-borrow, low
				}
			}
			out := entries[T](&dst[step])
			for l := range out {
				excess, _ := bits.Mul64(sums[l].low*inverse, m.P)
				out[l] = T(m.Sub(sums[l].high, excess))
			}
			sources, weights = sources[count:], weights[2*count:]
		}
	}
	return kernel{2, scale, run}
}
