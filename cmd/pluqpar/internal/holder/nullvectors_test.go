package holder

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestNullVectorsHaveTheEntriesOfTheNullSpace(t *testing.T) {
	field, _ := tiles.NewField(3)
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		a, _ := tiles.NewMatrix(field, 1+random.IntN(9), 1+random.IntN(9))
		for range 12 {
			a.Set(random.IntN(a.Rows()), random.IntN(a.Cols()), random.Uint64())
		}
		d, err := pluq.Decompose(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		v, form, find := nullVectors{profile: d.ColumnProfile()}, pluq.ReducedRowEchelon, d.NullSpace
		if seed%2 == 1 {
			v, form, find = nullVectors{profile: d.RowProfile(), left: true}, pluq.ReducedColumnEchelon, d.LeftNullSpace
		}
		v.reduced, _ = d.Echelon(t.Context(), form)
		want, _ := find(t.Context())
		for k := range want.Rows() * want.Cols() {
			i, j := k/want.Cols(), k%want.Cols()
			if got := string(v.AppendEntry(nil, i, j)); got != strconv.FormatUint(want.At(i, j), 10) {
				t.Fatalf("seed %d: entry (%d, %d) is %s in\n%v", seed, i, j, got, want)
			}
		}
	}
}
