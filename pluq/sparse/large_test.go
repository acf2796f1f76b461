package sparse_test

import (
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
)

// These would take gigabytes densely. Their ranks are plain from their making,
// and the limit fails any method that lets them fill in.
func TestShuffledPatternsStaySparse(t *testing.T) {
	const side, n = 170, 170 * 170
	for name, c := range map[string]struct {
		cols, rank int
		columns    func(i int) []int
	}{
		"triangle": {n, n, func(i int) []int { return []int{i, i / 2, i / 3, i * 5 / 7}[:min(1+i, 4)] }},
		"cycle":    {n, n - 1, func(i int) []int { return []int{i, (i + 1) % n} }},
		"arrow": {n + 1, n, func(i int) []int {
			if i == 0 {
				return rand.New(rand.NewPCG(1, 1)).Perm(n + 1)
			}
			return []int{i, 0}
		}},
		"toric": {2 * n, n - 1, func(i int) []int {
			return []int{2 * i, 2*i + 1, 2 * (i - i%side + (i+side-1)%side), 2*((i+n-side)%n) + 1}
		}},
		// Each block of four is singular only by cancellation, so the complement is large and sparse.
		"blocks": {n, n / 4 * 3, func(i int) []int { return []int{i, i - i%4 + (i+1)%4} }},
		"cubes":  {n, n, func(i int) []int { return []int{i, i ^ 1, i ^ 2} }},
	} {
		for _, p := range []uint64{2, 42013} {
			random, b := rand.New(rand.NewPCG(p, 1)), sparse.NewBuilder(must(tiles.NewField(p)))
			rows, cols := random.Perm(n), random.Perm(c.cols)
			for i := range n {
				for _, j := range c.columns(i) {
					b.Add(rows[i], cols[j], 1)
				}
			}
			a := must(b.Matrix(n, c.cols, sparse.KeepLast))
			if rank, err := sparse.Rank(t.Context(), a, sparse.WithMemoryLimit(12*a.Bytes())); err != nil || rank != c.rank {
				t.Errorf("%s mod %d has rank %d, %v, want %d", name, p, rank, err, c.rank)
			}
		}
	}
}

// The rank is low by cancellation, which no pattern reveals.
func TestLowRankBehindManyEntries(t *testing.T) {
	for _, p := range []uint64{2, 3, 42013} {
		field, random := must(tiles.NewField(p)), rand.New(rand.NewPCG(p, 2))
		const n, rank = 1500, 200
		left, right := scattered(random, field, n, rank, 3), scattered(random, field, rank, n, 20)
		left.View(0, 0, rank, rank).Clear()
		right.View(0, 0, rank, rank).Clear()
		for k := range rank {
			left.Set(k, k, 1)
			right.Set(k, k, 1)
		}
		a := sparse.FromDense(product(t, left, right))
		for seed := range uint64(6) {
			if got := must(sparse.Rank(t.Context(), a, sparse.WithWhims(seed))); got != rank {
				t.Errorf("mod %d the rank is %d, want %d", p, got, rank)
			}
		}
	}
}
