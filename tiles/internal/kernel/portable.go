package kernel

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// The portable kernels pack entries as they are stored, four columns to a panel.
const portableNR = 4

var portableKernels = []candidate{
	{isa.Portable, true, 8, 1 << 8, narrowKernel[uint8]},
	{isa.Portable, true, 16, 1 << 16, narrowKernel[uint16]},
	{isa.Portable, true, 32, 1 << 30, narrowKernel[uint32]},
	{isa.Portable, true, 32, 1 << 32, wideKernel[uint32]},
	{isa.Portable, true, 64, math.MaxUint64, wideKernel[uint64]},
}

// Entry is a stored residue.
type Entry interface {
	uint8 | uint16 | uint32 | uint64
}

func entries[T Entry](row *byte, offset, count int) []T {
	return unsafe.Slice((*T)(unsafe.Add(unsafe.Pointer(row), offset)), count)
}

// narrowKernel sums in one word.
func narrowKernel[T Entry](m modular.Modulus) *Kernel {
	k := portableKernel(m, func(c, a, b []T) {
		s0, s1, s2, s3 := uint64(c[0]), uint64(c[1]), uint64(c[2]), uint64(c[3])
		for i, entry := range a {
			x, y := uint64(entry), (*[portableNR]T)(b[portableNR*i:])
			s0, s1, s2, s3 = s0+x*uint64(y[0]), s1+x*uint64(y[1]), s2+x*uint64(y[2]), s3+x*uint64(y[3])
		}
		c[0], c[1], c[2], c[3] = T(m.Reduce(s0)), T(m.Reduce(s1)), T(m.Reduce(s2)), T(m.Reduce(s3))
	})
	k.Name, k.Rate, k.MaxDepth = "64-bit sums", 2, depthWithin(math.MaxUint64, (m.P-1)*(m.P-1), m.P)
	return k
}

// wideKernel sums in three words.
func wideKernel[T Entry](m modular.Modulus) *Kernel {
	k := portableKernel(m, func(c, a, b []T) {
		for j := range c {
			var top, high, carry uint64
			low := uint64(c[j])
			for i, entry := range a {
				h, l := bits.Mul64(uint64(entry), uint64(b[portableNR*i+j]))
				low, carry = bits.Add64(low, l, 0)
				high, carry = bits.Add64(high, h, carry)
				top += carry
			}
			c[j] = T(bits.Rem64(bits.Rem64(top, high, m.P), low, m.P))
		}
	})
	k.Name, k.Rate, k.MaxDepth = "192-bit sums", 0.8, rowBytes
	return k
}

// portableKernel builds the loops around c ← c + a·b for one row and one panel.
func portableKernel[T Entry](m modular.Modulus, multiplyRow func(c, a, b []T)) *Kernel {
	size := int(unsafe.Sizeof(T(0)))
	k := &Kernel{NR: portableNR, Unit: 1, stepA: size, stepB: portableNR * size}
	k.constants = newConstants(m.P, size, func(*constants) {})
	k.packA = func(dst *byte, rows **byte, count, offset, bytes int, _ *byte) {
		for i, row := range unsafe.Slice(rows, count) {
			copy(entries[byte](dst, i*rowStride, bytes), entries[byte](row, offset, bytes))
		}
	}
	k.packB = func(dst *byte, rows **byte, steps, offset, panels, stride int, table *byte) {
		negate := table != k.constants[0].address()
		for i, row := range unsafe.Slice(rows, steps) {
			for panel := range panels {
				out := entries[T](dst, panel*stride+i*k.stepB, portableNR)
				copyUnchecked(out, row, offset+panel*k.stepB)
				for j := 0; negate && j < portableNR; j++ {
					out[j] = T(m.Neg(uint64(out[j])))
				}
			}
		}
	}
	multiply := func(rows int) multiplyFunc {
		return func(c **byte, offset int, a, b *byte, steps, panels, stride int, _ **byte, _, _ int, _ *byte) {
			for panel := range panels {
				for i, row := range unsafe.Slice(c, rows) {
					multiplyRow(entries[T](row, offset+panel*k.stepB, portableNR),
						entries[T](a, i*rowStride, steps), entries[T](b, panel*stride, portableNR*steps))
				}
			}
		}
	}
	k.multiply6, k.multiply1 = multiply(MR), multiply(1)
	return k
}

// copyUnchecked may read past the end of a block, where another task may be
// writing. What it finds there never reaches C.
//
//go:norace
func copyUnchecked[T Entry](dst []T, row *byte, offset int) {
	src := entries[T](row, offset, portableNR)
	dst[0], dst[1], dst[2], dst[3] = src[0], src[1], src[2], src[3]
}
