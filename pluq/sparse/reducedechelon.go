package sparse

import "context"

// ReducedEchelon returns the m×n reduced row echelon form of a. Its first r
// rows start with their pivots, and the others are zero.
func ReducedEchelon(ctx context.Context, a *Matrix, options ...Option) (*Matrix, error) {
	return answer(ctx, a, options, func(w *work) (*Matrix, error) {
		r, err := w.reducedForm(a.block, 0)
		if err != nil {
			return nil, err
		}
		rank := len(r.profile)
		if err := w.take(linesBytes(2*rank, rank+r.k.size())); err != nil {
			return nil, err
		}
		rows, next := newLines(rank, rank+r.k.size()), 0
		for _, pivot := range r.profile {
			rows.push(pivot, 1)
			if next < r.k.rows() && r.k.rowIDs[next] == pivot {
				index, value := r.k.at(next)
				for k, j := range index {
					rows.push(r.k.colIDs[j], w.field.Neg(value[k]))
				}
				next++
			}
			rows.end()
		}
		return &Matrix{a.field, a.rows, a.cols, &block{rows, identity(rank), a.block.colIDs}}, nil
	})
}
