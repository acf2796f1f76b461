//go:build !purego

package gf2

import (
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

// A kernel that failed its check would drop out of the other tests without a word.
func TestConformanceCoversGFNI(t *testing.T) {
	if name := New(isa.AVX512).Shape().Name; (name == "gfni") != hasGFNI() {
		t.Errorf("the kernel is %s, and that the CPU has GFNI is %t", name, hasGFNI())
	}
}

func TestTheFirstUseCheckFindsOneWrongBit(t *testing.T) {
	k := *portable
	if k.settle = func([]line) {}; !k.agreesWithPortable() {
		t.Error("a sound kernel is refused")
	}
	for row := range settledRows {
		if k.settle = func(sums []line) { sums[row][row] ^= 1 << (9 * row) }; k.agreesWithPortable() {
			t.Errorf("a wrong bit in row %d passes", row)
		}
	}
}
