package pluq

import (
	"errors"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

// Only a fault in the elimination could leave a Decomposition like these.
func TestVerifyRefusesAFaultyElimination(t *testing.T) {
	field, _ := tiles.NewField(7)
	a, _ := tiles.FromRows(field, [][]uint64{{1, 1}, {1, 1}})
	packed, _ := tiles.FromRows(field, [][]uint64{{1, 1}, {1, 0}})
	miscomputed, _ := tiles.FromRows(field, [][]uint64{{1, 1}, {2, 0}})
	straight, swapped := []int{0, 1}, []int{1, 0}
	if err := Verify(t.Context(), a, &Decomposition{packed: packed, rows: straight, cols: straight, rank: 1}); err != nil {
		t.Fatal(err)
	}
	for reason, d := range map[string]*Decomposition{
		"differs from the matrix":  {packed: miscomputed, rows: straight, cols: straight, rank: 1},
		"starts above its pivot":   {packed: packed, rows: swapped, cols: straight, rank: 1},
		"starts left of its pivot": {packed: packed, rows: straight, cols: swapped, rank: 1},
		"rank is not proved":       {packed: packed, rows: straight, cols: straight, rank: 2},
		"Q is not a permutation":   {packed: packed, rows: straight, cols: []int{0, 0}, rank: 1},
		"P is not a permutation":   {packed: packed, rows: []int{0, 0}, cols: straight, rank: 1},
	} {
		if wrong, ok := errors.AsType[*VerifyError](Verify(t.Context(), a, d)); !ok || !strings.Contains(wrong.Reason, reason) {
			t.Errorf("got %v, want %q", wrong, reason)
		}
	}
}
