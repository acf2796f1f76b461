package cluster

import (
	"fmt"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// An Elimination is what one process keeps of an m×n matrix A of rank r: all the
// pivots, and the pivot rows of its own slabs.
type Elimination struct {
	group Group
	shape Matrix // without slabs

	pivots  []pluq.Pivot // in the order of the layers' rows
	columns []int        // of A: those of the pivots, and then the others from left to right
	minor   uint64       // the determinant, once every row and column has a pivot
	bands   []band
	spent   bool // a substitution has overwritten the bands

	computing, waiting time.Duration
}

// A band is what stays of a layer that has pivots.
type band struct {
	owner       int
	top, height int           // among the pivots
	v           *tiles.Matrix // on its owner
}

func newElimination(g Group, a *Matrix) *Elimination {
	e := &Elimination{group: g, shape: *a, columns: make([]int, a.Cols), minor: 1}
	e.shape.Slabs = nil
	for j := range e.columns {
		e.columns[j] = j
	}
	return e
}

func (e *Elimination) owns(slab int) bool { return slab%e.group.Size() == e.group.Index() }

// record takes in the layer of a slab.
func (e *Elimination) record(slab int, l layer) {
	if l.rank() == 0 {
		return
	}
	b := band{owner: slab % e.group.Size(), top: e.Rank(), height: l.rank()}
	if e.owns(slab) {
		b.v = l.v
	}
	e.bands = append(e.bands, b)

	order, left := l.order(), e.columns[b.top:]
	before := slices.Clone(left[:len(order)])
	for place, from := range order {
		left[place] = before[from]
	}
	swaps := 0 // of neighbours, that bring the sorted columns to the front, mod 2
	for k, col := range l.cols {
		e.pivots = append(e.pivots, pluq.Pivot{Row: slab*e.shape.SlabHeight + l.rows[k], Col: left[k]})
		swaps ^= (col - k) & 1
	}
	if e.minor = e.shape.Field.Mul(e.minor, l.minor); swaps == 1 {
		e.minor = e.shape.Field.Neg(e.minor)
	}
}

// Rank returns r.
func (e *Elimination) Rank() int { return len(e.pivots) }

// RankProfileMatrix returns the rank profile matrix of A.
func (e *Elimination) RankProfileMatrix() pluq.RankProfileMatrix {
	pivots := append([]pluq.Pivot{}, e.pivots...)
	slices.SortFunc(pivots, func(x, y pluq.Pivot) int { return x.Row - y.Row })
	return pluq.RankProfileMatrix{Rows: e.shape.Rows, Cols: e.shape.Cols, Pivots: pivots}
}

// Determinant returns det A, in [0, p). It returns a [pluq.ErrShape] unless A is square.
func (e *Elimination) Determinant() (uint64, error) {
	if e.shape.Rows != e.shape.Cols {
		return 0, fmt.Errorf("%w: a %d×%d matrix has no determinant", pluq.ErrShape, e.shape.Rows, e.shape.Cols)
	}
	if e.Rank() < e.shape.Rows {
		return 0, nil
	}
	return e.minor, nil
}

// Times divides the time that [Eliminate] took on this process: it was either
// computing, or waiting for a message with nothing to compute.
func (e *Elimination) Times() (computing, waiting time.Duration) { return e.computing, e.waiting }
