package tiles_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

// BenchmarkMulAdd gives each kernel's rate on dense operands, packing included,
// on GOMAXPROCS workers.
func BenchmarkMulAdd(b *testing.B) {
	for _, p := range []uint64{2, 3, 251, 1009, 65521, 8388593, 67108859, 1073741789, 1<<31 - 1, 1125899906842597, 1152921504606846883, 1<<64 - 59} {
		field := must(tiles.NewField(p))
		n := map[int]int{1: 8192, 8: 3072, 16: 3072, 32: 1536, 64: 1024}[field.Bits()]
		b.Run(fmt.Sprintf("p=%d/n=%d", p, n), func(b *testing.B) {
			t := trial{Rand: rand.New(rand.NewPCG(1, 2)), field: field}
			x := t.matrix(n, n).Clone()
			y, z := x.Clone(), x.Clone()
			for b.Loop() {
				if err := tiles.MulAdd(b.Context(), z, x, y, tiles.WithStrassen(false)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(2*float64(n)*float64(n)*float64(n)*float64(b.N)/float64(b.Elapsed()), "Gop/s")
		})
	}
}
