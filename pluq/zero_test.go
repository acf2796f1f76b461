package pluq_test

import (
	"context"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestASharedScanMissesNoEntry(t *testing.T) {
	const rows, cols = 701, 400 // eight bands of 64-bit entries
	field, pool := must(tiles.NewField(1<<61-1)), poolOf(t, 8)
	for _, want := range [][]pluq.Pivot{
		nil, {{Row: 15, Col: 7}}, {{Row: 16, Col: 0}}, {{Row: 86, Col: 399}}, {{Row: 87, Col: 200}}, {{Row: 700, Col: 399}},
	} {
		a := must(tiles.NewMatrix(field, rows, cols))
		for _, pivot := range want {
			a.Set(pivot.Row, pivot.Col, 5)
		}
		if got := must(pluq.Decompose(t.Context(), a, pluq.WithPool(pool))).Pivots(); !slices.Equal(got, want) {
			t.Errorf("the pivots are %v, not %v", got, want)
		}
	}
}

// A block that only owes empty products is up to date, so the look-ahead must see that it is zero.
func TestTheLookAheadStopsAtZeroBlocks(t *testing.T) {
	const side, cutoff = 4096, 16
	a := must(tiles.RandomDense(t.Context(), must(tiles.NewField(2)), side, side, 4, 1))
	tr := must(trace.Record(t.Context(), func(ctx context.Context) error {
		return errorOf(pluq.Decompose(ctx, a, pluq.WithCutoff(cutoff), pluq.WithPool(poolOf(t, 1)),
			pluq.WithTiles(tiles.WithTileSize(side), tiles.WithPlannedWorkers(64))))
	}))
	levels := 0
	for _, task := range tr.Tasks {
		if task.Name == "after F and G" {
			levels++
		}
	}
	// Eight lead to the pivots, and a few to the corner of each block that looks ahead.
	if levels > 40 {
		t.Errorf("the recursion had %d levels", levels)
	}
}
