package main

import (
	"bytes"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func TestFamiliesHaveTheirKnownShapesAndRanks(t *testing.T) {
	field, _ := tiles.NewField(prime)
	for name, want := range map[string][3]int{
		"chessboard 3 4 2":     {24, 36, 23}, // a torus
		"matching 5 1":         {15, 10, 9},  // the Petersen graph
		"macaulay 4 4 4 1":     {40, 35, 34}, // the Hilbert series (1+t)⁴ leaves one monomial
		"shuffled toric 6":     {36, 72, 35},
		"shuffled triangle 50": {50, 50, 50},
	} {
		var text bytes.Buffer
		if err := writeNamed(&text, name); err != nil {
			t.Fatal(err)
		}
		a, err := matio.Read(&text, field)
		if err != nil {
			t.Fatal(err)
		}
		d, err := pluq.Decompose(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		if got := [3]int{d.Rows(), d.Cols(), d.Rank()}; got != want {
			t.Errorf("%s has the rows, columns and rank %v, want %v", name, got, want)
		}
	}
	for _, name := range []string{"cube 3", "toric", "toric -1"} {
		if _, err := named(name); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestTheTwisterDrawsAsPythonDoes(t *testing.T) {
	random := seeded(1) // r = random.Random(1); [r.randrange(1000) for _ in range(5)]
	for _, want := range []int{137, 582, 867, 821, 782} {
		if got := random.below(1000); got != want {
			t.Fatalf("drew %d, want %d", got, want)
		}
	}
}
