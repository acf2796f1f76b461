package number

import (
	"fmt"
	"math/big"
	"math/rand"
	"testing"
)

// Runs of nines and of zeros are where a rounded fraction would show.
func TestDecimalAgreesWithMathBig(t *testing.T) {
	var d Decimal
	random := rand.New(rand.NewSource(1))
	for n := 0; n < 6500; n += 1 + n/100*7 {
		ten, two := powerOfTen(n), new(big.Int).Lsh(big.NewInt(1), uint(n))
		arbitrary := new(big.Int).Rand(random, two)
		for _, near := range []*big.Int{ten, two, arbitrary, new(big.Int).Mul(arbitrary, powerOfTen(n/2)), new(big.Int).Neg(ten)} {
			for step := range int64(3) {
				x := new(big.Int).Add(near, big.NewInt(step-1))
				if got, want := string(d.Append([]byte("0"), x)), "0"+x.String(); got != want {
					t.Fatalf("got %s, want %s", got, want)
				}
			}
		}
	}
}

func BenchmarkDecimal(b *testing.B) {
	for _, words := range []uint{4, 30, 160, 300} {
		x := new(big.Int).Rand(rand.New(rand.NewSource(1)), new(big.Int).Lsh(big.NewInt(1), 64*words))
		var d Decimal
		var text []byte
		b.Run(fmt.Sprint(words), func(b *testing.B) {
			for b.Loop() {
				text = d.Append(text[:0], x)
			}
		})
		b.Run(fmt.Sprint(words, "/big"), func(b *testing.B) {
			for b.Loop() {
				text = x.Append(text[:0], 10)
			}
		})
	}
}
