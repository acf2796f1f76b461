package sparse

import (
	"math/rand/v2"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
)

// echelon is an echelon form of a block: sparse rows, and a basis of the columns that they leave.
type echelon struct {
	*staircase
	basis     *pluq.Basis
	basisCols []int32
}

// climbInAnyOrder takes the rows in an order of its own, each at its leftmost entry.
func (w *work) climbInAnyOrder(b *block, report func(float64)) (*staircase, error) {
	b, err := w.stagger(b)
	if err != nil {
		return nil, err
	}
	order, err := w.independentRowsFirst(b)
	if err != nil {
		return nil, err
	}
	e, err := w.newStaircase(b, order, false)
	if err != nil {
		return nil, err
	}
	return e, w.climb(e, nil, report)
}

// finishEchelon adds to a staircase the basis of the rows that it has left.
func (w *work) finishEchelon(e *staircase, report func(float64)) (echelon, error) {
	f := echelon{staircase: e}
	mark := w.held.Load()
	s, err := w.rest(f.staircase)
	if err != nil {
		return f, err
	}
	if f.basis, err = w.basisOf(s, finish{report: report}); err != nil {
		return f, err
	}
	f.basisCols = s.colIDs
	w.keep(mark, int64(f.basis.Bytes())+4*int64(s.cols()))
	return f, nil
}

// independentRowsFirst starts with the rows of structural pivots. A dependent row costs
// far more than those, and random combinations then deal with all of them at once.
// Rows that need no reducing lead, and the doubtful ones come last, shuffled.
func (w *work) independentRowsFirst(b *block) ([]int32, error) {
	pivots, err := w.structuralPivots(b)
	var leading, independent, others []int32
	taken, led := make([]bool, b.rows()), make([]bool, b.cols())
	for _, pivot := range pivots {
		if j := b.indices(int(pivot.row))[0]; led[j] {
			independent = append(independent, pivot.row)
		} else {
			leading, led[j] = append(leading, pivot.row), true
		}
		taken[pivot.row] = true
	}
	for i := range int32(b.rows()) {
		if !taken[i] {
			others = append(others, i)
		}
	}
	rand.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	return slices.Concat(leading, independent, others), err
}

// tailProfile returns the columns of the pivots of the basis, in order.
func (f echelon) tailProfile() (columns []int32) {
	for _, j := range f.basis.ColumnProfile() {
		columns = append(columns, f.basisCols[j])
	}
	return columns
}

// profile returns the columns of all the pivots, in order.
func (f echelon) profile() []int32 {
	columns := f.tailProfile()
	for _, pivot := range f.pivots {
		columns = append(columns, pivot.col)
	}
	slices.Sort(columns)
	return columns
}
