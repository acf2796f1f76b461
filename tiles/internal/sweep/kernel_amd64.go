//go:build !purego

package sweep

import (
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// vectorKernel serves AVX-512 with the routines of AVX2: they wait for memory as much as they compute.
func vectorKernel(m modular.Modulus, set isa.Set) (k kernel, ok bool) {
	if set == isa.Portable || m.Bits() == 64 {
		return k, false
	}
	routine, inverse := sweep1AVX2, uint64(0)
	if m.Bits() > 1 {
		var scale func(uint64) uint64
		scale, inverse = montgomery(m, max(16, m.Bits()))
		k.words = 1
		switch m.Bits() {
		case 8:
			routine, k.encode = sweep8AVX2, func(weight uint64) uint64 { return scale(weight) * inverse & 0xffff * 0x10001 }
		case 16:
			routine, k.encode = sweep16AVX2, func(weight uint64) uint64 { return scale(weight) * (inverse<<16 + 1) }
		case 32:
			routine, k.encode = sweep32AVX2, scale
		}
	}
	k.run = func(lines, dst []Line, counts, sources, weights []uint32) {
		routine(&lines[0][0], &dst[0][0], counts, sources, weights, m.P, inverse)
	}
	return k, true
}
