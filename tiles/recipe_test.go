package tiles_test

import (
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

func TestFillRowsGivesThoseOfTheWholeMatrix(t *testing.T) {
	for _, p := range []uint64{2, 1009} {
		f, _ := tiles.NewField(p)
		for dense, random := range map[bool]func() (*tiles.Matrix, error){
			false: func() (*tiles.Matrix, error) { return tiles.RandomLEU(t.Context(), f, 700, 600, 550, 4) },
			true:  func() (*tiles.Matrix, error) { return tiles.RandomDense(t.Context(), f, 700, 600, 550, 4) },
		} {
			whole, err := random()
			if err != nil {
				t.Fatal(err)
			}
			r := tiles.Recipe{Rows: 700, Cols: 600, Rank: 550, Seed: 4, Dense: dense}
			for _, picked := range [][]int{{}, {0, 1}, {3, 511, 512, 680, 699}} {
				part := whole.View(100, 0, len(picked), 600).Clone()
				if err := r.FillRows(t.Context(), part, picked); err != nil || !part.Equal(whole.SelectRows(picked)) {
					t.Errorf("%v, %+v: rows %v differ, or %v", f, r, picked, err)
				}
			}
			for _, picked := range [][]int{{1}, {1, 1}, {-1, 0}, {0, 700}} {
				if r.FillRows(t.Context(), whole.View(0, 0, 2, 600), picked) == nil {
					t.Errorf("rows %v were accepted", picked)
				}
			}
		}
	}
}
