//go:build !purego

package gf2

import (
	"sync"

	"github.com/klauspost/cpuid/v2"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

// affineKernel multiplies by blocks of 8×8 bits with GFNI, in place of table look-ups.
func affineKernel(settled *kernel) *kernel {
	k := assembly{loadAVX512, storeAVX512, flipAVX512, transposeAVX512, tabulateGFNI, lookupGFNI, eliminateAVX512}.kernel(isa.AVX512, 15000)
	k.name, k.settled = "gfni", settled
	k.settle = func(sums []line) { settleGFNI(&sums[0][0], len(sums)/settledRows) }
	// This kernel is tested on an emulator that gets the instruction wrong, in a way that
	// cancels here. So each processor must show that it agrees, or it keeps the tables.
	k.works = sync.OnceValue(func() bool { return hasGFNI() && k.agreesWithPortable() })
	return k
}

func hasGFNI() bool { return isa.AVX512.Usable() && cpuid.CPU.Supports(cpuid.GFNI, cpuid.AVX512VBMI) }

// agreesWithPortable compares the two on one tile of arbitrary bits.
func (k *kernel) agreesWithPortable() bool {
	var s block.Scratch
	t, b := &take[tables](&s, 1)[0], take[tile](&s, 1)
	for i, words := 0, wordsOf(b); i < len(words); i++ {
		x := uint64(i+1) * 0x9e3779b97f4a7c15
		words[i] = (x ^ x>>29) * 0xbf58476d1ce4e5b9
	}
	var got, want [3 * settledRows]line // a pair of groups, and a single one
	a := wordsOf(b)[:len(got)]
	k.tabulate(t, &b[0], wordBits)
	k.lookup(got[:], a, t, wordBits)
	k.settle(got[:])
	portable.tabulate(t, &b[0], wordBits)
	portable.lookup(want[:], a, t, wordBits)
	return got == want
}
