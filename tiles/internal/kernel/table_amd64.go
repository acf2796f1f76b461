//go:build !purego

package kernel

import (
	"math"
	"slices"

	"github.com/klauspost/cpuid/v2"

	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

//go:generate go -C ../_asm run ./amd64 ../kernel/routines_amd64

func vectorKernels() []candidate {
	const avx2, avx512 = 32, 64 // bytes of a vector
	vnni, ifma := cpuid.CPU.Supports(cpuid.AVX512VNNI), cpuid.CPU.Supports(cpuid.AVX512IFMA)
	planeAVX2 := planeRoutines{avx2, "vpmaddwd", planeAVX2Multiply6, planeAVX2Multiply1, pairing{planeAVX2Paired, pairsCorrectA, pairsCorrectB}}
	planeAVX512 := planeRoutines{avx512, "vpmaddwd", planeAVX512Multiply6, planeAVX512Multiply1, pairing{}}
	planeVNNI := planeRoutines{avx512, "vpdpwssd", planeVNNIMultiply6, planeVNNIMultiply1, pairing{}}
	words := routines{wordsAVX2PackA, wordsAVX2PackB, wordsAVX2Multiply6, wordsAVX2Multiply1}
	pairs := pairsKernel("vpdpwssd", avx512, routines{pairs16VNNIPackA, pairs16VNNIPackB, pairs16VNNIMultiply6, pairs16VNNIMultiply1})
	low := words52Kernel(1, routines{lowAVX512PackA, lowAVX512PackB, lowAVX512Multiply6, lowAVX512Multiply1})
	montgomery := montgomeryKernel(routines{montgomeryAVX512PackA, montgomeryAVX512PackB, montgomeryAVX512Multiply6, montgomeryAVX512Multiply1})

	// These need four vector pipes, and IFMA as fast as FMA. On other processors they come last.
	forZen := []candidate{
		{isa.AVX512, vnni, 8, 1 << 6, fused(pairing{smallBytesVNNIPaired, smallBytesVNNICorrectA, smallBytesVNNICorrectB}, 1.3,
			smallBytesKernel(routines{smallBytesVNNIPackA, smallBytesVNNIPackB, smallBytesVNNIMultiply6, smallBytesVNNIMultiply1}))},
		{isa.AVX512, vnni, 16, 1 << 13, fused(pairing{pairs16VNNIPaired, pairs16VNNICorrectA, pairs16VNNICorrectB}, 1.3, pairs)},
		{isa.AVX512, vnni, 32, 1 << 24, fused(pairing{planeVNNIPaired, pairs16VNNICorrectA, pairs16VNNICorrectB}, 1.3,
			karatsubaKernel(planeVNNI, karatsubaAVX512SplitA, karatsubaAVX512SplitB, karatsubaAVX512Join))},
		{isa.AVX512, ifma, 32, 1 << 25, fused(pairing{lowAVX512Paired, lowCorrectA, lowCorrectB}, 1.3, low)},
		{isa.AVX512, ifma, 32, 1 << 26, low},
		{isa.AVX512, ifma, 32, 1 << 32, fused(pairing{halvesAVX512Paired, halvesCorrectA, halvesCorrectB}, 1.8,
			words52Kernel(2, routines{halvesAVX512PackA, halvesAVX512PackB, halvesAVX512Multiply6, halvesAVX512Multiply1}))},
	}
	forAll := []candidate{
		{isa.AVX512, vnni, 8, 1 << 8, bytesKernel(routines{bytesVNNIPackA, bytesVNNIPackB, bytesVNNIMultiply6, bytesVNNIMultiply1})},
		{isa.AVX512, vnni, 16, 1 << 13, pairs},
		{isa.AVX512, vnni, 16, 1 << 16, splitPairsKernel("vpdpwssd", avx512, routines{splitPairsVNNIPackA, splitPairsVNNIPackB, splitPairsVNNIMultiply6, splitPairsVNNIMultiply1})},
		{isa.AVX512, vnni, 32, 1 << 24, karatsubaKernel(planeVNNI, karatsubaAVX512SplitA, karatsubaAVX512SplitB, karatsubaAVX512Join)},
		{isa.AVX512, vnni, 32, 1 << 32, remaindersKernel(planeVNNI, remainders32AVX512SplitA, remainders32AVX512SplitB, remainders32AVX512Join)},
		{isa.AVX512, ifma, 64, 1 << 51, fused(pairing{montgomeryAVX512Paired, montgomeryCorrectA, montgomeryCorrectB}, 1.8, montgomery)},
		{isa.AVX512, ifma, 64, 1 << 52, montgomery},
		{isa.AVX512, vnni, 64, math.MaxUint64, remaindersKernel(planeVNNI, remainders64AVX512SplitA, remainders64AVX512SplitB, remainders64AVX512Join)},

		{isa.AVX512, true, 8, 1 << 5, tinyKernel(avx512, routines{tinyAVX512PackA, tinyAVX512PackB, tinyAVX512Multiply6, tinyAVX512Multiply1})},
		{isa.AVX512, true, 8, 1 << 8, pairsKernel("vpmaddwd", avx512, routines{pairs8AVX512PackA, pairs8AVX512PackB, pairs8AVX512Multiply6, pairs8AVX512Multiply1})},
		{isa.AVX512, true, 16, 1 << 13, pairsKernel("vpmaddwd", avx512, routines{pairs16AVX512PackA, pairs16AVX512PackB, pairs16AVX512Multiply6, pairs16AVX512Multiply1})},
		{isa.AVX512, true, 16, 1 << 16, splitPairsKernel("vpmaddwd", avx512, routines{splitPairsAVX512PackA, splitPairsAVX512PackB, splitPairsAVX512Multiply6, splitPairsAVX512Multiply1})},
		{isa.AVX512, true, 32, 1 << 25, doublesKernel(avx512, routines{doublesAVX512PackA, doublesAVX512PackB, doublesAVX512Multiply6, doublesAVX512Multiply1})},
		{isa.AVX512, true, 32, 1 << 32, splitDoublesKernel(avx512, routines{splitDoublesAVX512PackA, splitDoublesAVX512PackB, splitDoublesAVX512Multiply6, splitDoublesAVX512Multiply1})},
		{isa.AVX512, true, 64, math.MaxUint64, remaindersKernel(planeAVX512, remainders64AVX512SplitA, remainders64AVX512SplitB, remainders64AVX512Join)},

		{isa.AVX2, true, 8, 1 << 3, paired(pairing{tiniestAVX2Paired, tiniestCorrectA, tiniestCorrectB},
			tiniestKernel(routines{tiniestAVX2PackA, tiniestAVX2PackB, tiniestAVX2Multiply6, tiniestAVX2Multiply1}))},
		{isa.AVX2, true, 8, 1 << 5, tinyKernel(avx2, routines{tinyAVX2PackA, tinyAVX2PackB, tinyAVX2Multiply6, tinyAVX2Multiply1})},
		{isa.AVX2, true, 8, 1 << 8, paired(pairing{pairs8AVX2Paired, pairsCorrectA, pairsCorrectB},
			pairsKernel("vpmaddwd", avx2, routines{pairs8AVX2PackA, pairs8AVX2PackB, pairs8AVX2Multiply6, pairs8AVX2Multiply1}))},
		{isa.AVX2, true, 16, 1 << 13, paired(pairing{pairs16AVX2Paired, pairsCorrectA, pairsCorrectB},
			pairsKernel("vpmaddwd", avx2, routines{pairs16AVX2PackA, pairs16AVX2PackB, pairs16AVX2Multiply6, pairs16AVX2Multiply1}))},
		{isa.AVX2, true, 16, 1 << 16, splitPairsKernel("vpmaddwd", avx2, routines{splitPairsAVX2PackA, splitPairsAVX2PackB, splitPairsAVX2Multiply6, splitPairsAVX2Multiply1})},
		{isa.AVX2, true, 32, 1 << 24, karatsubaKernel(planeAVX2, karatsubaAVX2SplitA, karatsubaAVX2SplitB, karatsubaAVX2Join)},
		{isa.AVX2, true, 32, 1 << 24, doublesKernel(avx2, routines{doublesAVX2PackA, doublesAVX2PackB, doublesAVX2Multiply6, doublesAVX2Multiply1})},
		{isa.AVX2, true, 32, 1 << 30, wordsKernel(words, pairing{wordsAVX2Paired, wordsCorrectA, wordsCorrectB})},
		{isa.AVX2, true, 32, 1 << 31, wordsKernel(words, pairing{})},
		{isa.AVX2, true, 32, 1 << 32, splitDoublesKernel(avx2, routines{splitDoublesAVX2PackA, splitDoublesAVX2PackB, splitDoublesAVX2Multiply6, splitDoublesAVX2Multiply1})},
		{isa.AVX2, true, 64, math.MaxUint64, remaindersKernel(planeAVX2, remainders64AVX2SplitA, remainders64AVX2SplitB, remainders64AVX2Join)},
	}
	if cpuid.CPU.VendorID == cpuid.AMD {
		return slices.Concat(forZen, forAll)
	}
	return slices.Concat(forAll, forZen)
}

func vectorRows(bits int) (subtractFunc, shuffleFunc) {
	return map[int]subtractFunc{8: subtract8AVX2, 16: subtract16AVX2, 32: subtract32AVX2, 64: subtract64AVX2}[bits], shuffleAVX2
}

func vectorDots(c0, c1 *int64, a, b0, b1 *int16, groups, stride int) {
	dotsAVX2(c0, c1, a, b0, b1, groups, stride)
}
