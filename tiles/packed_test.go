package tiles_test

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

func TestPackedRowsComeBackAndBadOnesAreRefused(t *testing.T) {
	for _, p := range []uint64{2, 3, 251, 257, 65521, 65537, 1<<32 - 5, 1<<61 - 1, 1<<64 - 59} {
		f, _ := tiles.NewField(p)
		whole, err := tiles.RandomDense(t.Context(), f, 5, 140, 5, p)
		if err != nil {
			t.Fatal(err)
		}
		whole.Set(1, 3, p-1)
		for _, cols := range []int{0, 1, 7, 64, 131} {
			from := whole.View(1, 3, 3, cols)
			data := from.AppendPacked(nil)
			if want := 3 * ((cols*f.Bits() + 63) / 64 * 8); len(data) != want || 3*from.PackedRowBytes() != want {
				t.Fatalf("%v: 3×%d takes %d bytes, want %d", f, cols, len(data), want)
			}
			got, want := whole.Clone(), whole.Clone()
			want.View(2, 5, 3, cols).CopyFrom(from)
			to := got.View(2, 5, 3, cols)
			if err := to.SetPacked(data); err != nil || !got.Equal(want) {
				t.Fatalf("%v: 3×%d came back changed, or with %v", f, cols, err)
			}
			if to.SetPacked(append(data, 0)) == nil {
				t.Errorf("%v: a byte too many was accepted", f)
			}
			for j := 0; j < cols && p > 2; j++ {
				for _, bad := range []uint64{p, ^uint64(0)} {
					spoilt := slices.Clone(data)
					copy(spoilt[j*f.Bits()/8:], binary.LittleEndian.AppendUint64(nil, bad)[:f.Bits()/8])
					if to.SetPacked(spoilt) == nil {
						t.Fatalf("%v: %d was accepted in column %d", f, bad, j)
					}
				}
			}
		}
	}
}
