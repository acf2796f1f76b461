package conformance

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/gf2"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
	"github.com/pluqpar/pluqpar/tiles/internal/words"
)

// primes returns those of the benchmarks, and those next to each bound.
func primes() []uint64 {
	list := []uint64{2, 3, 1009, 8388593, 1<<31 - 1, 1125899906842597, 1<<64 - 59}
	list = append(list, 2887, 2897, 4093, 4099) // float32 ends, and then the table of inverses
	for _, bound := range []int{3, 5, 6, 8, 13, 16, 24, 25, 26, 30, 31, 32, 51, 52, 60, 61, 63} {
		for _, step := range []uint64{1, 1<<64 - 1} {
			p := uint64(1)<<bound + step
			for !new(big.Int).SetUint64(p).ProbablyPrime(0) {
				p += 2 * step
			}
			list = append(list, p)
		}
	}
	return list
}

// subject is one kernel at one prime.
type subject struct {
	*testing.T
	block.Arithmetic
	storage block.Storage
	p       uint64
	bits    int
	random  *rand.Rand
	scratch *block.Scratch
}

func forSubjects(t *testing.T, test func(s subject)) {
	for _, p := range primes() {
		m := modular.New(p)
		storage, all := gf2.NewStorage(), gf2.All()
		if p > 2 {
			storage, all = words.NewStorage(m), words.All(m)
		}
		for _, arithmetic := range all {
			t.Run(fmt.Sprintf("p=%d/set=%d/%s", p, arithmetic.Shape().Set, arithmetic.Shape().Name), func(t *testing.T) {
				s := subject{t, arithmetic, storage, p, m.Bits(), rand.New(rand.NewPCG(p, 1)), new(block.Scratch)}
				mark := s.scratch.Mark()
				for i, dirt := 0, block.Take[uint64](s.scratch, 1<<15); i < len(dirt); i++ {
					dirt[i] = 1<<64 - 1
				}
				s.scratch.Release(mark)
				test(s)
			})
		}
	}
}

// mulAdd returns c + a·b.
func (s subject) mulAdd(c, a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	return bits.Rem64(high+carry, low, s.p)
}

func (s subject) signed(x uint64, sign block.Sign) uint64 {
	if sign == block.Minus && x != 0 {
		return s.p - x
	}
	return x
}

func (s subject) arbitrary(_, _ int) uint64 { return s.random.Uint64N(s.p) }

// operand is a block inside a border of other entries, with its rows shuffled.
type operand struct {
	block.Block
	entries [][]uint64 // what the block should hold
	frame   block.Block
	border  [][]uint64
}

func (s subject) operand(rows, cols int, entry func(i, j int) uint64) *operand {
	left := s.random.IntN(12)
	width := left + cols + 9
	stride := int(block.Stride(width, s.bits))
	table := make([]int32, rows+2)
	x := &operand{frame: block.Over(block.Aligned(len(table)*stride+block.Slack), stride, table, width)}
	s.random.Shuffle(len(table), func(i, j int) { table[i], table[j] = table[j], table[i] })
	for i := range table {
		row := make([]uint64, width)
		for j := range row {
			if row[j] = s.p - 1 - uint64(j)%2; i > 0 && i <= rows && j >= left && j < left+cols {
				row[j] = entry(i-1, j-left)
			}
		}
		s.storage.WriteRow(x.frame, i, 0, row)
		if x.border = append(x.border, row); i > 0 && i <= rows {
			x.entries = append(x.entries, row[left:left+cols])
		}
	}
	x.Block = x.frame.View(1, left, rows, cols)
	return x
}

// check compares each operand with its entries, and its border with what it was.
func (s subject) check(what string, operands ...*operand) {
	s.Helper()
	for n, x := range operands {
		got := make([]uint64, x.frame.Cols)
		for i, want := range x.border {
			if s.storage.ReadRow(x.frame, i, 0, got); slices.Equal(got, want) {
				continue
			}
			j := 0
			for got[j] == want[j] {
				j++
			}
			s.Fatalf("%s: entry (%d, %d) of operand %d, %d×%d, is %d, want %d", what, i-1, j-x.Col, n, len(x.Rows), x.Cols, got[j], want[j])
		}
	}
}

// product returns c ± a·b.
func (s subject) product(c, a, b [][]uint64, sign block.Sign) (result [][]uint64) {
	for i := range c {
		row := slices.Clone(c[i])
		for k, weight := range a[i] {
			for j := 0; j < len(row) && weight != 0; j++ {
				row[j] = s.mulAdd(row[j], s.signed(weight, sign), b[k][j])
			}
		}
		result = append(result, row)
	}
	return result
}

func (x *operand) expect(entries [][]uint64) {
	for i, row := range entries {
		copy(x.entries[i], row)
	}
}
