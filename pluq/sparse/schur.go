package sparse

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/tiles"
)

// forecast is what writing out a complement will take, judged from some of its rows.
type forecast struct {
	entries          float64
	byRows, byStrips float64 // the times of the two ways
}

func (f forecast) time() float64 { return min(f.byRows, f.byStrips) + storedTime*f.entries }

// forecast computes rows from all over S, until they have cost as much as S took to arrange.
func (w *work) forecast(s *complement) (f forecast, err error) {
	const mostRows, goldenRatio = 256, math.Phi - 1
	if s.rows() == 0 {
		return f, nil
	}
	defer w.keep(w.held.Load(), 0)
	if err := w.take(rowBytes(s)); err != nil {
		return f, err
	}
	err = w.task("sample", func() error {
		sum, rows, terms := newAccumulator(w.field, s.unknowns()), 0, 0
		for ; rows < min(mostRows, s.rows()) && terms < s.size(); rows++ {
			_, place := math.Modf(float64(rows+1) * goldenRatio)
			row := sum.row(s, int(place*float64(s.rows())))
			f.entries, terms = f.entries+float64(len(row)), terms+sum.terms
		}
		scale := float64(s.rows()) / float64(rows)
		f.entries, f.byRows = scale*f.entries, scale*scalarTermTime*float64(terms)
		return nil
	})
	f.byStrips = min(w.stripsTime(s))
	return f, err
}

// stripsTime returns the times of sweeping all the columns of S, and all its rows.
func (w *work) stripsTime(s *complement) (columns, rows float64) {
	return w.sweepTime(float64(s.cols()), s.terms()-s.start[s.leaves]), w.sweepTime(float64(s.rows()), s.terms())
}

// writeOut computes the nonzeros of S. Where a row draws on few pivots it takes
// one row at a time, and otherwise a strip of rows or columns.
func (w *work) writeOut(s *complement, f forecast, report func(float64)) (*block, error) {
	mark := w.held.Load()
	var parts [][]entry
	var err error
	switch {
	case s.rows() == 0:
	case w.choose(f.byRows, f.byStrips):
		parts, err = w.byRows(s, report)
	case w.choose(w.stripsTime(s)):
		parts, err = w.byStrips(s, false, report)
	default:
		var t *complement
		if t, err = w.transpose(s); err == nil {
			parts, err = w.byStrips(t, true, report)
		}
	}
	w.keep(mark, 0)
	if err != nil {
		return nil, err
	}
	b := &block{rowIDs: s.rowIDs, colIDs: s.colIDs}
	err = w.task("arrange", func() error { b.lines = byRows(s.rows(), parts); return nil })
	w.keep(mark, b.bytes())
	return b, err
}

// collector gathers entries from tasks, and counts the memory of each and of its sorted copy.
type collector struct {
	w     *work
	parts [][]entry
	err   error
}

func (c *collector) add(e entry) {
	last := len(c.parts) - 1
	if last < 0 || len(c.parts[last]) == cap(c.parts[last]) {
		size := min(16<<min(len(c.parts), 16), chunkEntries)
		if c.err == nil {
			c.err = c.w.take(entryBytes*int64(size) + linesBytes(0, size))
		}
		if c.err != nil {
			return
		}
		c.parts, last = append(c.parts, make([]entry, 0, size)), last+1
	}
	c.parts[last] = append(c.parts[last], e)
}

// collect runs tasks that each list some entries, and returns the lists in order.
func collect[T any](c *crew[T], count int, report func(float64), list func(ctx context.Context, k int, tool *T, to *collector)) ([][]entry, error) {
	parts := make([][][]entry, count)
	var done atomic.Int64
	err := c.run(count, func(ctx context.Context, k int, tool *T) error {
		to := &collector{w: c.w}
		list(ctx, k, tool, to)
		parts[k] = to.parts
		report(float64(done.Add(1)) / float64(count))
		return cmp.Or(to.err, ctx.Err())
	})
	return slices.Concat(parts...), err
}

// accumulators returns those for so many tasks on the rows of S.
func (w *work) accumulators(s *complement, tasks int) (*crew[accumulator], error) {
	return newCrew(w, tasks, rowBytes(s), func() *accumulator { return newAccumulator(w.field, s.unknowns()) })
}

// rowBytes is the memory that computing one row of S takes.
func rowBytes(s *complement) int64 {
	return accumulatorBytes(s.unknowns()) + entryBytes*int64(s.cols())
}

// byRows lists the nonzeros of S, from one row at a time.
func (w *work) byRows(s *complement, report func(float64)) ([][]entry, error) {
	const leastBand, bandsPerWorker = 64, 32
	band := max(leastBand, s.rows()/(bandsPerWorker*w.pool.Workers()))
	count := ceilDiv(s.rows(), band)
	sums, err := w.accumulators(s, count)
	if err != nil {
		return nil, err
	}
	return collect(sums, count, report, func(ctx context.Context, k int, sum *accumulator, to *collector) {
		for i := k * band; i < min((k+1)*band, s.rows()) && to.err == nil && ctx.Err() == nil; i++ {
			for _, e := range slices.Backward(sum.row(s, i)) {
				to.add(e)
			}
		}
	})
}

// byStrips lists the nonzeros of S, or if flip is set of Sᵀ, from strips of the columns of S.
func (w *work) byStrips(s *complement, flip bool, report func(float64)) ([][]entry, error) {
	width := tiles.StripCols(w.field)
	count := ceilDiv(s.cols(), width)
	sweeper, err := w.newSweeper(s, sketch{}, count)
	if err != nil {
		return nil, err
	}
	unit, err := w.unitColumns(s.cols())
	if err != nil {
		return nil, err
	}
	return collect(sweeper, count, report, func(_ context.Context, k int, strip *tiles.Strip, to *collector) {
		first := k * width
		strip.LoadToeplitz(unit.strip(first))
		s.loadLeaves(strip.Matrix(), first)
		strip.Run()
		strip.Nonzeros(s.unknowns(), func(i, j int, value uint64) {
			e := entry{int32(i - s.unknowns()), int32(first + j), value}
			if flip {
				e.row, e.col = e.col, e.row
			}
			to.add(e)
		})
	})
}

// loadLeaves sets the unknowns of the leaves for the unit columns from first on.
// A sweep would go through the whole of their lines for each strip.
func (s *complement) loadLeaves(x *tiles.Matrix, first int) {
	row := make([]uint64, x.Cols())
	for leaf := range s.leaves {
		clear(row)
		index, value := s.at(leaf)
		k := sort.Search(len(index), func(k int) bool { return int(index[k]) >= first })
		for ; k < len(index) && int(index[k])-first < len(row); k++ {
			row[int(index[k])-first] = value[k]
		}
		x.WriteRow(s.cols()+leaf, 0, row)
	}
}

func ceilDiv(x, y int) int { return x/y + min(1, x%y) }
