// Package sweep multiplies a dense strip by a sparse triangular matrix, in place.
//
// The strip is a list of lines, each one cache line of entries. A step sets the
// next line to a combination of earlier ones. It sums in registers and stores
// once, and the lines that it gathers are fetched ahead.
package sweep

//go:generate go run -C ../_asm ./sweep -pkg sweep -out ../sweep/vector_amd64.s -stubs ../sweep/vector_amd64.go

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// LineBytes is the size of a Line.
const LineBytes = 64

// Line is one row of the strip.
type Line [LineBytes / 8]uint64

// lookAhead is how many sources past its last a kernel may read, to prefetch their lines.
const lookAhead = 24

// Steps is a sparse matrix, laid out for one kernel.
type Steps struct {
	kernel
	counts  []uint32 // of the terms of each step
	sources []uint32 // the line of each term
	weights []uint32 // of each term, in the kernel's form
}

// A kernel reduces every product at once, so a step may have any number of terms.
type kernel struct {
	words  int                        // that a weight takes
	encode func(weight uint64) uint64 // to those words
	run    func(lines, dst []Line, counts, sources, weights []uint32)
}

// New returns no steps, with room for the given numbers of steps and terms.
func New(m modular.Modulus, set isa.Set, steps, terms int) *Steps {
	k, ok := vectorKernel(m, set)
	if !ok {
		k = portableKernel(m)
	}
	return &Steps{k, make([]uint32, 0, steps), make([]uint32, 0, terms+lookAhead), make([]uint32, 0, terms*k.words)}
}

// Len returns the number of steps.
func (s *Steps) Len() int { return len(s.counts) }

// Append adds a step. Its weights are residues.
func (s *Steps) Append(sources []int32, weights []uint64) {
	s.sources = slices.Grow(s.sources, len(sources)+lookAhead)
	before := len(s.sources)
	for k, weight := range weights {
		if weight == 0 {
			continue
		}
		s.sources = append(s.sources, uint32(sources[k]))
		if s.words > 0 {
			weight = s.encode(weight)
			s.weights = append(s.weights, uint32(weight))
		}
		if s.words > 1 {
			s.weights = append(s.weights, uint32(weight>>32))
		}
	}
	s.counts = append(s.counts, uint32(len(s.sources)-before))
}

// Run sets the last lines, one for each step.
func (s *Steps) Run(lines []Line) {
	const batch = 1 << 14 // terms in one call, since assembly cannot be preempted
	dst := lines[len(lines)-len(s.counts):]
	for step, term := 0, 0; step < len(s.counts); {
		firstStep, firstTerm := step, term
		for ; step < len(s.counts) && term-firstTerm+step-firstStep < batch; step++ {
			term += int(s.counts[step])
		}
		s.run(lines, dst[firstStep:step], s.counts[firstStep:step], s.sources[firstTerm:term], s.weights[firstTerm*s.words:term*s.words])
	}
}

// montgomery returns −w·2^bits mod p as a function of w, and p⁻¹ mod 2⁶⁴, for an odd p.
// The sign lets a kernel subtract its terms, which is cheaper than adding them.
func montgomery(m modular.Modulus, bits int) (scale func(weight uint64) uint64, inverse uint64) {
	half := m.Reduce(1 << (bits / 2))
	factor := m.Neg(m.Mul(half, half))
	inverse = m.P // right in three bits, which each round doubles
	for range 5 {
		inverse *= 2 - m.P*inverse
	}
	return func(weight uint64) uint64 { return m.Mul(weight, factor) }, inverse
}
