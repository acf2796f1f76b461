package cluster

import (
	"context"
	"errors"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// NullSpace returns the n×(n−r) matrix of [pluq.Decomposition.NullSpace] on the
// first process, and nil on the others. It uses up the pivot rows: neither it nor
// [Elimination.Solve] can follow.
func (e *Elimination) NullSpace(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	field, free := e.shape.Field, e.columns[e.Rank():]
	basis, err := e.substitute(ctx, e.shape.Cols, len(free), newSettings(options))
	if basis == nil {
		return nil, err
	}
	if field.Modulus() != 2 {
		row := make([]uint64, len(free))
		for _, pivot := range e.pivots {
			basis.ReadRow(pivot.Col, 0, row)
			for j, entry := range row {
				row[j] = field.Neg(entry)
			}
			basis.WriteRow(pivot.Col, 0, row)
		}
	}
	for j, col := range free {
		basis.Set(col, j, 1)
	}
	return basis, nil
}

// Solve solves A·X = B, where the matrix is the [A B] of [Matrix.Augment]; the other
// methods describe that whole. It returns the X of [pluq.Decomposition.Solve] on the
// first process and nil on the others, or a *[pluq.InconsistentError] on all. It
// uses up the pivot rows, as [Elimination.NullSpace] does.
func (e *Elimination) Solve(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	unknowns := e.shape.Cols - e.shape.RightHandSides
	profile := slices.Sorted(slices.Values(e.columns[:e.Rank()]))
	if k, _ := slices.BinarySearch(profile, unknowns); k < len(profile) {
		return nil, &pluq.InconsistentError{Index: profile[k] - unknowns}
	}
	return e.substitute(ctx, unknowns, e.shape.RightHandSides, newSettings(options))
}

// substitute finds the last columns of the reduced echelon form, which have no
// pivots, from the bottom band up. The first process gets a rows×cols matrix that
// has each row of them at the index of its pivot's column.
func (e *Elimination) substitute(ctx context.Context, rows, cols int, s settings) (result *tiles.Matrix, err error) {
	if e.spent {
		return nil, errors.New("the pivot rows have been used up by an earlier answer")
	}
	e.spent = true
	if e.group.Index() == first {
		if result, err = tiles.NewMatrix(e.shape.Field, rows, cols); err != nil {
			return nil, err
		}
	}
	if cols == 0 {
		return result, nil
	}
	own, err := e.alignOwnBands(ctx, s)
	if err != nil {
		return nil, err
	}
	room, err := tiles.NewMatrix(e.shape.Field, min(e.shape.SlabHeight, e.Rank()), cols)
	if err != nil {
		return nil, err
	}
	c := courier{Group: e.group}
	for _, b := range slices.Backward(e.bands) {
		x := room.View(0, 0, b.height, cols)
		if b.v != nil {
			x, own = lastColumns(b.v, cols), own[:len(own)-1]
		}
		if err := c.carry(ctx, broadcast(e.group, b.owner), x); err != nil {
			return nil, err
		}
		if result != nil {
			result.SelectRows(e.columns[b.top:][:b.height]).CopyFrom(x)
		}
		for _, above := range own {
			weights := columns(above.v, b.top-above.top-above.height, b.height)
			if err := tiles.MulSub(ctx, lastColumns(above.v, cols), weights, x, s.tiles...); err != nil {
				return nil, err
			}
		}
	}
	return result, nil
}

// alignOwnBands returns this process's bands, with their columns in the final order.
// Until then each has them from left to right.
func (e *Elimination) alignOwnBands(ctx context.Context, s settings) (own []band, err error) {
	place := pluq.Permutation(e.columns).Inverse()
	for _, b := range e.bands {
		if b.v == nil {
			continue
		}
		start, order, j := b.top+b.height, make([]int, b.v.Cols()), 0
		for _, at := range place {
			if at >= start {
				order[at-start] = j
				j++
			}
		}
		if err := tiles.PermuteColumns(ctx, b.v, order, s.tiles...); err != nil {
			return nil, err
		}
		own = append(own, b)
	}
	return own, nil
}
