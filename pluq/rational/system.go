package rational

import (
	"context"
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
	"github.com/pluqpar/pluqpar/tiles"
)

// largestSystem keeps a row of products of two digits below 2⁶².
const largestSystem = 65000

// A system is an m×n matrix A, ready to lift solutions of A·X = B. Its first n
// rows are invertible modulo p, and decide X; the others only check it.
type system struct {
	*job
	source  *integers
	n, m    int
	base    radix.Base  // p
	a       limbs       // in base p
	inverse tiles.Limbs // of the first rows modulo p, two limbs to a row
	bits    float64     // of the largest minor of those

	startDuration float64 // roughly, the nanoseconds to make it
	patience      float64 // and those after which a probe gives up, with errLong
}

// invertible returns the factors of a square matrix that is known to be regular, for lifting.
func (j *job) invertible(ctx context.Context, a *integers, known *pluq.Decomposition) (*pluq.Decomposition, error) {
	for known == nil {
		m, err := j.firstImage(ctx, a)
		if err != nil {
			return nil, err
		}
		known = m.factors
	}
	return known, nil
}

// newSystem takes the factors of a's first rows, if they are known, and a bound on their minors.
func (j *job) newSystem(ctx context.Context, a *integers, factors *pluq.Decomposition, bits float64) (*system, error) {
	n := a.cols
	if n > largestSystem {
		return nil, fmt.Errorf("a dense system of rank %d is above the limit of %d over Q", n, largestSystem)
	}
	square := a.pickRange(0, n)
	factors, err := j.invertible(ctx, square, factors)
	if err != nil {
		return nil, err
	}
	s := &system{job: j, source: a, n: n, m: a.rows(), base: radix.New(int64(factors.Field().Modulus())), bits: bits, patience: math.Inf(1)}
	if s.a, err = j.cut(ctx, a, s.base); err != nil {
		return nil, err
	}
	s.startDuration = 3*narrow.duration(square) + 5*float64(s.a.Rows())*float64(n)
	return s, s.invert(ctx, factors, denseBytes(square, narrow.bits))
}

func (s *system) invert(ctx context.Context, factors *pluq.Decomposition, bytes float64) (err error) {
	if s.inverse, err = s.newLimbs(2*s.n, s.n); err != nil {
		return err
	}
	if err := s.hold(bytes); err != nil {
		return err
	}
	defer s.release(bytes)
	inverse, err := factors.Inverse(ctx, s.pluqOptions())
	if err != nil {
		return err
	}
	return eachRow(ctx, s.n, 3*float64(s.n), func(i int) {
		var room [256]uint64
		low, high := s.inverse.Row(2*i), s.inverse.Row(2*i+1)
		for from := 0; from < s.n; from += len(room) {
			residues := room[:min(len(room), s.n-from)]
			inverse.ReadRow(i, from, residues)
			for k, residue := range residues {
				_, digit := s.base.Divide(int64(residue))
				low[from+k], high[from+k] = radix.Split(digit)
			}
		}
	})
}

// stepDuration estimates the nanoseconds of one digit of one column.
func stepDuration(n, limbs int) float64 { return 300 + float64(2*n+limbs)*limbDuration(n) }

// limbDuration is the share of one row of n limbs.
func limbDuration(n int) float64 { return float64(n)/25 + 2 }
