package sparse

import (
	"context"
	"math"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// reduceNullSpace is reducedForm by way of any basis of the null space, which it
// reduces densely. It gives up if that would take over the given time, or the memory that is left.
func (w *work) reduceNullSpace(b *block, first int32, time float64) (r reduced, found bool, err error) {
	mark := w.held.Load()
	basis, err := w.anyNullSpace(&block{b.lines, b.rowIDs, identity(b.cols())}, time)
	if basis != nil && err == nil {
		w.keep(mark, w.denseBytes(basis.Rows(), basis.Cols()))
		r, err = w.canonical(basis, first)
	}
	if basis == nil || err != nil {
		w.keep(mark, 0)
		if isFull(err) {
			err = nil
		}
		return reduced{}, false, err
	}
	w.keep(mark, r.k.bytes())
	return r, true, nil
}

// anyNullSpace returns a basis as its columns, or nil if it gives up.
func (w *work) anyNullSpace(b *block, time float64) (*tiles.Matrix, error) {
	var steps []*complement // for each round, its pivots' unknowns from the others
	var pivotCols []int32
	tooLarge := func(nullity int) bool {
		n, d := float64(b.cols()), float64(max(nullity, 0))
		return w.choose(time, w.sweepTime(d, b.size())+w.slabTime(4*n*d)+w.productTime(n*d*d))
	}
	s, err := w.shrink(b, func(r round) (giveUp bool, err error) {
		for _, pivot := range r.pivots {
			pivotCols = append(pivotCols, r.of.colIDs[pivot.col])
		}
		mostRank := min(r.rest.rows(), r.rest.cols())
		if math.IsInf(r.nextTime, 1) {
			r.nextTime = w.finishTime(mostRank, r.rest.cols(), r.rest.terms())
		}
		if time -= r.nextTime; tooLarge(b.cols() - len(pivotCols) - mostRank) {
			return true, nil
		}
		step, err := w.pivotsFromOthers(r.triangle)
		steps = append(steps, step)
		return false, err
	})
	if s == nil {
		return nil, err
	}
	basis, err := w.basisOf(s, finish{report: w.stage(0.7)})
	if err != nil || tooLarge(b.cols()-len(pivotCols)-basis.Rank()) {
		return nil, err
	}
	pivotCols = append(pivotCols, s.colIDs...)
	slices.Sort(pivotCols)
	x, err := w.lastNullSpace(basis, s.colIDs, without(identity(b.cols()), pivotCols), b.cols())
	for _, step := range slices.Backward(steps) {
		if err == nil {
			err = w.substitute(x, step)
		}
	}
	return x, err
}

// pivotsFromOthers returns the complement that gives the unknowns of a triangle's columns.
func (w *work) pivotsFromOthers(t triangle) (*complement, error) {
	return w.arrange(2*len(t.pivots), t.of.size()+len(t.pivots), t.of.cols(), func(s *complement) {
		label := w.addPivots(s, t)
		for _, pivot := range t.pivots {
			s.addUnknown(t.of.colIDs[pivot.col], label[pivot.col])
		}
	})
}

// lastNullSpace returns vectors of length n: the null space of a basis of some
// columns, and then a unit vector for each column that nothing constrains.
func (w *work) lastNullSpace(basis *pluq.Basis, columns, unconstrained []int32, n int) (*tiles.Matrix, error) {
	d := basis.Cols() - basis.Rank()
	if err := w.take(w.denseBytes(n, d+len(unconstrained)) + w.denseBytes(basis.Cols(), d)); err != nil {
		return nil, err
	}
	part, err := basis.NullSpace(w.ctx, w.denseOptions()...)
	if err != nil {
		return nil, err
	}
	x, err := tiles.NewMatrix(w.field, n, d+len(unconstrained))
	if err != nil {
		return nil, err
	}
	selectRows(x, columns).View(0, 0, len(columns), d).CopyFrom(part)
	for k, j := range unconstrained {
		x.Set(int(j), d+k, 1)
	}
	return x, nil
}

func selectRows(x *tiles.Matrix, rows []int32) *tiles.Matrix {
	order := make([]int, len(rows))
	for k, i := range rows {
		order[k] = int(i)
	}
	return x.SelectRows(order)
}

// substitute sets the rows of x that S names, from those that its columns name.
func (w *work) substitute(x *tiles.Matrix, s *complement) error {
	defer w.keep(w.held.Load(), 0)
	width := tiles.StripCols(w.field)
	count := ceilDiv(x.Cols(), width)
	sweeper, err := w.newSweeper(s, sketch{}, count)
	if err != nil {
		return err
	}
	known, wanted := selectRows(x, s.colIDs), selectRows(x, s.rowIDs)
	return sweeper.run(count, func(_ context.Context, k int, strip *tiles.Strip) error {
		cols := min(width, x.Cols()-k*width)
		strip.Matrix().View(0, 0, s.cols(), cols).CopyFrom(known.View(0, k*width, s.cols(), cols))
		strip.Run()
		wanted.View(0, k*width, s.rows(), cols).CopyFrom(strip.Matrix().View(s.unknowns(), 0, s.rows(), cols))
		return nil
	})
}

// canonical overwrites a basis of the null space. The columns outside the profile are its
// last independent rows, so K is in its reduced column echelon form, upside down.
func (w *work) canonical(x *tiles.Matrix, first int32) (r reduced, err error) {
	n, d := x.Rows(), x.Cols()
	if err := w.take(w.denseBytes(n, d) + 48*int64(n)); err != nil {
		return r, err
	}
	upwards := identity(n)
	slices.Reverse(upwards)
	decomposition, err := pluq.Decompose(w.ctx, selectRows(x, upwards), w.denseOptions()...)
	if err != nil {
		return r, err
	}
	if x, err = decomposition.Echelon(w.ctx, pluq.ReducedColumnEchelon, w.denseOptions()...); err != nil {
		return r, err
	}
	others := make([]int32, d)
	for k, i := range decomposition.RowProfile() {
		others[d-1-k] = upwards[i]
	}
	r.profile = without(identity(n), others)
	skipped, _ := slices.BinarySearch(others, first)
	r.k = &block{newLines(len(r.profile), 0), r.profile, others[skipped:]}
	return r, w.task("arrange", func() error {
		row := make([]uint64, r.k.cols())
		for _, j := range r.profile {
			x.ReadRow(int(upwards[j]), 0, row)
			for k, value := range slices.Backward(row) {
				if value == 0 {
					continue
				}
				if err := w.push(&r.k.lines, int32(len(row)-1-k), value); err != nil {
					return err
				}
			}
			r.k.end()
		}
		return nil
	})
}
