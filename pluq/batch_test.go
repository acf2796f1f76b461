package pluq_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func ExampleDeterminants() {
	field, _ := tiles.NewField(7)
	batch, _ := tiles.FromRows(field, [][]uint64{
		{1, 2, 3, 4}, // [1 2; 3 4]
		{1, 2, 2, 4},
		{0, 1, 1, 0},
	})
	determinants, ranks, err := pluq.Determinants(context.Background(), batch, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(determinants, ranks)
	// Output: [5 0 6] [2 1 2]
}

func TestABatchGetsTheAnswersOfItsMatrices(t *testing.T) {
	ctx := t.Context()
	for _, p := range []uint64{2, 3, 1009, 65521, 1<<32 - 5, 1<<64 - 59} {
		field := must(tiles.NewField(p))
		most := field.MaxTinySide()
		for _, size := range [][3]int{{5, 5, 2700}, {most, most, 9}, {most + 1, most + 1, 9}, {3, most, 9}, {130, 130, 5}, {70, 2, 9}} {
			m, n, count := size[0], size[1], size[2]
			batch, ranks, determinants := must(tiles.NewMatrix(field, count, m*n)), make([]int, count), make([]uint64, count)
			for k := range count {
				ranks[k] = max(0, min(m, n)-k%5/2*(k%7))
				a := must(tiles.RandomLEU(ctx, field, m, n, ranks[k], uint64(k)))
				for i := range m { // in another order, for the sign
					batch.View(k, (i+k)%m*n, 1, n).CopyFrom(a.View(i, 0, 1, n))
				}
				determinants[k], _ = must(pluq.Decompose(ctx, a)).Determinant()
				if k%m*(m-k%m)%2 == 1 {
					determinants[k] = field.Neg(determinants[k])
				}
			}
			before := batch.Clone()
			got, want := fmt.Sprint(pluq.Ranks(ctx, batch, m, n)), fmt.Sprint(ranks, nil)
			if m == n {
				got, want = got+fmt.Sprint(pluq.Determinants(ctx, batch, n)), want+fmt.Sprint(determinants, ranks, nil)
			}
			if got != want || !batch.Equal(before) {
				t.Errorf("mod %d, %d×%d: got %.200s, want %.200s", p, m, n, got, want)
			}
		}
	}
}

func TestTheEdgesOfABatch(t *testing.T) {
	field := must(tiles.NewField(7))
	if got := fmt.Sprint(pluq.Determinants(t.Context(), must(tiles.NewMatrix(field, 2, 0)), 0)); got != "[1 1] [0 0] <nil>" {
		t.Errorf("two empty matrices gave %s", got)
	}
	if got := fmt.Sprint(pluq.Ranks(t.Context(), must(tiles.NewMatrix(field, 0, 6)), 2, 3)); got != "[] <nil>" {
		t.Errorf("no matrices gave %s", got)
	}
	batch := must(tiles.NewMatrix(field, 2, 6))
	for _, sides := range [][2]int{{2, 2}, {-2, -3}} {
		if _, err := pluq.Ranks(t.Context(), batch, sides[0], sides[1]); !errors.Is(err, pluq.ErrShape) {
			t.Errorf("sides %v gave %v", sides, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := pluq.Ranks(cancelled, batch, 2, 3); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gave %v", err)
	}
}
