package radix_test

import (
	"math/big"
	"testing"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestTheLargestIntegersFitTheirLimbs(t *testing.T) {
	for _, base := range []int64{1<<23 + 9, 11863279, 1<<24 - 3, radix.Binary} {
		c := radix.Converter{Base: radix.New(base)}
		for length := 1; length < 9000; length += 1 + length/200*37 {
			x := new(big.Int).Lsh(big.NewInt(1), uint(length))
			x.Sub(x, big.NewInt(1))
			for range 2 {
				limbs := c.Limbs(length)
				digits, sum := make([]int64, (limbs+1)/2), new(big.Int)
				if c.Cut(digits, x.Neg(x)); length < 64 && length%2 == 1 {
					c.CutSmall(digits, x.Int64())
				}
				for k := len(digits) - 1; k >= 0; k-- {
					low, high := radix.Split(digits[k])
					if 2*k+1 == limbs {
						low, high = int16(digits[k]), 0
					}
					if max(low, -low, high, -high) > tiles.MaxLimb {
						t.Fatalf("base %d, %d bits: limbs %d and %d", base, length, low, high)
					}
					sum.Add(sum.Mul(sum, big.NewInt(base)), big.NewInt(int64(low)+int64(high)<<radix.LimbBits))
				}
				if joined := c.Join(digits); sum.Cmp(x) != 0 || joined.Cmp(x) != 0 {
					t.Fatalf("base %d: %v has limbs worth %v, and joins to %v", base, x, sum, joined)
				}
			}
		}
	}
}
