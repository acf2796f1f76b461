package pluq

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// Decomposition is A = P·L·U·Q for an m×n matrix A of rank r: P and Q are
// permutations, L is m×r unit lower triangular and U is r×n upper triangular
// with a nonzero diagonal. It never changes, so goroutines may share it.
type Decomposition struct {
	// packed is m×n. It holds L below its diagonal, U from its diagonal up,
	// and zeros in its trailing (m−r)×(n−r) block.
	packed *tiles.Matrix

	// Entry (k, l) of L·U is entry (rows[k], cols[l]) of A. The first r of
	// each name the pivots, and the others increase.
	rows, cols []int
	rank       int
}

// Pivot is the place of a one in the rank profile matrix.
type Pivot struct{ Row, Col int }

// Field returns the field of A.
func (d *Decomposition) Field() tiles.Field { return d.packed.Field() }

// Rows returns m.
func (d *Decomposition) Rows() int { return d.packed.Rows() }

// Cols returns n.
func (d *Decomposition) Cols() int { return d.packed.Cols() }

// Rank returns r.
func (d *Decomposition) Rank() int { return d.rank }

// RowProfile returns the lexicographically first r independent rows of A.
func (d *Decomposition) RowProfile() []int { return sorted(d.rows[:d.rank]) }

// ColumnProfile returns the lexicographically first r independent columns of A.
func (d *Decomposition) ColumnProfile() []int { return sorted(d.cols[:d.rank]) }

// Pivots returns the ones of A's rank profile matrix, sorted by row.
func (d *Decomposition) Pivots() []Pivot {
	pivots := make([]Pivot, d.rank)
	for k := range pivots {
		pivots[k] = Pivot{d.rows[k], d.cols[k]}
	}
	slices.SortFunc(pivots, func(x, y Pivot) int { return x.Row - y.Row })
	return pivots
}

// P returns the m×m permutation P.
func (d *Decomposition) P() Permutation { return Permutation(d.rows).Inverse() }

// Q returns the n×n permutation Q.
func (d *Decomposition) Q() Permutation { return slices.Clone(d.cols) }

// L returns a new matrix that holds L.
func (d *Decomposition) L() *tiles.Matrix { return d.buildL(startAlone()) }

// U returns a new matrix that holds U.
func (d *Decomposition) U() *tiles.Matrix { return d.buildU(startAlone()) }

// sorted never returns nil, so that an empty profile is [] in JSON.
func sorted(indices []int) []int {
	result := append([]int{}, indices...)
	slices.Sort(result)
	return result
}
