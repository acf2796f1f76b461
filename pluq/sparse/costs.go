package sparse

import (
	"github.com/pluqpar/pluqpar/tiles"
)

// Rough times on one core, in nanoseconds. They only choose between ways that
// give the same answer, and being off by a factor costs at most that factor.
const (
	scalarTermTime = 7  // an entry that an accumulator adds and later pops
	storedTime     = 15 // an entry of a complement that is written out
	roundTime      = 60 // an entry that goes through a search for pivots
	denseEntryTime = 1  // an entry on its way into a slab
)

// chooser reports whether to go the way that takes the first time. Tests put
// others in the place of cheaper, to reach every way on small matrices.
type chooser func(first, second float64) bool

func cheaper(first, second float64) bool { return first < second }

// sweepTime is that of taking the given number of vectors through a sweep of that many terms.
func (w *work) sweepTime(vectors float64, terms int) float64 {
	term := 3.0
	switch w.field.Bits() {
	case 32:
		term = 4
	case 64:
		term = 15
	}
	return (1 + vectors/float64(tiles.StripCols(w.field))) * float64(terms) * term
}

// productTime is that of multiply-adds in a dense elimination.
func (w *work) productTime(multiplyAdds float64) float64 {
	rate := 4000.0
	if bits := w.field.Bits(); bits > 1 {
		rate = min(100, 12000/float64(bits*bits))
	}
	return multiplyAdds / rate
}

// denseTime is that of eliminating m rows of length n and rank r, on their way into slabs included.
func (w *work) denseTime(m, n, r float64) float64 {
	return w.slabTime(m*n) + w.productTime(m*n*r-(m+n)*r*r/2+r*r*r/3)
}

// finishTime is that of adding combinations to a basis until it has the given rank, through a sweep of that many terms.
func (w *work) finishTime(rank, cols, terms int) float64 {
	return w.sweepTime(float64(rank), terms) + w.denseTime(float64(rank), float64(cols), float64(rank))
}

func (w *work) slabTime(entries float64) float64 {
	if w.field.Bits() == 1 {
		entries /= 16
	}
	return entries * denseEntryTime
}

// terms is the length of the sweep that gives S·x.
func (s *complement) terms() int { return s.size() + s.count() + s.cols() }
