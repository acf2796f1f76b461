package pluq

import (
	"sync/atomic"

	"github.com/pluqpar/pluqpar/tiles"
)

// unlessZero calls start, or else ends the level with rank zero. At low rank most of the
// matrix ends that way, so the workers share the scan once the first rows give cause.
func (v *level) unlessZero(plan tiles.Plan, name string, start func(tiles.Plan, string)) {
	const firstRows, leastBandBits = 16, 1 << 21
	decide := func(plan tiles.Plan, zero bool) {
		if zero {
			*v.out = rankZero(v.m, v.n)
		} else {
			start(plan, name)
		}
	}
	bits := float64(v.m) * float64(v.n) * float64(v.A.Field().Bits())
	bands := int(min(float64(min(plan.Workers(), v.m/firstRows)), bits/leastBandBits))
	if bands < 2 || !rowRange(v.A, 0, firstRows).IsZero() {
		decide(plan, bands < 2 && v.A.IsZero())
		return
	}
	var nonzero atomic.Bool
	for b := range bands {
		band := bandOf(v.A, b, bands)
		plan.Then(tiles.Step{Name: name, Kind: "pluq", Reads: []*tiles.Matrix{band}}, func(tiles.Plan) {
			if !nonzero.Load() && !band.IsZero() {
				nonzero.Store(true)
			}
		})
	}
	plan.Then(stepOn(v.A, name, nil), func(plan tiles.Plan) { decide(plan, !nonzero.Load()) })
}

// bandOf returns part b of so many even bands of rows.
func bandOf(x *tiles.Matrix, b, bands int) *tiles.Matrix {
	top, bottom := bandEdges(x.Rows(), b, bands)
	return rowRange(x, top, bottom)
}

func bandEdges(rows, b, bands int) (top, bottom int) {
	edge := func(b int) int { return int(int64(rows) * int64(b) / int64(bands)) }
	return edge(b), edge(b + 1)
}
