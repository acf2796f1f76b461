package sparse

import (
	"math/rand/v2"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// sketch is the shape of a random matrix that shortens the columns of a complement:
// sparse rows Z, and then uniform rows to check them. Nothing is assumed of Z. If
// Z·S has lost rank, each check lies in its span with a chance of at most 1/p.
type sketch struct{ size, checks int }

// copies is the entries in a column of Z. With fewer, the rows of a sparse S collide too often.
const copies = 3

func (z sketch) rows() int { return z.size + z.checks }

func (z sketch) terms(s *complement) int { return (min(z.size, copies) + z.checks) * s.rows() }

// appendSketch draws z, as steps that combine the last rows of a sweep.
func (w *work) appendSketch(sweep *tiles.Sweep, z sketch, rows int) error {
	if z.size == 0 {
		return nil
	}
	bytes := (entryBytes+linesBytes(0, 1))*copies*int64(rows) + linesBytes(z.size, rows)
	if err := w.take(bytes); err != nil {
		return err
	}
	defer w.give(bytes)
	p, first := w.field.Modulus(), int32(sweep.Rows()-rows)
	entries, all := make([]entry, 0, copies*rows), make([]int32, rows)
	for i := range all {
		all[i] = first + int32(i)
		for range min(z.size, copies) {
			entries = append(entries, entry{rand.Int32N(int32(z.size)), all[i], 1 + rand.Uint64N(p-1)})
		}
	}
	sparseRows := byRows(z.size, [][]entry{entries})
	for k := range z.size {
		sweep.Append(sparseRows.at(k))
	}
	weights := make([]uint64, rows)
	for range z.checks {
		for i := range weights {
			weights[i] = rand.Uint64N(p)
		}
		sweep.Append(all, weights)
	}
	return nil
}

// lowRank finds the rank of S, if that is far below its sides and shows within about
// the given time and the memory that is left. It eliminates ever larger sketches of S.
func (w *work) lowRank(s *complement, time float64) (rank int, found bool, err error) {
	const firstSize, leastGain, drawTime = 512, 3, 15
	const stake = 1.0 / 50 // of the time of the dense finish
	defer w.keep(w.held.Load(), 0)
	short := min(s.rows(), s.cols())
	time = min(time, stake*w.finishTime(short, short, s.terms()))
	z := sketch{min(firstSize, short/leastGain), w.margin(72)}
	for ; 0 < z.size && z.size < short && w.choose(leastGain*float64(z.size), float64(short)); z.size *= 2 {
		drawn := (copies + z.checks) * short
		if time -= drawTime*float64(drawn) + w.finishTime(z.size, z.rows(), s.terms()+drawn); w.choose(time, 0) {
			break
		}
		if s.rows() > short {
			s, err = w.transpose(s)
		}
		if err == nil {
			rank, found, err = w.sketchRank(s, z)
		}
		if found || err != nil {
			break
		}
	}
	if isFull(err) {
		return 0, false, nil
	}
	return rank, found, err
}

// sketchRank returns the rank of a sketch of S, and whether that is the rank of S.
func (w *work) sketchRank(s *complement, z sketch) (rank int, whole bool, err error) {
	defer w.keep(w.held.Load(), 0)
	from, err := w.sweptColumns(s, z, false)
	if err != nil {
		return 0, false, err
	}
	lost := func(basis *pluq.Basis) bool {
		return slices.ContainsFunc(basis.Pivots(), func(pivot pluq.Pivot) bool { return pivot.Col >= z.size })
	}
	basis, err := w.run(from, finish{enough: lost, report: w.stage(float64(z.size) / float64(s.rows()) / 2)})
	if err != nil {
		return 0, false, err
	}
	return basis.Rank(), !lost(basis), nil
}
