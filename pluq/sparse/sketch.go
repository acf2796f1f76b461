package sparse

import (
	"math/rand/v2"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
)

// lowRank finds the rank of an S, no taller than wide, if that is far below its
// rows and shows within about the given time. It eliminates sketches of S, each
// with twice the rows of the last.
func (w *work) lowRank(s *complement, time float64) (rank int, found bool, err error) {
	const firstSketch, leastGain = 128, 3
	for size := min(firstSketch, s.rows()/2); size > 0 && w.choose(leastGain*float64(size), float64(s.rows())); size *= 2 {
		if size >= s.rows() || w.choose(time, 2*w.finishTime(size, size, s.terms())) {
			break
		}
		if rank, found, err = w.sketchRank(s, size); found || err != nil {
			break
		}
	}
	return rank, found, err
}

// sketchRank returns the rank of Z·S for a random sparse Z of the given number
// of rows, and whether that is the rank of S.
//
// Nothing is assumed of Z. Below it stand t uniform rows. If Z·S has lost rank,
// each of those lies in its span with a chance of at most 1/p.
func (w *work) sketchRank(s *complement, size int) (rank int, whole bool, err error) {
	const copies = 3 // of each row of S: with fewer, the rows of a sparse S collide too often
	mark, checks := w.held.Load(), w.margin(72)
	defer w.keep(mark, 0)
	if err := w.take(2 * linesBytes(size+checks, (copies+checks)*s.rows())); err != nil {
		return 0, false, err
	}
	p := w.field.Modulus()
	entries := make([]entry, 0, (copies+checks)*s.rows())
	for i := range s.rows() {
		row := int32(s.unknowns() + i)
		for range copies {
			entries = append(entries, entry{rand.Int32N(int32(size)), row, 1 + rand.Uint64N(p-1)})
		}
		for k := range checks {
			entries = append(entries, entry{int32(size + k), row, rand.Uint64N(p)})
		}
	}
	sketch := byRows(size+checks, [][]entry{entries})
	weights, err := w.spanning(s.cols(), size+checks)
	if err != nil {
		return 0, false, err
	}
	lost := func(basis *pluq.Basis) bool {
		return slices.ContainsFunc(basis.Pivots(), func(pivot pluq.Pivot) bool { return pivot.Col >= size })
	}
	basis, err := w.run(finish{of: s, further: &sketch, weights: weights, enough: lost, report: w.stage(float64(size) / float64(s.rows()))})
	if err != nil {
		return 0, false, err
	}
	return basis.Rank(), !lost(basis), nil
}
