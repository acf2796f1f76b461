package gf2

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// exercise runs every operation that writes on b. Each result depends on the
// one before, so a lost or stray bit shows at the end.
func exercise(k block.Arithmetic, b block.Block, rounds int) {
	var s block.Scratch
	st, rng := NewStorage(), rand.New(rand.NewPCG(3, uint64(b.Col)))
	m, n := len(b.Rows), b.Cols
	square, other, tall := newSample(rng, m, m, 5).Block, newSample(rng, m, n, 9).Block, newSample(rng, n, m, 2).Block
	order, row := randomOrder(rng, n), make([]uint64, n)
	gather := k.Gather(order)
	for range rounds {
		k.MulAdd(&s, other, square, b, block.Plus)
		k.Add(&s, b, b, other, block.Plus)
		gather.Apply(&s, b)
		k.MulAdd(&s, b, square, other, block.Plus)
		st.Transpose(tall, b)
		st.Clear(b)
		if !st.IsZero(b) {
			return
		}
		st.Transpose(b, tall)
		st.Copy(rows(b, 0, 1), rows(other, 1, 1))
		st.ReadRow(b, 1, 0, row)
		st.WriteRow(b, 2, 0, row)
		st.Set(b, 3, 0, st.At(b, 2, n-1)+1)
		mark := s.Mark()
		k.Panel(&s, b, 0).Finish(order)
		s.Release(mark)
	}
}

func TestNeighboursInOneWordRunConcurrently(t *testing.T) {
	rounds := 300
	if testing.Short() {
		rounds = 20
	}
	edges := []int{0, 10, 11, 70, 128, 190, 250, 900, 910}
	eachKernel(t, func(t *testing.T, k block.Arithmetic, _ *rand.Rand) {
		fresh := func() sample { return newSample(rand.New(rand.NewPCG(4, 4)), 8, edges[len(edges)-1], 0) }
		inTurn, together := fresh(), fresh()
		var group sync.WaitGroup
		for e, j := range edges[:len(edges)-1] {
			exercise(k, columns(inTurn.Block, j, edges[e+1]-j), rounds)
		}
		for e, j := range edges[:len(edges)-1] {
			group.Go(func() { exercise(k, columns(together.Block, j, edges[e+1]-j), rounds) })
		}
		if group.Wait(); !slices.Equal(inTurn.memory, together.memory) {
			t.Error("views that share words give other results together than in turn")
		}
	})
}
