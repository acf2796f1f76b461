package sparse

import (
	"github.com/pluqpar/pluqpar/tiles"
)

// Rough times on one core, in nanoseconds. They only choose between ways that
// give the same answer, and being off by a factor costs at most that factor.
const (
	scalarTermTime = 5  // an entry that an accumulator adds and later pops
	storedTime     = 15 // an entry of a complement that is written out
	roundTime      = 60 // an entry that goes through a search for pivots
	denseEntryTime = 2  // an entry on its way into a slab
)

// chooser reports whether to go the way that takes the first time. Tests put
// others in the place of cheaper, to reach every way on small matrices.
type chooser func(first, second float64) bool

func cheaper(first, second float64) bool { return first < second }

// sweepTime is that of taking the given number of vectors through a sweep of that many terms.
func (w *work) sweepTime(vectors float64, terms int) float64 {
	term := 3.0
	if w.field.Bits() == 64 {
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

// finishTime is that of adding rows to a basis until it has the given rank, through a sweep of that many terms.
func (w *work) finishTime(rank, cols, terms int) float64 {
	r, n := float64(rank), float64(cols)
	return w.sweepTime(r, terms) + w.slabTime(r*n) + w.productTime(r*r*(n/2-r/6))
}

func (w *work) slabTime(entries float64) float64 {
	if w.field.Bits() == 1 {
		entries /= 16
	}
	return entries * denseEntryTime
}

// terms is the length of the sweep that gives S·x.
func (s *complement) terms() int { return s.size() + s.count() + s.cols() }
