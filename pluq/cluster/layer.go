package cluster

import (
	"context"
	"fmt"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// A layer is the basis of one slab, as [I V] on the columns that the slabs above leave.
type layer struct {
	rows, cols []int  // of the pivots, in the slab. Row k of V has its one in cols[k].
	minor      uint64 // on those rows and columns, both sorted
	v          *tiles.Matrix
}

// findLayer eliminates a slab, whose memory then holds V.
func findLayer(ctx context.Context, slab *tiles.Matrix, s settings) (layer, error) {
	basis, err := pluq.NewBasis(slab.Field(), slab.Cols())
	if err == nil {
		_, err = basis.Add(ctx, slab, s.pluq...)
	}
	if err != nil {
		return layer{}, err
	}
	order, v, err := basis.StandardForm(ctx, s.pluq...)
	if err != nil {
		return layer{}, err
	}
	l := layer{cols: slices.Clone(order[:v.Rows()]), minor: basis.Minor(), v: slab.View(0, v.Rows(), v.Rows(), v.Cols())}
	l.v.CopyFrom(v)
	rowOf := make(map[int]int, v.Rows())
	for _, pivot := range basis.Pivots() {
		rowOf[pivot.Col] = pivot.Row
	}
	for _, col := range l.cols {
		l.rows = append(l.rows, rowOf[col])
	}
	return l, nil
}

func (l layer) rank() int { return len(l.cols) }

// order returns the pivots' columns, and then the others as far as they move.
func (l layer) order() []int {
	taken := make([]bool, slices.Max(l.cols)+1)
	for _, col := range l.cols {
		taken[col] = true
	}
	order := slices.Clone(l.cols)
	for col, isTaken := range taken {
		if !isTaken {
			order = append(order, col)
		}
	}
	return order
}

// reduce clears the layer's columns in a slab, and returns the other columns.
func (l layer) reduce(ctx context.Context, slab *tiles.Matrix, order []int, s settings) (*tiles.Matrix, error) {
	rest := lastColumns(slab, l.v.Cols())
	step := tiles.Step{
		Name: "reduce", Kind: "cluster", Reads: []*tiles.Matrix{l.v}, Writes: []*tiles.Matrix{slab},
		MultiplyAdds: float64(slab.Rows()) * float64(l.rank()) * float64(rest.Cols()), Passes: 1,
	}
	return rest, tiles.Run(ctx, step, func(plan tiles.Plan) {
		plan = plan.Named("slab")
		plan.PermuteColumns(columns(slab, 0, len(order)), order)
		plan.MulSub(rest, columns(slab, 0, l.rank()), l.v)
	}, s.tiles...)
}

// sendLayer broadcasts the rank and the minor, then the pivots, and then V.
func (c *courier) sendLayer(ctx context.Context, l layer) error {
	r, pivots := broadcast(c, c.Index()), make([]uint64, l.rank())
	for k := range pivots {
		pivots[k] = uint64(l.rows[k])<<32 | uint64(l.cols[k])
	}
	if err := r.words(ctx, []uint64{uint64(l.rank()), l.minor}); err != nil {
		return err
	}
	if err := r.words(ctx, pivots); err != nil {
		return err
	}
	return c.carry(ctx, r, l.v)
}

// receiveLayer is the other end. Room has the shape of the slab, and gets V.
func (c *courier) receiveLayer(ctx context.Context, from int, room *tiles.Matrix) (layer, error) {
	r, head := broadcast(c, from), make([]uint64, 2)
	if err := r.words(ctx, head); err != nil {
		return layer{}, err
	}
	if head[0] > uint64(min(room.Rows(), room.Cols())) {
		return layer{}, fmt.Errorf("process %d found rank %d in a %d×%d slab", from, head[0], room.Rows(), room.Cols())
	}
	rank := int(head[0])
	l, pivots := layer{minor: head[1], v: room.View(0, 0, rank, room.Cols()-rank)}, make([]uint64, rank)
	if err := r.words(ctx, pivots); err != nil {
		return layer{}, err
	}
	for _, pivot := range pivots {
		l.rows, l.cols = append(l.rows, int(pivot>>32)), append(l.cols, int(uint32(pivot)))
	}
	return l, c.carry(ctx, r, l.v)
}
