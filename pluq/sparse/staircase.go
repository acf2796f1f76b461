package sparse

import (
	"slices"
)

// staircase is rows of a block in echelon form, in any order. It numbers columns
// from the right, since an accumulator starts at the highest index.
type staircase struct {
	lines // the row of each pivot, scaled so that the pivot is −1, and without it

	of      *block
	width   int        // its columns that are not zero
	lineOf  []int32    // for each column, that of its pivot, or dropped
	pivots  []position // in the order of the lines, as the block numbers them
	left    []int32    // the rows to come, in their order
	inOrder bool       // the dense finish will have to take each of those

	finishTime    float64 // that the rows that are left should take densely
	regret        float64 // the time lost since going on last paid
	futile        bool    // its pivots would not repay the sweeps of that finish
	terms, wasted int     // that rows have cost, and those of them that came to nothing
}

func (w *work) newStaircase(b *block, order []int32, inOrder bool) (*staircase, error) {
	if err := w.take(4*int64(b.cols()) + 36*int64(b.rows())); err != nil {
		return nil, err
	}
	e := &staircase{lines: newLines(0, 0), of: b, lineOf: slices.Repeat([]int32{dropped}, b.cols()), inOrder: inOrder}
	e.left = slices.DeleteFunc(order, func(i int32) bool { return b.length(int(i)) == 0 })
	seen := make([]bool, b.cols())
	for _, j := range b.index {
		if !seen[j] {
			seen[j], e.width = true, e.width+1
		}
	}
	return e, nil
}

func (e *staircase) mirror(j int32) int32 { return int32(e.of.cols()) - 1 - j }

// climb takes the rows that are left. It reduces each only until its leftmost
// entry lies in a column with no pivot, and makes that one. It stops early where
// the dense finish has become cheaper, or where pause says so.
func (w *work) climb(e *staircase, pause func() bool, report func(float64)) error {
	b, rows := e.of, len(e.left)
	if err := w.take(accumulatorBytes(b.cols())); err != nil {
		return err
	}
	defer w.give(accumulatorBytes(b.cols()))
	return w.task("pivots", func() error {
		sum, mirrored := newAccumulator(w.field, b.cols()), []int32(nil)
		for last := e.tally(); len(e.left) > 0; {
			index, value := b.at(int(e.left[0]))
			mirrored = mirrored[:0]
			for _, j := range index {
				mirrored = append(mirrored, e.mirror(j))
			}
			sum.start()
			sum.add(1, mirrored, value)
			if err := w.reduce(e, sum); err != nil {
				return err
			}
			if now := e.tally(); now.terms-last.terms > min(b.size()/2, 1<<20) {
				if pause != nil && pause() || w.hasFilledIn(e, last, now) {
					break
				}
				last = now
				report(1 - float64(len(e.left))/float64(rows))
				if err := w.ctx.Err(); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// reduce adds the next row, which is in the accumulator, to the staircase.
func (w *work) reduce(e *staircase, sum *accumulator) error {
	j, lead := sum.pop()
	for ; lead != 0 && e.lineOf[j] != dropped; j, lead = sum.pop() {
		index, value := e.at(int(e.lineOf[j]))
		sum.add(lead, index, value)
	}
	i := e.left[0]
	e.left, e.terms = e.left[1:], e.terms+sum.terms
	if lead == 0 {
		e.wasted += sum.terms
		return nil
	}
	e.lineOf[j], e.pivots = int32(e.count()), append(e.pivots, position{i, e.mirror(j)})
	factor := w.negatedInverse(lead)
	for j, value := sum.pop(); value != 0; j, value = sum.pop() {
		if err := w.push(&e.lines, j, w.field.Mul(value, factor)); err != nil {
			return err
		}
	}
	e.end()
	return nil
}

// push is that of lines, and counts the memory that they grow by.
func (w *work) push(l *lines, index int32, value uint64) error {
	if l.size() == cap(l.index) {
		size := 2*l.size() + 64
		if err := w.take(linesBytes(0, size)); err != nil {
			return err
		}
		w.give(linesBytes(0, l.size()))
		l.index, l.value = append(make([]int32, 0, size), l.index...), append(make([]uint64, 0, size), l.value...)
	}
	l.push(index, value)
	return nil
}

// tally is the state of a climb at one time.
type tally struct{ left, pivots, entries, terms int }

func (e *staircase) tally() tally { return tally{len(e.left), e.count(), e.size(), e.terms} }

// hasFilledIn weighs what the rows between two tallies cost against what they took
// off the dense finish. Costs come in bursts, so it bears a small loss.
func (w *work) hasFilledIn(e *staircase, last, now tally) bool {
	independent := float64(now.left)
	if !e.inOrder { // these rows are a fair sample of those that are left
		independent *= (float64(now.pivots-last.pivots) + 1) / (float64(last.left-now.left) + 1)
	}
	rank := min(independent, float64(e.width-now.pivots))
	plain := func(t tally) float64 { // of a finish that starts over
		return w.denseTime(float64(t.left+t.pivots), float64(e.width), rank+float64(now.pivots))
	}
	finish := func(t tally) float64 {
		r := rank + float64(now.pivots-t.pivots)
		m, n := r, float64(e.width-t.pivots)
		if e.inOrder {
			m = float64(t.left)
		}
		terms := t.entries + e.of.size() + e.of.rows() + e.of.cols()
		return min(plain(t), w.sweepTime(m, terms)+w.denseTime(m, n, r))
	}
	spent := scalarTermTime*float64(now.terms-last.terms) + storedTime*float64(now.entries-last.entries)
	fits := w.denseBytes(int(rank), e.width-now.pivots-int(rank)/2) < w.room()
	e.finishTime = finish(now)
	e.futile = !w.choose(e.finishTime, plain(now)) && w.denseBytes(int(rank)+now.pivots, e.width) < w.room()
	e.regret = max(0, e.regret+spent*float64(w.pool.Workers())-(finish(last)-e.finishTime))
	return fits && w.choose(e.finishTime/16, e.regret)
}

// undo puts the rows of the pivots back before those that are left.
func (e *staircase) undo() {
	rows := make([]int32, len(e.pivots))
	for k, pivot := range e.pivots {
		rows[k], e.lineOf[e.mirror(pivot.col)] = pivot.row, dropped
	}
	e.left, e.pivots = append(rows, e.left...), nil
	e.start, e.index, e.value = e.start[:1], e.index[:0], e.value[:0]
}

// addPivots appends the lines of the staircase to s. The label of a column counts from the right.
func (e *staircase) addPivots(s *complement, label []int32) {
	for j, line := range e.lineOf {
		if line != dropped {
			s.add(&e.lines, int(line), label)
			label[j] = s.newPivot()
		}
	}
}

// rest returns the complement of the staircase in its block, which numbers its rows and columns.
// It first gives up pivots that are futile.
func (w *work) rest(e *staircase) (*complement, error) {
	b := e.of
	if len(e.left) == 0 {
		return &complement{lines: newLines(0, 0)}, nil
	}
	if e.futile {
		e.undo()
	}
	return w.arrange(e.count()+len(e.left), e.size()+b.size(), b.cols(), func(s *complement) {
		label := make([]int32, b.cols())
		for j := range int32(b.cols()) {
			if e.lineOf[e.mirror(j)] == dropped {
				label[e.mirror(j)] = s.newColumn(j)
			}
		}
		e.addPivots(s, label)
		slices.Reverse(label)
		for _, i := range e.left {
			s.add(&b.lines, int(i), label)
		}
		s.rowIDs = e.left
	})
}
