package euclid_test

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/euclid"
)

func TestFractionsOfEveryShareAreFound(t *testing.T) {
	const margin = 40
	random := rand.New(rand.NewSource(1))
	below := func(bits int) *big.Int { return new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(bits))) }
	for _, digits := range []int64{2, 3, 4, 9, 130, 700} {
		m := new(big.Int).Exp(big.NewInt(16777213), big.NewInt(digits), nil)
		room := m.BitLen() - margin - 3
		for trial := range 30 {
			share := []int{0, room, random.Intn(room)}[min(trial, 2)]
			d := below(room - share)
			want := new(big.Rat).SetFrac(below(share), d.SetBit(d, 0, 1))
			if trial%2 == 0 {
				want.Neg(want)
			}
			x := new(big.Int).ModInverse(want.Denom(), m)
			n, d, found := euclid.Fraction(x.Mul(x, want.Num()), m, margin)
			if !found || n.Cmp(want.Num()) != 0 || d.Cmp(want.Denom()) != 0 {
				t.Fatalf("%d digits: got %v/%v, want %v", digits, n, d, want)
			}
		}
		if n, d, found := euclid.Fraction(new(big.Int).Rand(random, m), m, margin); found {
			t.Errorf("an arbitrary residue passes for %v/%v", n, d)
		}
	}
}

func TestLongDivisorsAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewSource(2))
	below := func(bits int) *big.Int { return new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(bits))) }
	for _, bits := range [][3]int{{1, 90000, 90000}, {50000, 40000, 41000}, {90000, 1, 70000}, {90000, 9, 9}, {300, 81000, 200000}, {9, 9, 0}} {
		common := below(bits[0])
		common.SetBit(common, 0, 1)
		x, y := new(big.Int).Mul(common, below(bits[1])), new(big.Int).Mul(common, below(bits[2]))
		want := new(big.Int).GCD(nil, nil, x.Neg(x), y)
		if euclid.GCD(x, x, y).Cmp(want) != 0 {
			t.Errorf("lengths %v: a divisor of %d bits, want %d", bits, x.BitLen(), want.BitLen())
		}
	}
}
