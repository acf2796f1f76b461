package sparse

import (
	"slices"
)

// staircase is rows in echelon form, in any order. It numbers columns from the
// right, since an accumulator starts at the highest index.
type staircase struct {
	lines  // the row of each pivot without it, scaled so that it is −1
	of     *block
	lineOf []int32    // for each column, that of its pivot or dropped
	pivots []position // in the order of the lines, as the block numbers them
	done   []bool     // for each row of the block, whether the lines span it
	left   int        // rows that are not done
}

func (e *staircase) mirror(j int32) int32 { return int32(e.of.cols()) - 1 - j }

// climb takes the rows of b in the given order. It reduces each only until its
// leftmost entry lies in a column with no pivot, and makes that one. It stops
// early where the dense finish has become cheaper. With inOrder, that finish
// will have to take every row.
func (w *work) climb(b *block, order []int32, inOrder bool) (*staircase, error) {
	mark := w.held.Load()
	if err := w.take(accumulatorBytes(b.cols()) + 8*int64(b.cols()) + 32*int64(b.rows())); err != nil {
		return nil, err
	}
	e := &staircase{lines: newLines(0, 0), of: b, lineOf: slices.Repeat([]int32{dropped}, b.cols()), done: make([]bool, b.rows()), left: b.rows()}
	report := w.stage(0.5)
	err := w.task("pivots", func() error {
		sum, mirrored := newAccumulator(w.field, b.cols()), []int32(nil)
		for last := e.tally(sum); e.left > 0; {
			i := order[b.rows()-e.left]
			index, value := b.at(int(i))
			mirrored = mirrored[:0]
			for _, j := range index {
				mirrored = append(mirrored, e.mirror(j))
			}
			sum.start()
			sum.add(1, mirrored, value)
			if err := w.reduce(e, i, sum); err != nil {
				return err
			}
			if now := e.tally(sum); now.terms-last.terms > min(b.size()/4, 1<<20) {
				if w.hasFilledIn(e, last, now, inOrder) {
					break
				}
				last = now
				report(1 - float64(e.left)/float64(b.rows()))
				if err := w.ctx.Err(); err != nil {
					return err
				}
			}
		}
		return nil
	})
	w.keep(mark, e.bytes()+4*int64(b.cols())+9*int64(b.rows()))
	return e, err
}

// reduce adds row i, which is in the accumulator, to the staircase.
func (w *work) reduce(e *staircase, i int32, sum *accumulator) error {
	e.done[i] = true
	e.left--
	j, lead := sum.pop()
	for ; lead != 0 && e.lineOf[j] != dropped; j, lead = sum.pop() {
		index, value := e.at(int(e.lineOf[j]))
		sum.add(lead, index, value)
	}
	if lead == 0 {
		return nil
	}
	e.lineOf[j], e.pivots = int32(e.count()), append(e.pivots, position{i, e.mirror(j)})
	factor := w.negatedInverse(lead)
	for j, value := sum.pop(); value != 0; j, value = sum.pop() {
		if e.size() == cap(e.index) {
			if err := w.grow(&e.lines); err != nil {
				return err
			}
		}
		e.push(j, w.field.Mul(value, factor))
	}
	e.end()
	return nil
}

// grow doubles the room for entries.
func (w *work) grow(l *lines) error {
	size := 2*l.size() + 64
	if err := w.take(linesBytes(0, size)); err != nil {
		return err
	}
	w.give(linesBytes(0, l.size()))
	l.index, l.value = append(make([]int32, 0, size), l.index...), append(make([]uint64, 0, size), l.value...)
	return nil
}

// tally is the state of a climb at one time.
type tally struct{ left, pivots, entries, terms int }

func (e *staircase) tally(sum *accumulator) tally {
	return tally{e.left, e.count(), e.size(), sum.terms}
}

// hasFilledIn reports whether the rows between two tallies cost more than they took off the dense finish.
func (w *work) hasFilledIn(e *staircase, last, now tally, inOrder bool) bool {
	// The rows that are left are taken to be as often independent as these.
	share := (float64(now.pivots-last.pivots) + 1) / (float64(last.left-now.left) + 1)
	rank := min(share*float64(now.left), float64(e.of.cols()-now.pivots))
	finish := func(t tally) float64 {
		r, n := rank+float64(now.pivots-t.pivots), float64(e.of.cols()-t.pivots)
		m := r
		if inOrder {
			m = float64(t.left)
		}
		terms := float64(t.entries + e.of.size() + e.of.rows() + e.of.cols())
		const many = 1 << 20 // vectors, so that no strip is part empty
		return w.sweepTime(many, 1)*m/many*terms + w.slabTime(m*n) + w.productTime(m*n*r-(m+n)*r*r/2+r*r*r/3)
	}
	spent := scalarTermTime*float64(now.terms-last.terms) + storedTime*float64(now.entries-last.entries)
	fits := w.denseBytes(int(rank), e.of.cols()-now.pivots)/2 < w.room()
	return fits && w.choose(finish(last), finish(now)+spent*float64(w.pool.Workers()))
}

// addPivots appends the lines of the staircase to s, whose unknowns so far label names.
func (e *staircase) addPivots(w *work, s *complement, label []int32) {
	for j, line := range e.lineOf {
		if line != dropped {
			index, value := e.at(int(line))
			s.add(w.field, 1, index, value, label)
			label[j] = int32(s.unknowns())
			s.pivots++
		}
	}
}

// rest returns the complement of the staircase in its block, which numbers its rows and columns.
func (w *work) rest(e *staircase) (*complement, error) {
	b := e.of
	if e.left == 0 {
		return &complement{lines: newLines(0, 0)}, nil
	}
	return w.arrange(e.count()+e.left, e.size()+b.size(), b.cols(), func(s *complement) {
		label := make([]int32, b.cols())
		for j := range int32(b.cols()) {
			if e.lineOf[e.mirror(j)] == dropped {
				label[e.mirror(j)], s.colIDs = int32(s.cols()), append(s.colIDs, j)
			}
		}
		e.addPivots(w, s, label)
		slices.Reverse(label)
		s.addRest(w.field, &block{b.lines, identity(b.rows()), nil}, e.done, label)
	})
}
