package pluq

import (
	"fmt"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// RankProfileMatrix is the matrix of zeros and ones each of whose leading
// blocks has the same rank as that block of A. No row or column holds two ones.
type RankProfileMatrix struct {
	Rows, Cols int
	Pivots     []Pivot // the ones, sorted by row
}

// RankProfileMatrix returns P·[Iᵣ 0; 0 0]·Q, the rank profile matrix of A.
func (d *Decomposition) RankProfileMatrix() RankProfileMatrix {
	return RankProfileMatrix{d.Rows(), d.Cols(), d.Pivots()}
}

// Leading returns the rank profile matrix of the first rows rows and cols
// columns of A. It reads the pivots alone. A block that does not lie inside A
// is an [ErrShape].
func (d *Decomposition) Leading(rows, cols int) (RankProfileMatrix, error) {
	if rows < 0 || cols < 0 || rows > d.Rows() || cols > d.Cols() {
		return RankProfileMatrix{}, shapeErrorf("a %d×%d matrix has no leading %d×%d block", d.Rows(), d.Cols(), rows, cols)
	}
	outside := func(p Pivot) bool { return p.Row >= rows || p.Col >= cols }
	return RankProfileMatrix{rows, cols, slices.DeleteFunc(d.Pivots(), outside)}, nil
}

// Rank returns the number of pivots.
func (e RankProfileMatrix) Rank() int { return len(e.Pivots) }

// RowProfile returns the rows of the pivots, in increasing order.
func (e RankProfileMatrix) RowProfile() []int {
	return e.profile(func(p Pivot) int { return p.Row })
}

// ColumnProfile returns the columns of the pivots, in increasing order.
func (e RankProfileMatrix) ColumnProfile() []int {
	return e.profile(func(p Pivot) int { return p.Col })
}

func (e RankProfileMatrix) profile(index func(Pivot) int) []int {
	indices := make([]int, len(e.Pivots))
	for k, pivot := range e.Pivots {
		indices[k] = index(pivot)
	}
	slices.Sort(indices)
	return indices
}

// Dense returns e with its zeros written out, over the given field.
func (e RankProfileMatrix) Dense(field tiles.Field) (*tiles.Matrix, error) {
	if err := e.checkPivots(); err != nil {
		return nil, err
	}
	dense, err := tiles.NewMatrix(field, e.Rows, e.Cols)
	if err != nil {
		return nil, err
	}
	for _, pivot := range e.Pivots {
		dense.Set(pivot.Row, pivot.Col, 1)
	}
	return dense, nil
}

func (e RankProfileMatrix) checkPivots() error {
	rows, cols := map[int]bool{}, map[int]bool{}
	for _, p := range e.Pivots {
		if p.Row < 0 || p.Row >= e.Rows || p.Col < 0 || p.Col >= e.Cols {
			return fmt.Errorf("the pivot (%d, %d) lies outside a %d×%d matrix", p.Row, p.Col, e.Rows, e.Cols)
		}
		if rows[p.Row] || cols[p.Col] {
			return fmt.Errorf("the pivot (%d, %d) shares a row or a column with another", p.Row, p.Col)
		}
		rows[p.Row], cols[p.Col] = true, true
	}
	return nil
}
