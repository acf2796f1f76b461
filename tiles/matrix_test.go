package tiles_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

func TestFieldAgreesWithBigIntegers(t *testing.T) {
	forTrials(t, func(t trial) {
		f, p := t.field, new(big.Int).SetUint64(t.field.Modulus())
		for _, raw := range []uint64{0, 1, f.Modulus() - 1, f.Modulus(), 1<<64 - 1, t.Uint64(), t.Uint64()} {
			a, b := f.Reduce(raw), t.Uint64N(f.Modulus())
			x, y := new(big.Int).SetUint64(raw), new(big.Int).SetUint64(b)
			inverse := new(big.Int)
			inverse.ModInverse(x, p) // stays 0 if there is none
			got := []uint64{a, f.Add(a, b), f.Sub(a, b), f.Neg(a), f.Mul(a, b), f.Inv(a)}
			for k, want := range []*big.Int{x, new(big.Int).Add(x, y), new(big.Int).Sub(x, y), new(big.Int).Neg(x), new(big.Int).Mul(x, y), inverse} {
				if want := new(big.Int).Mod(want, p).Uint64(); got[k] != want {
					t.Errorf("operation %d on %d and %d gives %d, want %d", k, raw, b, got[k], want)
				}
			}
		}
	})
}

func TestEntriesTakeTheNarrowestWidth(t *testing.T) {
	for p, bits := range map[uint64]int{2: 1, 3: 8, 251: 8, 257: 16, 65521: 16, 65537: 32, 1<<32 - 5: 32, 1<<32 + 15: 64} {
		field := must(tiles.NewField(p))
		size, least := must(tiles.MatrixBytes(field, 16000, 16000)), uint64(16000*16000/8*bits)
		if field.Bits() != bits || size < least || size > least+least/10 {
			t.Errorf("p = %d takes %d bits, and %d bytes for a side of 16000", p, field.Bits(), size)
		}
	}
}

func TestViewsShareEntriesAndCopiesDoNot(t *testing.T) {
	forTrials(t, func(t trial) {
		a := t.matrix(9, 150)
		before, transposed := a.Clone(), a.Transpose()
		a.View(1, 3, 7, 130).CopyFrom(a.View(2, 9, 7, 130))
		a.SelectRows([]int{8}).View(0, 60, 1, 70).Clear()
		row := make([]uint64, 150)
		for i := range 9 {
			a.ReadRow(i, 0, row)
			for j, got := range row {
				want := transposed.At(j, i)
				if i >= 1 && i < 8 && j >= 3 && j < 133 {
					want = before.At(i+1, j+6)
				} else if i == 8 && j >= 60 && j < 130 {
					want = 0
				}
				if got != want {
					t.Fatalf("entry (%d, %d) is %d, want %d", i, j, got, want)
				}
			}
		}
		if a.Equal(before) || a.IsZero() || !a.View(8, 60, 1, 70).IsZero() {
			t.Error("Equal or IsZero is wrong")
		}
	})
}

func TestAnIndexOutsideAViewPanics(t *testing.T) {
	view := must(tiles.NewMatrix(must(tiles.NewField(7)), 4, 4)).View(1, 1, 2, 2)
	for k, access := range []func(){
		func() { view.At(0, 2) }, func() { view.Set(-1, 0, 1) }, func() { view.View(1, 0, 2, 1) },
		func() { view.WriteRow(0, 1, []uint64{1, 2}) }, func() { view.SelectRows([]int{2}) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("access %d went through", k)
				}
			}()
			access()
		}()
	}
}

func TestInstructionSetsHaveNamesAndKernels(t *testing.T) {
	for _, set := range tiles.InstructionSets() {
		info := must(tiles.DescribeKernel(must(tiles.NewField(1009)), tiles.WithKernel(must(tiles.ParseInstructionSet(set.String())))))
		if info.InstructionSet != set || slices.Min([]int{info.MR, info.NR, info.KC, info.NC}) < 1 {
			t.Errorf("%v gives %+v", set, info)
		}
	}
	if _, err := tiles.ParseInstructionSet("sse2"); err == nil {
		t.Error("sse2 was accepted")
	}
}
