package sparse

import (
	"context"
)

// Rank returns the rank of a. It is wrong with a chance below 2⁻⁶⁴, and never too large.
func Rank(ctx context.Context, a *Matrix, options ...Option) (int, error) {
	return answer(ctx, a, options, func(w *work) (int, error) { return w.rank(a.block) })
}

func (w *work) rank(b *block) (rank int, err error) {
	defer w.keep(w.held.Load(), 0)
	var wide *complement // the last complement or its transpose, so that the basis has the short side
	s, err := w.shrink(b, func(t triangle, s *complement, nextRound float64) (done bool, err error) {
		rank += len(t.pivots)
		if wide = s; s.rows() > s.cols() {
			if wide, err = w.transpose(s); err != nil {
				return false, err
			}
		}
		rest, found, err := w.lowRank(wide, nextRound)
		if found {
			rank += rest
		}
		return found, err
	})
	if s == nil || s.rows() == 0 {
		return rank, err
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
