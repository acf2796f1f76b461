package tiles_test

import (
	"fmt"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

func TestNewLimbsRefusesImpossibleShapes(t *testing.T) {
	for _, shape := range [][2]int{{-1, 1}, {1, -1}, {tiles.MaxSide, tiles.MaxSide}} {
		if _, err := tiles.NewLimbs(shape[0], shape[1]); err == nil {
			t.Errorf("%v: no error", shape)
		}
	}
}

func BenchmarkDots(b *testing.B) {
	for _, size := range [][3]int{{3000, 2, 1000}, {4400, 2, 200}, {400, 32, 200}, {800, 20, 400}} {
		m, n, depth := size[0], size[1], size[2]
		b.Run(fmt.Sprintf("%d×%d×%d", m, n, depth), func(b *testing.B) {
			x, _ := tiles.NewLimbs(m, depth)
			y, _ := tiles.NewLimbs(n, depth)
			for i := range m {
				x.Row(i)[0] = 1 // untouched pages would all be one
			}
			c := make([]int64, m*n)
			for b.Loop() {
				x.Dots(c, y)
			}
			b.ReportMetric(2*float64(b.N)*float64(m*n*depth)/float64(b.Elapsed()), "Gop/s")
		})
	}
}
