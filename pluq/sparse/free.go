package sparse

import (
	"math"
	"runtime"
	"slices"
)

// triangle is the structural pivots of a block.
type triangle struct {
	of     *block
	pivots []position
}

// addPivots gives s the other columns, and then the pivots. It returns the unknown of each column.
func (w *work) addPivots(s *complement, t triangle) (label []int32) {
	b := t.of
	label = table[int32](b.cols())
	for _, pivot := range t.pivots {
		label[pivot.col] = dropped
	}
	for j, id := range b.colIDs {
		if label[j] != dropped {
			label[j] = s.newColumn(id)
		}
	}
	for k, pivot := range t.pivots {
		if k%warmLines == 0 {
			t.warm(k, label)
		}
		s.add(&b.lines, int(pivot.row), label)
		_, weights := s.at(k)
		w.scale(weights, w.negatedInverse(t.value(pivot)))
		label[pivot.col] = s.newPivot()
	}
	return label
}

// warm brings the rows of some pivots, from the first on, into the cache.
func (t triangle) warm(first int, label []int32) {
	some, sum := t.pivots[first:min(first+warmLines, len(t.pivots))], 0
	for _, pivot := range some {
		from := t.of.start[pivot.row]
		sum += int(label[t.of.index[from]]) + int(t.of.value[from]) + int(label[pivot.col])
	}
	runtime.KeepAlive(sum)
}

func (t triangle) value(pivot position) uint64 {
	index, value := t.of.at(int(pivot.row))
	return value[slices.Index(index, pivot.col)]
}

// complementOf returns that of the triangle in its block.
func (w *work) complementOf(t triangle) (*complement, error) {
	b := t.of
	return w.arrange(b.rows(), b.size(), b.cols(), func(s *complement) {
		label, taken := w.addPivots(s, t), make([]bool, b.rows())
		for _, pivot := range t.pivots {
			taken[pivot.row] = true
		}
		for i, id := range b.rowIDs {
			if !taken[i] {
				s.add(&b.lines, i, label)
				s.rowIDs = append(s.rowIDs, id)
			}
		}
	})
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

// round is one search for pivots.
type round struct {
	triangle
	rest     *complement
	nextTime float64 // of the round after it, or infinity if the dense finish comes next
}

// shrink takes pivots from anywhere, round after round, and returns the complement
// that is best finished densely. It shows each round to took, and returns nil if
// that says it is done. What took holds of the memory stays counted.
func (w *work) shrink(b *block, took func(round) (done bool, err error)) (*complement, error) {
	before := w.held.Load()
	b, err := w.stagger(b)
	if err != nil {
		return nil, err
	}
	for owned := w.held.Load() - before; ; owned = b.bytes() {
		pivots, err := w.structuralPivots(b)
		if err != nil {
			return nil, err
		}
		r := round{triangle: triangle{b, pivots}}
		if r.rest, err = w.complementOf(r.triangle); err != nil {
			return nil, err
		}
		w.stage(0.1)(1)
		s := r.rest
		var f forecast
		if f, r.nextTime, err = w.planRound(s); err != nil {
			return nil, err
		}
		if math.IsInf(r.nextTime, 1) && w.futile(b, s) {
			w.give(s.bytes())
			r.pivots = nil
			if r.rest, err = w.complementOf(r.triangle); err != nil {
				return nil, err
			}
			s = r.rest
		}
		if done, err := took(r); done || err != nil {
			return nil, err
		}
		w.give(owned)
		if math.IsInf(r.nextTime, 1) {
			return s, nil
		}
		if b, err = w.writeOut(s, f, w.stage(0.2)); isFull(err) {
			return s, nil // a dense finish of low rank may still fit
		} else if err != nil {
			return nil, err
		}
		w.give(s.bytes())
	}
}

// futile reports whether the pivots that leave S of b would not repay its sweeps.
func (w *work) futile(b *block, s *complement) bool {
	m, n, short := float64(b.rows()), float64(b.cols()), min(s.rows(), s.cols())
	return w.choose(w.denseTime(m, n, min(m, n)), w.finishTime(short, short, s.terms())) && 2*w.denseBytes(b.rows(), b.cols()) < w.room()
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
	// That takes three times as large a share off the dense work, but fill-in lengthens the sweeps.
	gain := dense*min(1, 9*float64(long)/(f.entries+1)) - w.sweepTime(float64(short), 1)*max(0, f.entries-float64(s.size()))
	if time = f.time() + roundTime*f.entries; !w.choose(time, gain) {
		time = math.Inf(1)
	}
	return f, time, nil
}
