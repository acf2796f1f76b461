package tiles_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestRandomDenseIsUniformOverItsRank(t *testing.T) {
	for _, c := range []struct {
		p                uint64
		rows, cols, rank int
		matrices         int // ∏ (p^rows − p^k)(p^cols − p^k) / (p^rank − p^k), over k < rank
	}{{2, 3, 3, 2, 294}, {2, 3, 3, 3, 168}, {2, 4, 2, 2, 210}, {3, 2, 3, 1, 104}, {3, 2, 2, 2, 48}, {5, 2, 3, 0, 1}} {
		const each = 40
		field, err := tiles.NewField(c.p)
		if err != nil {
			t.Fatal(err)
		}
		counts := map[string]float64{}
		for seed := range uint64(each * c.matrices) {
			a, err := tiles.RandomDense(t.Context(), field, c.rows, c.cols, c.rank, seed)
			if err != nil || oracle.Rank(a) != c.rank {
				t.Fatalf("%+v, seed %d: error %v for\n%v", c, seed, err, a)
			}
			counts[fmt.Sprint(a)]++
		}
		var chiSquare float64
		for _, n := range counts {
			chiSquare += (n - each) * (n - each) / each
		}
		if mean := float64(c.matrices - 1); len(counts) != c.matrices || chiSquare > mean+4*math.Sqrt(2*mean) {
			t.Errorf("%+v: %d different matrices, with χ² = %.0f", c, len(counts), chiSquare)
		}
	}
}
