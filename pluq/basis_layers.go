package pluq

import (
	"context"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// A Basis is a staircase of layers. Each is in reduced form by itself, on the
// columns that those before it leave, and stores only its V:
//
//	I │ V₁
//	──┼───┬────
//	0 │ I │ V₂
//
// So a new layer changes none of the others, and reducing rows takes products
// only. Merged into one, layers take less memory and reduce a row sooner.
type layer struct {
	order columnOrder // brings its pivots' columns first
	v     *tiles.Matrix
}

func layerBytes(field tiles.Field, rows, cols int) uint64 {
	size, _ := tiles.MatrixBytes(field, rows, cols) // no side is larger than one that exists
	return size
}

func heightOf(layers []layer) (rows int) {
	for _, l := range layers {
		rows += l.v.Rows()
	}
	return rows
}

// deepLayer is the height from which a product by a layer runs at full speed.
func deepLayer(field tiles.Field) int {
	if field.Bits() == 1 {
		return 2048
	}
	return 512
}

// shallowTail returns where the layers start that should become one. Shallow
// layers merge like the digits of a binary counter: there are few of them at any
// time, and a row that came alone is copied only a few times.
func shallowTail(layers []layer) (first int) {
	if len(layers) == 0 {
		return 0
	}
	first = len(layers) - 1
	for height := layers[first].v.Rows(); first > 0; first-- {
		above := layers[first-1].v
		if above.Rows() > height+height/2 || above.Rows() >= deepLayer(above.Field()) {
			break
		}
		height += above.Rows()
	}
	return first
}

// reduce clears in x the columns of the layers' pivots, and returns the other columns.
func (w *work) reduce(x *tiles.Matrix, layers []layer) *tiles.Matrix {
	if w.err != nil || len(layers) == 0 {
		return x
	}
	step := tiles.Step{Name: "reduce", Kind: "pluq", Passes: 1, Writes: []*tiles.Matrix{x}}
	for _, l := range layers {
		step.MultiplyAdds += float64(x.Rows()) * float64(l.v.Rows()) * float64(l.v.Cols())
		step.Reads = append(step.Reads, l.v)
	}
	w.step(func(ctx context.Context) error {
		return tiles.Run(ctx, step, func(plan tiles.Plan) {
			plan, rest := plan.Named("slab"), x
			for _, l := range layers {
				plan.PermuteColumns(columnRange(rest, 0, len(l.order)), l.order)
				weights := columnRange(rest, 0, l.v.Rows())
				rest = columnRange(rest, l.v.Rows(), rest.Cols())
				plan.MulSub(rest, weights, l.v)
			}
		}, w.tiles...)
	})
	return columnRange(x, heightOf(layers), x.Cols())
}

// merge returns the one layer that does the work of the given ones.
func (w *work) merge(layers []layer) (merged layer) {
	last := layers[len(layers)-1].v
	merged.v = w.build(last.Field(), heightOf(layers), last.Cols(), func(v *tiles.Matrix) { merged.order = w.mergeInto(v, layers) })
	return merged
}

// mergeInto writes the V of that layer, by substitution from the bottom up, and returns its order.
func (w *work) mergeInto(v *tiles.Matrix, layers []layer) (below columnOrder) {
	bottom := v.Rows()
	for _, l := range slices.Backward(layers) {
		top := bottom - l.v.Rows()
		w.reduceInto(rowRange(v, top, bottom), l.v, layer{below, rowRange(v, bottom, v.Rows())})
		below, bottom = slices.Clone(l.order).follow(l.v.Rows(), below), top
	}
	return below
}

// reduceInto sets dst to what a layer leaves of src, which does not change.
func (w *work) reduceInto(dst, src *tiles.Matrix, by layer) {
	depth := by.v.Rows()
	if len(by.order) == 0 {
		w.copy(dst, columnRange(src, depth, src.Cols()))
		w.mulSub(dst, columnRange(src, 0, depth), by.v)
		return
	}
	w.build(src.Field(), min(src.Rows(), deepLayer(src.Field())), src.Cols(), func(room *tiles.Matrix) {
		for top := 0; top < src.Rows(); top += room.Rows() {
			bottom := min(top+room.Rows(), src.Rows())
			band := rowRange(room, 0, bottom-top)
			w.copy(band, rowRange(src, top, bottom))
			w.copy(rowRange(dst, top, bottom), w.reduce(band, []layer{by}))
		}
	})
}
