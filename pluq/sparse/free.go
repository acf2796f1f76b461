package sparse

import (
	"math"
	"slices"
)

// triangle is the structural pivots of a block.
type triangle struct {
	pivots  []position // as the matrix numbers them
	product uint64     // of their values
}

// split takes the structural pivots of b, and returns them with their complement.
func (w *work) split(b *block) (t triangle, s *complement, err error) {
	if t.pivots, err = w.structuralPivots(b); err != nil {
		return t, nil, err
	}
	t.product = 1
	s, err = w.arrange(b.rows(), b.size(), b.cols(), func(s *complement) {
		label, done := make([]int32, b.cols()), make([]bool, b.rows())
		for _, pivot := range t.pivots {
			label[pivot.col], done[pivot.row] = dropped, true
		}
		for j, id := range b.colIDs {
			if label[j] != dropped {
				label[j] = s.newColumn(id)
			}
		}
		for k, pivot := range t.pivots {
			index, value := b.at(int(pivot.row))
			diagonal := value[slices.Index(index, pivot.col)]
			s.add(&b.lines, int(pivot.row), label)
			_, weights := s.at(k)
			w.scale(weights, w.negatedInverse(diagonal))
			label[pivot.col] = s.newPivot()
			t.pivots[k], t.product = position{b.rowIDs[pivot.row], b.colIDs[pivot.col]}, w.field.Mul(t.product, diagonal)
		}
		for i, id := range b.rowIDs {
			if !done[i] {
				s.add(&b.lines, i, label)
				s.rowIDs = append(s.rowIDs, id)
			}
		}
	})
	return t, s, err
}

func (w *work) scale(values []uint64, factor uint64) {
	for k, value := range values {
		values[k] = w.field.Mul(value, factor)
	}
}

func (w *work) negatedInverse(x uint64) uint64 {
	if x != 1 && x != w.field.Modulus()-1 {
		x = w.field.Inv(x)
	}
	return w.field.Neg(x)
}

// shrink takes pivots from anywhere, round after round, and returns the complement
// that is best finished densely. It passes the pivots of each round to took, with
// their complement and the time that the next round would take. If took returns
// true, shrink ends there and returns nil.
func (w *work) shrink(b *block, took func(t triangle, s *complement, nextRound float64) (done bool, err error)) (*complement, error) {
	for mark := w.held.Load(); ; {
		t, s, err := w.split(b)
		if err != nil {
			return nil, err
		}
		w.keep(mark, s.bytes())
		w.stage(0.1)(1)
		f, nextRound, err := w.planRound(s)
		if err != nil {
			return nil, err
		}
		if done, err := took(t, s, nextRound); done || err != nil {
			return nil, err
		}
		if math.IsInf(nextRound, 1) {
			return s, nil
		}
		b, err = w.writeOut(s, f, w.stage(0.2))
		if isFull(err) {
			w.keep(mark, s.bytes())
			return s, nil // a dense finish of low rank may still fit
		}
		if err != nil {
			return nil, err
		}
		w.keep(mark, b.bytes())
	}
}

// planRound returns the time of writing out S and searching it for pivots, or
// infinity if that would not be repaid.
func (w *work) planRound(s *complement) (f forecast, time float64, err error) {
	short, long := min(s.rows(), s.cols()), max(s.rows(), s.cols())
	dense := w.finishTime(short, short, s.terms())
	if w.denseBytes(short, short) > w.room() {
		dense = max(dense, 10*roundTime*float64(s.size())) // a round may be the only way
	}
	if short == 0 || w.choose(dense, roundTime*float64(s.size())) {
		return f, math.Inf(1), nil
	}
	if f, err = w.forecast(s); err != nil {
		return f, 0, err
	}
	// Where lines have ℓ entries, a search finds pivots in about 3/ℓ of them.
	// That takes three times as large a share off the dense work.
	gain := dense * min(1, 9*float64(long)/(f.entries+1))
	if time = f.time() + roundTime*f.entries; !w.choose(time, gain) {
		time = math.Inf(1)
	}
	return f, time, nil
}
