package rational

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/euclid"
)

const weightBits = 16

// randomRow returns a 1×n matrix of weights.
func randomRow(n int) *integers {
	weights := make([]int64, n)
	for k := range weights {
		weights[k] = 1 + rand.Int64N(1<<weightBits)
	}
	return &integers{lines: []line[big.Int]{{small: weights}}, cols: n}
}

// A sample is a random combination of the entries of A⁻¹·b. Its denominator is most
// of their common one, and its numerator shows the size of theirs.
type sample struct {
	numerator, denominator *big.Int
	certain                bool // no other fraction within Hadamard's bound has its digits
}

// probe guesses a sample. Each time that the digits so far show no fraction, it tells
// pause its work in nanoseconds. If that says to stop, it returns an empty sample.
func (s *system) probe(ctx context.Context, b *integers, pause func(work float64) (stop bool, err error)) (sample, error) {
	const margin = 48
	defer s.restore()()
	t, err := s.newStrip(b.lines, s.workers)
	if err != nil {
		return sample{}, err
	}
	l := &lanes{system: s, b: b, weights: randomRow(s.n).lines[0].small, all: []*lane{{strip: t}}}
	numeratorBits := s.bits + float64(bitLen(&b.lines[0])) + 2*math.Log2(float64(s.n)) + weightBits // by Cramer's rule
	step, perStep := stepDuration(s.n, s.a.Rows()), s.base.Bits()
	for next := 4; ; {
		bound := int((numeratorBits+s.bits+margin)/perStep) + 1
		if l.steps > 0 {
			next = nextAttempt(l.steps, bound, step)
		}
		if err := l.extend(ctx, next, bound); err != nil {
			return sample{}, err
		}
		x, modulus := l.residue()
		if n, d, found := euclid.Fraction(x, modulus, margin); found {
			difference := max(float64(n.BitLen())+s.bits, numeratorBits+float64(d.BitLen())) + 1
			return sample{n, d, difference < float64(modulus.BitLen()-1) && l.isUnit(d)}, nil
		}
		if stop, err := pause(float64(l.steps) * stepDuration(s.n, max(s.a.Rows(), t.first[s.m]))); stop || err != nil {
			return sample{}, err
		}
		perStep = float64(modulus.BitLen()) / float64(l.steps)
	}
}

// nextAttempt at most doubles the precision. It adds less where steps are so slow
// that attempts stay a small part of the work, and stops at the bound on its way.
func nextAttempt(steps, bound int, stepDuration float64) int {
	const attemptPerStep, share = 1500, 32 // nanoseconds, and the steps' work for each of an attempt's
	growth := min(1, max(share*attemptPerStep/stepDuration, 1.0/32))
	next := steps + 1 + int(growth*float64(steps))
	if steps < bound && next+(next-steps)/2 > bound {
		return bound
	}
	return next
}
