package conformance

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

func (s subject) inverse(x uint64) uint64 {
	return new(big.Int).ModInverse(new(big.Int).SetUint64(x), new(big.Int).SetUint64(s.p)).Uint64()
}

func TestConformanceOfInverses(t *testing.T) {
	forSubjects(t, func(s subject) {
		for round, n := range []int{1, 6, 7, 10, s.Shape().Diagonal, s.Shape().Diagonal - 1, 19, 21} {
			part := block.Triangle{Upper: round%2 == 0, Unit: round%4 >= 2}
			square := s.operand(n, n, func(i, j int) uint64 {
				if i == j && !part.Unit {
					return 1 + s.random.Uint64N(s.p-1)
				}
				return s.arbitrary(i, j)
			})
			dst := s.operand(n, n, s.arbitrary)
			s.Invert(s.scratch, dst.Block, square.Block, part)

			// Check that (I + dst)·T = I, on random vectors.
			v := s.operand(n, 2+16/s.bits, s.arbitrary).entries
			triangle, zero := make([][]uint64, n), make([][]uint64, n)
			for i := range n {
				s.storage.ReadRow(dst.Block, i, 0, dst.entries[i])
				triangle[i], zero[i] = slices.Clone(square.entries[i]), make([]uint64, len(v[0]))
				if part.Upper {
					clear(triangle[i][:i])
				} else {
					clear(triangle[i][i+1:])
				}
				if part.Unit {
					triangle[i][i] = 1
				}
			}
			image := s.product(zero, triangle, v, block.Plus)
			if !slices.EqualFunc(s.product(image, dst.entries, image, block.Plus), v, slices.Equal) {
				s.Fatalf("wrong inverse of side %d, %+v", n, part)
			}
			s.check("inverse", dst, square)
		}
	})
}

func TestConformanceOfGathers(t *testing.T) {
	forSubjects(t, func(s subject) {
		for round, cols := range []int{1, 9, 70, 200, 200, 333, 333, 40} {
			order := make([]int32, cols)
			for j, from := range s.random.Perm(cols) {
				order[j] = int32(from)
			}
			if round%2 == 1 { // two merged runs, as an elimination makes
				slices.Sort(order[:cols/4])
				slices.Sort(order[cols/4:])
			}
			if round > 3 {
				order = order[:cols/3]
			}
			x := s.operand(5, cols, func(i, j int) uint64 {
				if !slices.Contains(order, int32(j)) {
					return 0
				}
				return s.arbitrary(i, j)
			})
			for _, row := range x.entries {
				old := slices.Clone(row)
				clear(row)
				for j, from := range order {
					row[j] = old[from]
				}
			}
			s.Gather(order).Apply(s.scratch, x.Block)
			s.check(fmt.Sprint("order ", order), x)
		}
	})
}

func TestAGatherOverwritesColumnsThatItLeavesOut(t *testing.T) {
	forSubjects(t, func(s subject) {
		const rows, cols = 5, 1200
		order := []int32{0, 1100, 900, 1199}
		for _, sourcesAreZero := range []bool{false, true} {
			x := s.operand(rows, cols, func(i, j int) uint64 {
				if sourcesAreZero && (j == 0 || j > 100) {
					return 0
				}
				return s.arbitrary(i, j)
			})
			s.Gather(order).Apply(s.scratch, x.Block)
			for i, row := range x.entries {
				for j, from := range order {
					if got := s.storage.At(x.Block, i, j); got != row[from] {
						t.Fatalf("entry (%d, %d) is %d, want %d", i, j, got, row[from])
					}
				}
			}
		}
	})
}

func lead(n int, entry func(int) uint64) int {
	for k := range n {
		if entry(k) != 0 {
			return k
		}
	}
	return n
}

// A right-looking elimination runs beside the panel, and takes its pivots in a random order.
func TestConformanceOfPanels(t *testing.T) {
	forSubjects(t, func(s subject) {
		for _, size := range [][2]int{{1, 1}, {5, 70}, {70, 5}, {19, 22}, {4, 131}, {131, 4}} {
			m, n := size[0], size[1]
			x := s.operand(m, n, func(i, j int) uint64 { return s.arbitrary(i, j) * uint64(s.random.IntN(3)/2) })
			schur, factors := s.product(x.entries, make([][]uint64, m), nil, block.Plus), make([][]uint64, m)
			mark := s.scratch.Mark()
			panel := s.Panel(s.scratch, x.Block, min(m, n))
			var pivotRows []int
			var order []int32
			var upper [][]uint64
			for slices.ContainsFunc(schur, func(row []uint64) bool { return slices.Max(row) > 0 }) {
				i := s.random.IntN(m)
				j := lead(n, func(j int) uint64 { return schur[i][j] })
				if got := panel.RowLead(i); got != j {
					s.Fatalf("row %d of %d×%d leads at %d, want %d", i, m, n, got, j)
				}
				if j == n {
					continue
				}
				limit, top := s.random.IntN(m+1), lead(m, func(i int) uint64 { return schur[i][j] })
				if got := panel.ColumnLead(j, limit); got != min(top, limit) {
					s.Fatalf("column %d of %d×%d leads at %d, want %d", j, m, n, got, min(top, limit))
				}
				if lead(n, func(j int) uint64 { return schur[top][j] }) != j {
					continue
				}
				panel.Eliminate(top, j)
				pivotRow, multipliers := slices.Clone(schur[top]), make([][]uint64, m)
				inverse := s.inverse(pivotRow[j])
				for i := range m {
					multipliers[i] = []uint64{s.mulAdd(0, schur[i][j], inverse)}
					factors[i] = append(factors[i], multipliers[i][0])
				}
				schur = s.product(schur, multipliers, [][]uint64{pivotRow}, block.Minus)
				pivotRows, order, upper = append(pivotRows, top), append(order, int32(j)), append(upper, pivotRow)
			}
			for j := range int32(n) {
				if !slices.Contains(order, j) {
					order = append(order, j)
				}
			}
			for i, row := range x.entries {
				clear(row[copy(row, factors[i]):])
				for k, j := slices.Index(pivotRows, i), n-1; k >= 0 && j >= k; j-- {
					row[j] = upper[k][order[j]]
				}
			}
			panel.Finish(order)
			s.scratch.Release(mark)
			s.check("factors", x)
		}
	})
}

// In L·U, every product of an elimination is as large as it can be, and of one sign.
func TestConformanceOfPanelsOnTheWorstOperands(t *testing.T) {
	forSubjects(t, func(s subject) {
		for round, pair := range [][2]uint64{{s.p / 2, s.p / 2}, {s.p / 2, s.p - s.p/2}, {s.p - 1, s.p - 1}} {
			n := 128 - round // the largest sides of the methods for small blocks
			if s.bits == 64 {
				n -= 64
			} else if s.p > 2887 {
				n -= 32
			}
			l, u := pair[0], pair[1]
			x := s.operand(n, n, func(i, j int) uint64 {
				last := uint64(1) // L and U both have ones on the diagonal
				if i > j {
					last = l
				} else if i < j {
					last = u
				}
				return s.mulAdd(last, uint64(min(i, j)), s.mulAdd(0, l, u))
			})
			mark, order := s.scratch.Mark(), make([]int32, n)
			panel := s.Panel(s.scratch, x.Block, n)
			for i, row := range x.entries {
				if got := panel.RowLead(i); got != i {
					s.Fatalf("row %d leads at %d", i, got)
				}
				panel.Eliminate(i, i)
				copy(row, slices.Concat(slices.Repeat([]uint64{l}, i), []uint64{1}, slices.Repeat([]uint64{u}, n)))
				order[i] = int32(i)
			}
			panel.Finish(order)
			s.scratch.Release(mark)
			s.check("factors", x)
		}
	})
}

// The block is L·U with the given rank. One more entry then gives it a pivot off the diagonal.
func TestConformanceOfDiagonals(t *testing.T) {
	forSubjects(t, func(s subject) {
		values := s.extremes()
		for round, size := range [][3]int{{1, 1, 1}, {8, 8, 8}, {2, 3, 0}, {9, 5, 5}, {3, 17, 3}, {16, 16, 11}, {13, 8, 7}, {32, 29, 29}, {33, 64, 33}} {
			m, n, rank := size[0], size[1], size[2]
			factors := s.operand(m, n, func(i, j int) uint64 {
				value := []uint64{s.arbitrary(i, j), values[s.random.IntN(len(values))]}[round%2]
				switch {
				case min(i, j) >= rank:
					return 0
				case i == j:
					return max(value, 1)
				}
				return value
			}).entries
			entry := func(i, j int) (sum uint64) {
				for k := range min(i, j+1) {
					sum = s.mulAdd(sum, factors[i][k], factors[k][j])
				}
				if i <= j {
					sum = s.mulAdd(sum, 1, factors[i][j])
				}
				return sum
			}
			a := s.operand(m, n, entry)
			found, done := s.FactorDiagonal(s.scratch, &a.Block)
			if done {
				a.expect(factors)
			}
			if s.check("diagonal", a); done && found != rank || !done && round < 7 && s.p > 100 && s.p < 1<<63 {
				s.Errorf("a %d×%d block of rank %d gives %d, %t", m, n, rank, found, done)
			}
			if rank == min(m, n) {
				continue
			}
			a = s.operand(m, n, func(i, j int) uint64 { return s.mulAdd(entry(i, j), uint64((i+1)/m), uint64((j+1)/n)) })
			if _, done := s.FactorDiagonal(s.scratch, &a.Block); done {
				s.Errorf("the last entry of a %d×%d block is overlooked", m, n)
			}
			s.check("off the diagonal", a)
		}
	})
}

func TestScalarInverses(t *testing.T) {
	for _, p := range primes() {
		m, s := modular.New(p), subject{p: p, random: rand.New(rand.NewPCG(p, 2))}
		residues := []uint64{p - 1, p / 2, p - p/2}
		for shift := range 64 {
			residues = append(residues, 1<<shift%p, (p-1<<shift%p)%p, s.arbitrary(0, 0), s.arbitrary(0, 0)>>shift)
		}
		for _, a := range residues {
			if got := m.Inv(a); a == 0 && got != 0 || a != 0 && got != s.inverse(a) {
				t.Errorf("the inverse of %d mod %d is not %d", a, p, got)
			}
		}
	}
}

// textbook returns the rank of a matrix, which it overwrites, and the determinant of a square one.
func (s subject) textbook(a [][]uint64) (rank int, determinant uint64) {
	determinant = 1
	for j := range a[0] {
		i := rank + lead(len(a)-rank, func(i int) uint64 { return a[rank+i][j] })
		if i == len(a) {
			determinant = 0
			continue
		}
		if a[i], a[rank] = a[rank], a[i]; i != rank {
			determinant = s.signed(determinant, block.Minus)
		}
		pivotRow := a[rank]
		determinant, rank = s.mulAdd(0, determinant, pivotRow[j]), rank+1
		inverse := s.signed(s.inverse(pivotRow[j]), block.Minus)
		for _, row := range a[rank:] {
			weight := s.mulAdd(0, row[j], inverse)
			for k := j; k < len(row); k++ {
				row[k] = s.mulAdd(row[k], weight, pivotRow[k])
			}
		}
	}
	return rank, determinant
}

func TestConformanceOfTinyBatches(t *testing.T) {
	forSubjects(t, func(s subject) {
		sizes := [][2]int{{1, 1}, {2, 2}, {3, 3}, {8, 8}, {9, 4}, {4, 9}}
		if s.p == 2 {
			sizes = append(sizes, [2]int{64, 64}, [2]int{13, 63})
		}
		for _, size := range sizes {
			const count = 11
			m, n, extremes := size[0], size[1], []uint64{0, 0, s.p - 1, s.p / 2, s.p - s.p/2}
			x := s.operand(count, m*n, func(k, j int) uint64 {
				return []uint64{s.arbitrary(k, j), extremes[s.random.IntN(5)], s.arbitrary(k, j) * uint64(s.random.IntN(3)/2)}[k%3]
			})
			b := block.Batch{Block: x.Block, M: m, N: n, Ranks: make([]int, count)}
			if m == n {
				b.Determinants = make([]uint64, count)
			}
			s.EliminateTiny(s.scratch, b)
			s.check("batch", x)
			for k, flat := range x.entries {
				rank, determinant := s.textbook(slices.Collect(slices.Chunk(slices.Clone(flat), n)))
				if b.Ranks[k] != rank || m == n && b.Determinants[k] != determinant {
					s.Fatalf("matrix %d, %d×%d, has rank %d and determinant %d; got %d and %d", k, m, n, rank, determinant, b.Ranks, b.Determinants)
				}
			}
		}
	})
}
