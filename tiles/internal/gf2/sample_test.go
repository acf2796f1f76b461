package gf2

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// sample is a view, with shuffled rows, of memory that is random all around it.
type sample struct {
	block.Block
	memory []byte
}

func newSample(rng *rand.Rand, m, n, col int) sample {
	stride := int(block.Stride(col+n+rng.IntN(2)*70, 1))
	memory := block.Aligned((m+1)*stride + block.Slack)
	for i := range memory {
		memory[i] = byte(rng.Uint32())
	}
	table := make([]int32, m+1)
	whole := block.Over(memory, stride, table, col+n)
	rng.Shuffle(len(table), func(i, j int) { table[i], table[j] = table[j], table[i] })
	return sample{whole.View(0, col, m, n), memory}
}

func entries(b block.Block) [][]uint64 {
	all := make([][]uint64, len(b.Rows))
	for i := range all {
		all[i] = make([]uint64, b.Cols)
		storage{}.ReadRow(b, i, 0, all[i])
	}
	return all
}

// check runs an operation, which must give the view the wanted entries and
// change no other bit of its memory.
func (s sample) check(t *testing.T, name string, want func(i, j int) uint64, operation func()) {
	t.Helper()
	memory := block.Aligned(len(s.memory))
	copy(memory, s.memory)
	expected := s.Block
	expected.Base = block.Over(memory, s.Stride, nil, 0).Base
	for i := range s.Rows {
		for j := range s.Cols {
			storage{}.Set(expected, i, j, want(i, j))
		}
	}
	if operation(); !slices.Equal(s.memory, memory) {
		t.Fatalf("%s is wrong on %d×%d entries from column %d", name, len(s.Rows), s.Cols, s.Col)
	}
}

// eachPlacement tries views that start and end on each side of the edges of words and lines.
func eachPlacement(rng *rand.Rand, try func(view func(m, n int) sample, col, n int)) {
	view := func(m, n int) sample { return newSample(rng, m, n, rng.IntN(2)*rng.IntN(130)) }
	for _, col := range []int{0, 1, 63, 64, 100} {
		for _, end := range []int{101, 128, 256, 300, 511, 512, 513, 575, 1060, 1100} {
			if !testing.Short() || rng.IntN(4) == 0 {
				try(view, col, end-col)
			}
		}
	}
}

func eachKernel(t *testing.T, test func(t *testing.T, k block.Arithmetic, rng *rand.Rand)) {
	for _, k := range All() {
		t.Run(fmt.Sprintf("set %d/%s", k.Shape().Set, k.Shape().Name), func(t *testing.T) { test(t, k, rand.New(rand.NewPCG(2, 2))) })
	}
}

func plusProduct(c, a, b block.Block) func(i, j int) uint64 {
	sum, right := entries(c), entries(b)
	for i, row := range entries(a) {
		for p, x := range row {
			for j := 0; x != 0 && j < c.Cols; j++ {
				sum[i][j] ^= right[p][j]
			}
		}
	}
	return func(i, j int) uint64 { return sum[i][j] }
}

func randomOrder(rng *rand.Rand, n int) []int32 {
	order := make([]int32, n)
	for j, from := range rng.Perm(n) {
		order[j] = int32(from)
	}
	return order
}
