package main

import (
	"math"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

func TestTheModelMeetsItsTwoLimits(t *testing.T) {
	field, err := tiles.NewField(1009)
	if err != nil {
		t.Fatal(err)
	}
	const n = 200_000
	for name, c := range map[string]struct {
		machine
		want float64
	}{
		"a free network leaves ⅔n³ operations to share":  {machine{4, 1e12, math.Inf(1)}, 2. / 3 * n * n * n / 4 / 1e12},
		"free arithmetic leaves n²/2 entries to be sent": {machine{2, math.Inf(1), 1e9}, n * n / 2 * 2 / 1e9},
	} {
		if got := c.seconds(field, n); math.Abs(got/c.want-1) > 0.01 {
			t.Errorf("%s: got %g s, want %g s", name, got, c.want)
		}
	}
}
