//go:build (amd64 || arm64) && !purego

package kernel

import (
	"math"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// This is not in table_arm64.go, which go generate would pass over on amd64.
//go:generate go -C ../_asm run ./arm64 ../kernel/routines_arm64

// What the vector kernels of both architectures share.

type builder = func(modular.Modulus) *Kernel

const (
	twoTo52      = 1 << 52
	exactDoubles = 1 << 53
)

// largestSplitProduct bounds a₀·b + a₁·b′ for centred residues a = a₀ + 2¹⁶·a₁, b and b′.
func largestSplitProduct(p uint64) uint64 { return (1<<15 + (p/2+1<<15)>>16) * (p / 2) }

func repeatFloat(value float64) lanes { return repeat(8, math.Float64bits(value)) }
