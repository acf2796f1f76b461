//go:build !purego

package kernel

import (
	"math"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

func addSmallBlocks(k *Kernel, m modular.Modulus) {
	k.Floats, k.Scalars.scalarRoutines = vectorFloats(m), scalarRoutines{combineMULX, crossRowsMULX, almostInverseBMI2}
	if s := &k.Scalars; m.P < 1<<61 { // MaxScalarDepth products fit two words, and one step reduces them
		s.combine, s.powers = combineNarrowMULX, [2]uint64{m.Reduce(-m.P), s.square}
	}
}

// vectorFloats picks the narrowest lanes that hold a few products, or else
// doubles in which each product is reduced at once. Entries of 64 bits have none.
func vectorFloats(m modular.Modulus) *Floats {
	const leastDepth = 8
	var f Floats
	switch single, double := floatDepth(m.P, 24), floatDepth(m.P, 53); {
	case m.Bits() == 64:
		return nil
	case single >= leastDepth:
		f = Floats{4, single, singlesLoad16AVX2, singlesLeadAVX2, singlesUpdateAVX2, singlesFinishAVX2, singlesTinyAVX2, nil,
			diagonalRoutines{singlesDescend16AVX2, singlesUnscale16AVX2}}
		if m.Bits() == 8 {
			f.load, f.descend, f.unscale = singlesLoad8AVX2, singlesDescend8AVX2, singlesUnscale8AVX2
		}
	case double >= leastDepth:
		f = Floats{8, double, doublesLoad32AVX2, doublesLeadAVX2, doublesUpdateAVX2, doublesFinishAVX2, doublesTinyAVX2, nil,
			diagonalRoutines{doublesDescend32AVX2, doublesUnscale32AVX2}}
		if m.Bits() == 16 {
			f.load, f.descend, f.unscale = doublesLoad16AVX2, doublesDescend16AVX2, doublesUnscale16AVX2
		}
	default:
		f = Floats{8, 1 << 20, doublesLoad32AVX2, exactLeadAVX2, exactUpdateAVX2, exactFinishAVX2, exactTinyAVX2, nil,
			diagonalRoutines{exactDescend32AVX2, exactUnscale32AVX2}}
	}
	f.constants = newConstants(m.P, f.Lane, func(c *constants) {
		float, integer := repeatFloat, float64(twoTo52)
		if f.Lane == 4 {
			float, integer = func(x float64) lanes { return repeat(4, uint64(math.Float32bits(float32(x)))) }, 1<<23
		}
		c.sumP, c.reciprocal, c.one = float(float64(m.P)), float(1/float64(m.P)), float(1)
		c.integer, c.rounder = float(integer), float(1.5*integer)
		for i, entry := 0, m.Bits()/8; i < FloatVector; i++ {
			c.lowBytes[i] = byte(i%16/entry*f.Lane + i%entry)
			c.zerosThenOnes[FloatVector+i] = 0xff
		}
	})[0]
	return &f
}

// floatDepth returns how many products a float with so many digits holds. The
// quotient by p must also be small enough to round, and to leave less than p.
func floatDepth(p uint64, digits int) int {
	largest := math.Ldexp(min(8, float64(p)), digits-3)
	half := float64(p/2 + 2) // a rounded reciprocal may leave a residue that far from zero
	return int(min((largest-float64(p))/(half*half), 1<<20))
}
