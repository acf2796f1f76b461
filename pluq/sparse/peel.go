package sparse

import (
	"context"
	"slices"
)

// position is a place in a block.
type position struct{ row, col int32 }

// structuralPivots returns entries that form a triangle: the row of each is
// zero in the columns of those after it. It takes time in proportion to the
// entries, and no arithmetic.
func (w *work) structuralPivots(b *block) ([]position, error) {
	defer w.keep(w.held.Load(), 0)
	if err := w.take(linesBytes(b.cols(), b.size()) + 2*(4*int64(b.size())+16*int64(b.rows())+16*int64(b.cols()))); err != nil {
		return nil, err
	}
	var columns lines
	if err := w.task("arrange", func() error { columns = b.lines.transposed(b.cols()); return nil }); err != nil {
		return nil, err
	}
	// Which way finds more depends on the matrix, and is hard to foresee.
	var found [2][]position
	sides := [2]*lines{&b.lines, &columns}
	err := w.tasks("pivots", 2, func(ctx context.Context, k int) (err error) {
		found[k], err = peel(ctx, sides[k], sides[1-k])
		return err
	})
	if len(found[0]) >= len(found[1]) {
		return found[0], err
	}
	slices.Reverse(found[1])
	for k, p := range found[1] {
		found[1][k] = position{p.col, p.row}
	}
	return found[1], err
}

// peeler removes rows and columns from a pattern of nonzeros.
type peeler struct {
	rows, cols           *lines
	rowDegree, colDegree []int32   // the entries that are left; 0 or less once removed
	byDegree             [][]int32 // rows, under each degree that they have had
	least                int32     // no row that is left has a lower degree
	loneCols             []int32   // columns whose degree has reached 1
}

// peel takes as a pivot any entry that is alone in its row or column, and removes
// both. When there is none, it sets aside all but one column of a shortest row.
func peel(ctx context.Context, rows, cols *lines) ([]position, error) {
	p := newPeeler(rows, cols)
	var first, last []position
	for step := 0; ; step++ {
		if step%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if n := len(p.loneCols); n > 0 {
			j := p.loneCols[n-1]
			p.loneCols = p.loneCols[:n-1]
			if p.colDegree[j] == 1 {
				i := lightest(cols.indices(int(j)), p.rowDegree)
				last = append(last, position{i, j})
				p.removeRow(i)
			}
			continue
		}
		i, ok := p.shortestRow()
		if !ok {
			slices.Reverse(last)
			return append(first, last...), nil
		}
		index := rows.indices(int(i))
		first = append(first, position{i, lightest(index, p.colDegree)})
		p.rowDegree[i] = 0
		for _, j := range index {
			p.removeCol(j)
		}
	}
}

func newPeeler(rows, cols *lines) *peeler {
	p := &peeler{rows: rows, cols: cols, rowDegree: make([]int32, rows.count()), colDegree: make([]int32, cols.count()), least: 1}
	longest := 0
	for i := range p.rowDegree {
		p.rowDegree[i], longest = int32(rows.length(i)), max(longest, rows.length(i))
	}
	p.byDegree = make([][]int32, longest+1)
	for i, degree := range p.rowDegree {
		p.byDegree[degree] = append(p.byDegree[degree], int32(i))
	}
	for j := range p.colDegree {
		if p.colDegree[j] = int32(cols.length(j)); p.colDegree[j] == 1 {
			p.loneCols = append(p.loneCols, int32(j))
		}
	}
	return p
}

// lightest returns the index of the least degree among those that are left.
func lightest(indices, degree []int32) int32 {
	best := int32(-1)
	for _, k := range indices {
		if degree[k] > 0 && (best < 0 || degree[k] < degree[best]) {
			best = k
		}
	}
	return best
}

func (p *peeler) shortestRow() (i int32, ok bool) {
	for ; int(p.least) < len(p.byDegree); p.least++ {
		for rows := &p.byDegree[p.least]; len(*rows) > 0; {
			i, *rows = (*rows)[0], (*rows)[1:]
			if p.rowDegree[i] == p.least {
				return i, true
			}
		}
	}
	return 0, false
}

func (p *peeler) removeRow(i int32) {
	p.rowDegree[i] = 0
	for _, j := range p.rows.indices(int(i)) {
		if p.colDegree[j]--; p.colDegree[j] == 1 {
			p.loneCols = append(p.loneCols, j)
		}
	}
}

func (p *peeler) removeCol(j int32) {
	if p.colDegree[j] <= 0 {
		return
	}
	p.colDegree[j] = 0
	for _, i := range p.cols.indices(int(j)) {
		p.rowDegree[i]--
		if degree := p.rowDegree[i]; degree > 0 {
			p.byDegree[degree] = append(p.byDegree[degree], i)
			p.least = min(p.least, degree)
		}
	}
}
