//go:build !purego

package kernel

import (
	"math"

	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

func vectorKernels() []candidate {
	return []candidate{
		{isa.NEON, true, 8, 1 << 8, singlesKernel(routines{singlesNEONPackA, singlesNEONPackB, singlesNEONMultiply6, singlesNEONMultiply1})},
		{isa.NEON, true, 16, 1 << 13, halfwordsKernel(routines{halfwordsNEONPackA, halfwordsNEONPackB, halfwordsNEONMultiply6, halfwordsNEONMultiply1})},
		{isa.NEON, true, 16, 1 << 16, doublesKernel(routines{doubles16NEONPackA, doubles16NEONPackB, doubles16NEONMultiply6, doubles16NEONMultiply1})},
		{isa.NEON, true, 32, 1 << 25, doublesKernel(routines{doubles32NEONPackA, doubles32NEONPackB, doubles32NEONMultiply6, doubles32NEONMultiply1})},
		{isa.NEON, true, 32, 1 << 32, splitDoublesKernel(routines{splitDoublesNEONPackA, splitDoublesNEONPackB, splitDoublesNEONMultiply6, splitDoublesNEONMultiply1})},
		{isa.NEON, true, 64, math.MaxUint64, wideKernel[uint64]}, // the portable product, with vector code for rows
	}
}

func vectorRows(bits int) (subtractFunc, shuffleFunc) {
	return map[int]subtractFunc{8: subtract8NEON, 16: subtract16NEON, 32: subtract32NEON, 64: subtract64NEON}[bits], shuffleNEON
}

func vectorDots(c0, c1 *int64, a, b0, b1 *int16, groups, stride int) {
	dotsNEON(c0, c1, a, b0, b1, groups, stride)
}
