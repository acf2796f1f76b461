package rational

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/euclid"
	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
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
	t, err := s.newStrip(b.lines, s.workers)
	if err != nil {
		return sample{}, err
	}
	defer s.release(t.bytes())
	weights, converter := randomRow(s.n).lines[0].small, radix.Converter{Base: s.base}
	numeratorBits := s.bits + float64(bitLen(&b.lines[0])) + 2*math.Log2(float64(s.n)) + weightBits // by Cramer's rule
	bound, step := int((numeratorBits+s.bits+margin)/s.base.Bits())+1, stepDuration(s.n, s.a.Rows())

	var sums []int64
	for next, factor := min(bound, 4), int64(1); ; next = nextAttempt(next, bound, step) {
		for ; len(sums) < next; factor = 0 {
			if err := t.advance(ctx, factor); err != nil {
				return sample{}, err
			}
			if err := t.nextDigits(ctx); err != nil {
				return sample{}, err
			}
			sum := int64(0)
			for i, digit := range t.digits {
				sum += weights[i] * int64(digit)
			}
			sums = append(sums, sum)
			s.reach(float64(len(sums)) / float64(bound))
		}
		digits := slices.Concat(sums, []int64{0}) // the last carry is a multiple of the modulus
		s.base.Balance(digits)
		modulus := new(big.Int).Exp(big.NewInt(s.base.Value), big.NewInt(int64(next)), nil)
		if n, d, found := euclid.Fraction(converter.Join(digits[:next]), modulus, margin); found {
			difference := max(float64(n.BitLen())+s.bits, numeratorBits+float64(d.BitLen())) + 1
			// The factors that n and d share are powers of p, which would void the congruence.
			coprime := (&wordModulus{modulus: uint64(s.base.Value)}).of(d) != 0
			return sample{n, d, coprime && difference < float64(modulus.BitLen()-1)}, nil
		}
		if pause != nil {
			if stop, err := pause(float64(next) * step); stop || err != nil {
				return sample{}, err
			}
		}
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
