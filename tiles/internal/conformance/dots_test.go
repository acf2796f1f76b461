package conformance

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

func TestConformanceOfDots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	arbitrary := func() int16 { return int16(random.IntN(2*tiles.MaxLimb+1) - tiles.MaxLimb) }
	largest, least := func() int16 { return tiles.MaxLimb }, func() int16 { return -tiles.MaxLimb }
	for _, set := range tiles.InstructionSets() {
		t.Run(fmt.Sprintf("set %d", set), func(t *testing.T) {
			// The rows around the view hold entries that must not count.
			fill := func(rows, cols int, entry func() int16) tiles.Limbs {
				a, err := tiles.NewLimbs(rows+2, cols, tiles.WithKernel(set))
				if err != nil {
					t.Fatal(err)
				}
				for i := range a.Rows() {
					for k := range cols {
						a.Row(i)[k] = entry()
					}
				}
				return a.Slice(1, rows+1)
			}
			for _, size := range [][3]int{{0, 2, 3}, {2, 0, 3}, {3, 2, 0}, {1, 1, 1}, {4, 2, 16}, {7, 3, 17}, {5, 2, 496}, {6, 1, 497}, {23, 5, 1100}} {
				m, n, depth := size[0], size[1], size[2]
				for _, entries := range [][2]func() int16{{arbitrary, arbitrary}, {largest, largest}, {largest, least}} {
					checkDots(t, fill(m, depth, entries[0]), fill(n, depth, entries[1]))
				}
			}
		})
	}
}

func checkDots(t *testing.T, a, b tiles.Limbs) {
	t.Helper()
	const guard = -12345
	m, n := a.Rows(), b.Rows()
	c := make([]int64, m*n+4)
	for k := range c {
		c[k] = guard
	}
	a.Dots(c, b)
	for k, got := range c {
		want := int64(guard)
		if k < m*n {
			want = 0
			for l, x := range a.Row(k % m) {
				want += int64(x) * int64(b.Row(k / m)[l])
			}
		}
		if got != want {
			t.Fatalf("%d rows by %d: sum %d is %d, want %d", m, n, k, got, want)
		}
	}
}
