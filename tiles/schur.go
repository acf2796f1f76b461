package tiles

import (
	"fmt"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// Schur is the Schur complement of a small block: the block, less the outer
// products of the pivots taken so far. It keeps the block's own indices, and is
// zero in the rows and columns of those pivots. Each call computes only what it needs.
type Schur struct{ panel block.Panel }

// RowLead returns the column of the first nonzero in row i, or the number of columns.
func (s Schur) RowLead(i int) int { return s.panel.RowLead(i) }

// ColumnLead returns the row of the first nonzero in column j, or limit if none lies above that.
func (s Schur) ColumnLead(j, limit int) int { return s.panel.ColumnLead(j, limit) }

// Eliminate takes (i, j) as the next pivot. It must be the first nonzero of both its row and its column.
func (s Schur) Eliminate(i, j int) { s.panel.Eliminate(i, j) }

// Factor plans the elimination of a small block, as one task. The search takes
// at most maxRank pivots, until the complement is zero, and returns an order of
// all the columns that starts with those of the pivots. Or it gives up and
// returns nil, which leaves the block as it was.
//
// The columns of a are then put in that order. The row of pivot k holds k
// multipliers and then its row of U. Any other row holds a multiplier for each
// pivot, and then zeros.
func (p Plan) Factor(a *Matrix, maxRank int, search func(Schur) (columns []int)) {
	if !p.accept(a.checkOutput(p.field)) || a.block.Empty() {
		return
	}
	maxRank = max(0, min(maxRank, a.Rows(), a.Cols()))
	duration := p.duration(p.field.volume(a.Rows(), a.Cols(), maxRank))
	p.add(task{kind: "pluq", duration: duration, writes: []block.Block{a.block}, body: func(p Plan) {
		defer p.worker.scratch.Release(p.worker.scratch.Mark())
		panel := p.arithmetic.Panel(&p.worker.scratch, a.block, maxRank)
		columns := search(Schur{panel})
		if columns == nil {
			return
		}
		if len(columns) != a.Cols() || !distinct(columns, a.Cols()) {
			p.accept(fmt.Errorf("the search returned no order of the columns of a %s matrix", a.shape()))
			return
		}
		panel.Finish(narrow(columns))
	}})
}
