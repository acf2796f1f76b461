package sparse

import (
	"cmp"
	"context"
	"math"

	"github.com/pluqpar/pluqpar/tiles"
)

// source makes the dense rows that a basis takes.
type source struct {
	rows, cols int
	mostRank   int
	random     bool // the rows are random combinations, and a few dependent ones end them
	fill       func(slab *tiles.Matrix, first int) error
}

// margin returns a t with pᵗ ≥ 2^bits.
func (w *work) margin(bits float64) int {
	return int(bits/math.Log2(float64(w.field.Modulus()))) + 1
}

// spareRows is how many random combinations must be dependent before they are taken to span.
// That errs with a chance of at most 2·p⁻ᵗ each time that it is asked, and a call
// asks fewer than 2³¹ times.
func (w *work) spareRows() int { return w.margin(98) }

// sweptColumns gives the columns of S in order, or else random combinations that
// soon span them. If there is a sketch, it shortens them.
func (w *work) sweptColumns(s *complement, z sketch, inOrder bool) (from source, err error) {
	width := tiles.StripCols(w.field)
	from.cols = cmp.Or(z.rows(), s.rows())
	from.mostRank = min(s.cols(), s.rows(), from.cols)
	from.random = !inOrder && w.choose(float64(w.spareRows()+width), float64(s.cols()))
	var weights vectors
	if from.random {
		from.rows = from.mostRank + w.spareRows()
		weights, err = w.randomColumns(s.cols(), from.rows)
	} else {
		from.rows = s.cols()
		weights, err = w.unitColumns(from.rows)
	}
	if err != nil {
		return from, err
	}
	sweeper, err := w.newSweeper(s, z, ceilDiv(from.rows, width))
	from.fill = func(slab *tiles.Matrix, first int) error {
		return sweeper.run(ceilDiv(slab.Rows(), width), func(_ context.Context, k int, strip *tiles.Strip) error {
			top := k * width
			strip.LoadToeplitz(weights.strip(first + top))
			strip.Run()
			strip.StoreTransposed(slab.View(top, 0, min(width, slab.Rows()-top), slab.Cols()), strip.Matrix().Rows()-slab.Cols())
			return nil
		})
	}
	return from, err
}

// plainRows gives in order the rows of an S that has no pivots, and so needs no sweep.
func (w *work) plainRows(s *complement) source {
	const band = 64
	fill := func(slab *tiles.Matrix, first int) error {
		return w.tasks("arrange", ceilDiv(slab.Rows(), band), func(_ context.Context, k int) error {
			rows := slab.View(k*band, 0, min(band, slab.Rows()-k*band), slab.Cols())
			rows.Clear()
			for i := range rows.Rows() {
				index, value := s.at(first + k*band + i)
				for n, j := range index {
					rows.Set(i, int(j), value[n])
				}
			}
			return nil
		})
	}
	return source{rows: s.rows(), cols: s.cols(), mostRank: min(s.rows(), s.cols()), fill: fill}
}
