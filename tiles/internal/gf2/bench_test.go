package gf2

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

func randomBlock(m, n, col int) block.Block {
	stride := int(block.Stride(col+n, 1))
	memory := block.Aligned(m*stride + block.Slack)
	_, _ = rand.NewChaCha8([32]byte{}).Read(memory) // it never fails
	return block.Over(memory, stride, make([]int32, m), col+n).View(0, col, m, n)
}

func BenchmarkMulAdd(b *testing.B) {
	for _, k := range All() {
		for _, size := range [][3]int{{4096, 4096, 4096}, {2048, 2048, 2048}, {256, 256, 4096}, {4096, 256, 256}, {1000, 32, 1000}} {
			m, depth, n := size[0], size[1], size[2]
			b.Run(fmt.Sprintf("set=%d/%s/%dx%dx%d", k.Shape().Set, k.Shape().Name, m, depth, n), func(b *testing.B) {
				var s block.Scratch
				c, x, y := randomBlock(m, n, n%64), randomBlock(m, depth, 0), randomBlock(depth, n, n%64)
				for b.Loop() {
					k.MulAdd(&s, c, x, y, block.Plus)
				}
				b.ReportMetric(2*float64(m)*float64(depth)*float64(n)*float64(b.N)/float64(b.Elapsed()), "Gop/s")
			})
		}
	}
}

func BenchmarkGather(b *testing.B) {
	const n = 4096
	order := randomOrder(rand.New(rand.NewPCG(1, 1)), n)
	for _, k := range All() {
		b.Run(fmt.Sprintf("set=%d", k.Shape().Set), func(b *testing.B) {
			var s block.Scratch
			x, g := randomBlock(n, n, 0), k.Gather(order)
			b.SetBytes(n * n / 8)
			for b.Loop() {
				g.Apply(&s, x)
			}
		})
	}
}
