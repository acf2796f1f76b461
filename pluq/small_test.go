package pluq_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/internal/tally"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// BenchmarkSmall decomposes many different matrices, so that no branch can be
// learnt. The time includes copying each into place.
func BenchmarkSmall(b *testing.B) {
	for _, p := range []uint64{2, 3, 251, 1009, 65521, 8388593, 1<<31 - 1, 1<<60 - 93, 1<<64 - 59} {
		for _, n := range []int{4, 8, 16, 32, 64, 128, 256, 512, 1024} {
			b.Run(fmt.Sprintf("p=%d/n=%d", p, n), func(b *testing.B) {
				field := must(tiles.NewField(p))
				inputs := make([]*tiles.Matrix, 1+(1<<16)/(n*n))
				for seed := range inputs {
					inputs[seed] = must(tiles.RandomDense(b.Context(), field, n, n, n, uint64(seed)))
				}
				a := inputs[0].Clone()
				b.ReportAllocs()
				for i := 0; b.Loop(); i++ {
					a.CopyFrom(inputs[i%len(inputs)])
					must(pluq.Decompose(b.Context(), a))
				}
			})
		}
	}
}

func TestASmallMatrixAllocatesOnlyItsResult(t *testing.T) {
	for _, p := range []uint64{2, 1009, 1<<31 - 1, 1<<64 - 59} {
		field := must(tiles.NewField(p))
		original := must(tiles.RandomLEU(t.Context(), field, 12, 12, 12, 1))
		a, options := original.Clone(), []pluq.Option{pluq.WithTiles(tiles.WithStrassen(false))}
		least := math.Inf(1) // the race detector empties a sync.Pool at random
		for range 50 {
			least = min(least, testing.AllocsPerRun(1, func() {
				a.CopyFrom(original)
				must(pluq.Decompose(t.Context(), a, options...))
			}))
		}
		if least > 2 {
			t.Errorf("mod %d, a decomposition makes %v allocations", p, least)
		}
	}
}

// Counting sends every base case through the product's kernel, which is another elimination altogether.
func TestEveryBaseCaseGivesTheSameFactors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	counting := tally.With(t.Context(), new(tally.Reductions))
	for _, p := range []uint64{3, 251, 1009, 2887, 65521, 67108859, 1<<32 - 5, 1<<64 - 59} {
		for round := range 18 {
			m, n, order := 1+random.IntN(128), 1+random.IntN(128), pluq.WithOrder(pluq.Order(round%3))
			generate := []func(context.Context, tiles.Field, int, int, int, uint64, ...tiles.Option) (*tiles.Matrix, error){tiles.RandomLEU, tiles.RandomDense}[round%2]
			a := must(generate(t.Context(), must(tiles.NewField(p)), m, n, min(m, n, random.IntN(128)), uint64(round)))
			want, got := must(pluq.Decompose(counting, a.Clone(), order)).PLUQ(), must(pluq.Decompose(t.Context(), a, order)).PLUQ()
			if !slices.Equal(got.P, want.P) || !slices.Equal(got.Q, want.Q) || !got.L.Equal(want.L) || !got.U.Equal(want.U) {
				t.Errorf("mod %d, the factors of a %d×%d matrix differ in round %d", p, m, n, round)
			}
		}
	}
}
