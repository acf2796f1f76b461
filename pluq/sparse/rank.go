package sparse

import (
	"context"
)

// Rank returns the rank of a. It is wrong with a chance below 2⁻⁶⁴, and never too large.
func Rank(ctx context.Context, a *Matrix, options ...Option) (int, error) {
	return answer(ctx, a, options, func(w *work) (int, error) { return w.rank(a.block) })
}

func (w *work) rank(b *block) (rank int, err error) {
	s, err := w.shrink(b, func(r round) (done bool, err error) {
		rank += len(r.pivots)
		rest, found, err := w.lowRank(r.rest, r.nextTime)
		if found {
			rank += rest
		}
		return found, err
	})
	if s == nil {
		return rank, err
	}
	basis, err := w.basisOf(s, finish{anySide: true, report: w.stage(1)})
	if err != nil {
		return 0, err
	}
	return rank + basis.Rank(), nil
}
