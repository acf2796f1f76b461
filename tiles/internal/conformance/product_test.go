package conformance

import (
	"fmt"
	"math/big"
	"math/bits"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

func (s subject) checkProduct(what string, c, a, b *operand) {
	s.Helper()
	sign := block.Sign(s.random.IntN(2))
	c.expect(s.product(c.entries, a.entries, b.entries, sign))
	s.MulAdd(s.scratch, c.Block, a.Block, b.Block, sign)
	s.check(what, c, a, b)
}

func TestConformanceOfProducts(t *testing.T) {
	forSubjects(t, func(s subject) {
		shape := s.Shape()
		nr := min(shape.NR, 128)
		sizes := [][3]int{{1, 1, 1}, {6, nr, 4}, {5, nr - 1, 3}, {13, 2*nr + 1, 11}, {7, 3, shape.KC + 5}, {2, min(9*shape.NC, 5000) + 3, 2}}
		for depth := 97; depth < 105; depth += 1 + s.random.IntN(3) { // deep enough for Winograd's inner product
			sizes = append(sizes, [3]int{13, nr + 1, depth})
		}
		for range 6 {
			sizes = append(sizes, [3]int{1 + s.random.IntN(15), 1 + s.random.IntN(80), 1 + s.random.IntN(20)})
		}
		for _, size := range sizes {
			m, n, k := size[0], size[1], size[2]
			s.checkProduct(fmt.Sprint("depth ", k), s.operand(m, n, s.arbitrary), s.operand(m, k, s.arbitrary), s.operand(k, n, s.arbitrary))
		}
	})
}

func TestConformanceOfProductsWithZeros(t *testing.T) {
	forSubjects(t, func(s subject) {
		const m, n, k = 20, 9, 300
		unless := func(zero func(i, j int) bool) func(i, j int) uint64 {
			return func(i, j int) uint64 {
				if zero(i, j) {
					return 0
				}
				return s.arbitrary(i, j)
			}
		}
		staircase := unless(func(i, j int) bool { return j < 17*i-60 || j > 19*i-100 && j != 3*i*i })
		gaps := unless(func(i, j int) bool { return i < 5 || i > 40 && i < 150 && i+j != 120 || i > 280 })
		s.checkProduct("staircase", s.operand(m, n, s.arbitrary), s.operand(m, k, staircase), s.operand(k, n, s.arbitrary))
		s.checkProduct("gaps", s.operand(7, n, s.arbitrary), s.operand(7, k, s.arbitrary), s.operand(k, n, gaps))
	})
}

func TestConformanceOfProductsInPlace(t *testing.T) {
	forSubjects(t, func(s subject) {
		for _, side := range []int{3, s.Shape().Diagonal} {
			square := s.operand(side, side, s.arbitrary)
			// Zeros that the product fills in must still count as zeros.
			corner := func(i, j int) uint64 { return uint64(max(0, 1-i-j)) }
			for _, entry := range []func(i, j int) uint64{s.arbitrary, corner} {
				wide, tall := s.operand(side, 5, entry), s.operand(7, side, entry)
				s.checkProduct("c is b", wide, square, wide)
				s.checkProduct("c is a", tall, tall, square)
			}
		}
	})
}

// extremes are the residues that make some kernel's sums largest.
func (s subject) extremes() []uint64 {
	values := []uint64{s.p - 1, s.p / 2, s.p - s.p/2, 1, 0}
	for _, low := range []uint64{1 << 7, 1 << 11, 1 << 15, 0x8000_8000_8000} { // the parts of a split residue
		top := s.p / 2 >> bits.Len64(low) << bits.Len64(low)
		values = append(values, (top-low)%s.p, (top+low-1)%s.p, s.signed((top+low)%s.p, block.Minus))
	}
	for _, radix := range []int64{1 << 8, 1 << 16} { // radix·b is as large as it gets
		p := new(big.Int).SetUint64(s.p)
		if b := new(big.Int).ModInverse(big.NewInt(radix), p); b != nil {
			values = append(values, s.mulAdd(0, b.Uint64(), s.p/2), (s.p/2-s.p/2/uint64(radix)-2)%s.p)
		}
	}
	return values
}

// Every row of A and column of B repeats one extreme value, past the depth at which sums are reduced.
func TestConformanceOfLargestSums(t *testing.T) {
	forSubjects(t, func(s subject) {
		values, p := s.extremes(), new(big.Int).SetUint64(s.p)
		n := len(values)
		cols := max(n, min(s.Shape().NR, 128)+1) // wide enough for Winograd's inner product
		for _, depth := range []int{s.Shape().KC, 2*s.Shape().KC + 1} {
			a := s.operand(n, depth, func(i, _ int) uint64 { return values[i] })
			b := s.operand(depth, cols, func(_, j int) uint64 { return values[j%n] })
			for _, sign := range []block.Sign{block.Plus, block.Minus} {
				c := s.operand(n, cols, func(_, _ int) uint64 { return s.p - 1 })
				for i, row := range c.entries {
					for j := range row {
						sum := new(big.Int).Mul(new(big.Int).SetUint64(values[i]), new(big.Int).SetUint64(values[j%n]))
						sum.Mul(sum, big.NewInt(int64(depth*(1-2*int(sign))))).Sub(sum, big.NewInt(1))
						row[j] = sum.Mod(sum, p).Uint64()
					}
				}
				s.MulAdd(s.scratch, c.Block, a.Block, b.Block, sign)
				s.check(fmt.Sprint("depth ", depth), c)
			}
		}
	})
}

func TestConformanceOfSums(t *testing.T) {
	forSubjects(t, func(s subject) {
		values := s.extremes()
		entry := func(_, _ int) uint64 { return values[s.random.IntN(len(values))] }
		for round, cols := range []int{1, 31, 64, 131, 200, 700} {
			x, y := s.operand(3, cols, entry), s.operand(3, cols, entry)
			dst, sign := []*operand{s.operand(3, cols, s.arbitrary), x, y}[round%3], block.Sign(round%2)
			for i, row := range dst.entries {
				for j := range row {
					row[j] = s.mulAdd(x.entries[i][j], 1, s.signed(y.entries[i][j], sign))
				}
			}
			s.Add(s.scratch, dst.Block, x.Block, y.Block, sign)
			s.check("sum", dst, x, y)
		}
	})
}
