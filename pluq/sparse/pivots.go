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
	lineCount := int64(b.rows()) + int64(b.cols())
	if err := w.take(4*int64(b.size()) + 20*int64(b.cols()) + 2*(4*int64(b.size())+24*lineCount)); err != nil {
		return nil, err
	}
	// Which way finds the most depends on the matrix, and is hard to foresee.
	var columns lines
	var leftmost []position
	err := w.tasks("pivots", 2, func(_ context.Context, k int) error {
		if k == 0 {
			columns = b.transposedPattern(b.cols())
		} else {
			leftmost = leftmostPivots(b)
		}
		return nil
	})
	if err != nil || len(leftmost) == min(b.rows(), b.cols()) {
		return leftmost, err
	}
	var found [2][]position
	sides := [2]*lines{&b.lines, &columns}
	err = w.tasks("pivots", 2, func(ctx context.Context, k int) (err error) {
		found[k], err = peel(ctx, sides[k], sides[1-k])
		return err
	})
	slices.Reverse(found[1])
	for k, p := range found[1] {
		found[1][k] = position{p.col, p.row}
	}
	return slices.MaxFunc([][]position{found[0], found[1], leftmost}, func(x, y []position) int { return len(x) - len(y) }), err
}

// leftmostPivots takes for each column the shortest row that starts there.
func leftmostPivots(b *block) (pivots []position) {
	rowOf := slices.Repeat([]int32{dropped}, b.cols())
	for i := range b.rows() {
		if index := b.indices(i); len(index) > 0 {
			if best := &rowOf[index[0]]; *best == dropped || len(index) < b.length(int(*best)) {
				*best = int32(i)
			}
		}
	}
	for j, i := range slices.Backward(rowOf) {
		if i != dropped {
			pivots = append(pivots, position{i, int32(j)})
		}
	}
	return pivots
}
