package pluq_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

// withPivots returns a random matrix whose pivots are those of the diagonal, as
// change leaves them. It is given the column of each row's pivot, or -1 for none.
func withPivots(random *rand.Rand, field tiles.Field, rows, cols int, change func(columns []int)) *tiles.Matrix {
	columns := make([]int, max(rows, cols))
	for i := range columns {
		columns[i] = i
	}
	change(columns)
	left, right := uniform(random, field, rows, rows), uniform(random, field, rows, cols)
	for i, j := range columns[:rows] {
		left.View(0, i, i, 1).Clear()
		left.Set(i, i, 1)
		if j < 0 || j >= cols {
			right.View(i, 0, 1, cols).Clear()
			continue
		}
		right.View(i, 0, 1, j).Clear()
		right.Set(i, j, 1+random.Uint64N(field.Modulus()-1))
	}
	return oracle.Product(left, right)
}

// Many workers go along the diagonal for as long as the pivots do. One never does.
func TestLeavingTheDiagonalAnywhereKeepsTheFactors(t *testing.T) {
	one, many := poolOf(t, 1), poolOf(t, 64)
	for seed := range uint64(150) {
		if testing.Short() && seed%5 > 0 {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 4))
		field, cutoff := must(tiles.NewField(everyWidth[random.IntN(len(everyWidth))])), 1+random.IntN(3)
		if seed%30 == 0 {
			cutoff = 16 // at which the shortcut can succeed
		}
		side := func() int { return 16*cutoff + 1 + random.IntN(100) }
		rows, cols := side(), side()
		if seed%3 == 1 {
			cols = rows
		}
		a := withPivots(random, field, rows, cols, func(columns []int) {
			for range random.IntN(4) {
				switch i := random.IntN(len(columns) - 8); random.IntN(6) {
				case 0: // the rank ends here
					for ; i < len(columns); i++ {
						columns[i] = -1
					}
				case 1:
					columns[i] = -1
				case 2:
					random.Shuffle(len(columns)-i, func(x, y int) { columns[i+x], columns[i+y] = columns[i+y], columns[i+x] })
				default:
					random.Shuffle(8, func(x, y int) { columns[i+x], columns[i+y] = columns[i+y], columns[i+x] })
				}
			}
		})
		options := []pluq.Option{pluq.WithCutoff(cutoff), pluq.WithOrder(pluq.Order(max(0, random.IntN(6)-3)))}
		want := must(pluq.Decompose(t.Context(), a.Clone(), append(options, pluq.WithPool(one))...))
		got := must(pluq.Decompose(t.Context(), a.Clone(), append(options, pluq.WithPool(many), pluq.WithTiles(tiles.WithTileSize(24+4*cutoff)))...))
		if err := pluq.Verify(t.Context(), a, got); err != nil || !sameFactors(got, want) {
			t.Errorf("seed %d: the factors differ, or %v", seed, err)
		}
	}
}

// Without the walk, every product either precedes or follows a search in the first quadrant.
func TestProductsRunBesideTheFirstQuadrant(t *testing.T) {
	a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(1009)), 128, 128, 128, 1))
	tr := must(trace.Record(t.Context(), func(ctx context.Context) error {
		return errorOf(pluq.Decompose(ctx, a, pluq.WithCutoff(2), pluq.WithPool(poolOf(t, 1)),
			pluq.WithTiles(tiles.WithTileSize(128), tiles.WithPlannedWorkers(8))))
	}))
	var searches []int // in order, since each follows the one before
	for i, task := range tr.Tasks {
		if task.Kind == "pluq" {
			searches = append(searches, i)
		}
	}
	search := searches[len(searches)*3/16] // in the second eighth of the diagonal
	before := mustPrecede(tr, search)
	for i, task := range tr.Tasks[:search] {
		if task.Name == "MM H" && task.Kind == "mm" && !before[i] {
			return
		}
	}
	t.Error("the search waits for every product that was planned before it")
}
