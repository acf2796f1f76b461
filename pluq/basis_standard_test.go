package pluq_test

import (
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestStandardFormAndMinorMeetTheirDefinitions(t *testing.T) {
	for seed := range uint64(60) {
		field, _ := tiles.NewField([]uint64{2, 7, 1<<64 - 59}[seed%3])
		rank, height := int(seed%10), []int{1, 4, 6, 12}[seed%4]
		a, _ := tiles.RandomLEU(t.Context(), field, 12, 11, rank, seed)
		b, _ := pluq.NewBasis(field, 11)
		for top := 0; top < 12; top += height {
			if _, err := b.Add(t.Context(), a.View(top, 0, height, 11).Clone()); err != nil {
				t.Fatal(err)
			}
		}
		order, v, err := b.StandardForm(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		columns := func(m *tiles.Matrix, picked []int) *tiles.Matrix { return m.Transpose().SelectRows(picked).Transpose() }
		if !slices.IsSorted(order[rank:]) || !oracle.Product(columns(a, order[:rank]), v).Equal(columns(a, order[rank:])) {
			t.Errorf("seed %d: %v in the order %v is not the standard form of %v", seed, v, order, a)
		}
		if want := oracle.Determinant(columns(a.SelectRows(b.RowProfile()), b.ColumnProfile())); b.Minor() != want {
			t.Errorf("seed %d: the minor is %d, want %d", seed, b.Minor(), want)
		}
		if rest, err := b.Reduce(t.Context(), a); err != nil || !rest.IsZero() {
			t.Errorf("seed %d: the basis no longer spans its rows: %v", seed, err)
		}
	}
}
