package sparse

import (
	"context"
	"math"
)

// Rank returns the rank of a. It is wrong with a chance below 2⁻⁶⁴, and never too large.
func Rank(ctx context.Context, a *Matrix, options ...Option) (int, error) {
	return answer(ctx, a, options, func(w *work) (int, error) { return w.rank(a.block) })
}

func (w *work) rank(b *block) (rank int, err error) {
	defer w.keep(w.held.Load(), 0)
	var wide *complement // the last complement or its transpose, so that a basis has the short side
	s, err := w.shrink(b, func(r round) (done bool, err error) {
		rank += len(r.pivots)
		if wide, err = w.widened(r.rest); err != nil {
			return false, err
		}
		rest, found, err := w.lowRank(wide, r.nextTime)
		if found {
			rank += rest
		}
		if wide != r.rest && !math.IsInf(r.nextTime, 1) {
			w.give(wide.bytes())
			wide = nil
		}
		return found, err
	})
	if s == nil || s.rows() == 0 {
		return rank, err
	}
	if wide == nil {
		if wide, err = w.widened(s); err != nil {
			return 0, err
		}
	}
	weights, err := w.spanning(wide.cols(), wide.rows())
	if err != nil {
		return 0, err
	}
	basis, err := w.run(finish{of: wide, weights: weights, report: w.stage(1)})
	if err != nil {
		return 0, err
	}
	return rank + basis.Rank(), nil
}

func (w *work) widened(s *complement) (*complement, error) {
	if s.rows() <= s.cols() {
		return s, nil
	}
	return w.transpose(s)
}
