package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// VGF2P8AFFINEQB multiplies each byte of a word by the 8×8 matrix in the same word
// of another vector. Here the bytes are those of eight rows of A, and the matrices
// are blocks of B. So the sums of eight rows lie interleaved in their eight lines,
// until they are settled.

var gfni = target{"GFNI", 64}

type eight = [8]reg.VecVirtual

func loadEight(lines operand.Mem) (v eight) {
	for i := range v {
		v[i] = gfni.loadLine(lines.Offset(i * lineBytes))[0]
	}
	return v
}

func storeEight(v eight, lines reg.Register) {
	for i := range v {
		gfni.move(v[i], at(lines, i*lineBytes))
	}
	ADDQ(operand.U32(len(v)*lineBytes), lines)
}

// interleave takes eight vectors of items of 2^size bytes. In each 128 bits of the
// results, in order, come the first items of all eight, then the second, and so on.
func interleave(v eight, size int) eight {
	lows := []func(...operand.Op){VPUNPCKLBW, VPUNPCKLWD, VPUNPCKLDQ, VPUNPCKLQDQ}[size:]
	highs := []func(...operand.Op){VPUNPCKHBW, VPUNPCKHWD, VPUNPCKHDQ, VPUNPCKHQDQ}[size:]
	for stage := range 3 {
		var next eight
		for i := range next {
			run := 1 << stage // vectors that hold the same sources
			first := i&-(2*run) + i%(2*run)/2
			next[i] = ZMM()
			[]func(...operand.Op){lows[stage], highs[stage]}[i%2](v[first+run], v[first], next[i])
		}
		v = next
	}
	return v
}

// byteTable declares a vector of bytes.
func byteTable(name string, entry func(i int) int) operand.Mem {
	table := GLOBL(name, RODATA|NOPTR)
	for word := range 8 {
		var value uint64
		for i := range 8 {
			value |= uint64(entry(8*word+i)) << (8 * i)
		}
		DATA(8*word, operand.U64(value))
	}
	return table
}

// affineRoutines must come first, as data cannot start inside a function.
func affineRoutines() {
	transposed := byteTable("transposedBytes", func(i int) int { return i%8*8 + i/8 })
	zipped := byteTable("zippedBytes", func(i int) int { return i%2*8 + i%16/2 })
	affineTabulate()
	affineLookup(transposed)
	affineSettle(zipped)
}

func affineTabulate() {
	gfni.function("tabulate", "func(tables, lines *uint64, depth int)")
	Doc("tabulateGFNI turns each 8×8 bits of the lines into a matrix, in whole groups of 16 lines.")
	tables, lines, depth := argument("tables"), argument("lines"), argument("depth")
	ADDQ(operand.U8(15), depth)
	SHRQ(operand.U8(4), depth)
	ADDQ(depth, depth)
	var masks [3]reg.VecVirtual
	for stage, mask := range []uint32{0x55555555, 0x33333333, 0x0f0f0f0f} {
		word := GP32()
		masks[stage] = ZMM()
		MOVL(operand.U32(mask), word)
		VPBROADCASTD(word, masks[stage])
	}
	repeat("group", depth, func() {
		v := loadEight(at(lines, 0))
		for stage, mask := range masks { // then bit k of a byte of v[i] is bit i of that byte of line k
			for i, half := 0, 1<<stage; i < len(v); i = (i + half + 1) &^ half {
				const keepWhereMask, keepElsewhere = 0xe2, 0xb8
				up, down := ZMM(), ZMM()
				VPSLLQ(operand.U8(half), v[i+half], up)
				VPSRLQ(operand.U8(half), v[i], down)
				VPTERNLOGQ(operand.U8(keepWhereMask), up, mask, v[i])
				VPTERNLOGQ(operand.U8(keepElsewhere), down, mask, v[i+half])
			}
		}
		// Bit i of a product comes from byte 7 − i of the matrix.
		storeEight(interleave(eight{v[7], v[6], v[5], v[4], v[3], v[2], v[1], v[0]}, 0), tables)
		ADDQ(operand.U32(8*lineBytes), lines)
	})
	leave()
}

// affineLookup takes two groups at a time while it can. They share the loads of the matrices,
// which are slower than the products.
func affineLookup(transposed operand.Mem) {
	gfni.function("lookup", "func(sums *uint64, a []uint64, tables *uint64, depth int)")
	Doc("lookupGFNI adds the product to the interleaved sums of whole groups of eight rows.")
	sums, order, bytes := argument("sums"), gfni.loadLine(transposed)[0], AllocLocal(2*lineBytes)
	a, rows := slice("a")
	for _, groups := range []int{2, 1} {
		start, done := fmt.Sprint("groups", groups), fmt.Sprint("after", groups)
		Label(start)
		CMPQ(rows, operand.U8(8*(groups-1)))
		JLE(operand.LabelRef(done))
		v, from := make([]eight, groups), GP64()
		for g := range v {
			words := ZMM()
			VPERMB(at(a, g*lineBytes), order, words) // word k holds byte k of each row
			gfni.move(words, bytes.Offset(g*lineBytes))
			v[g] = loadEight(at(sums, 8*g*lineBytes))
		}
		PREFETCHT0(at(a, 8*lineBytes))
		PREFETCHT0(at(a, 9*lineBytes))
		LEAQ(bytes, from)
		addSixteens(v, from)
		for g := range v {
			storeEight(v[g], sums)
		}
		ADDQ(operand.U32(groups*lineBytes), a)
		SUBQ(operand.U8(8*groups), rows)
		JMP(operand.LabelRef(start))
		Label(done)
	}
	leave()
}

// addSixteens goes through the depth, with two bytes of each row at a time.
func addSixteens(sums []eight, bytes reg.Register) {
	tables, depth, loop := argument("tables"), argument("depth"), fmt.Sprint("sixteen", len(sums))
	Label(loop)
	x := make([][2]reg.VecVirtual, len(sums))
	for g := range x {
		for k := range x[g] {
			x[g][k] = ZMM()
			VPBROADCASTQ(at(bytes, g*lineBytes+8*k), x[g][k])
		}
	}
	for i := range 8 {
		matrices := [2]reg.VecVirtual{gfni.loadLine(at(tables, i*lineBytes))[0], gfni.loadLine(at(tables, (8+i)*lineBytes))[0]}
		for g := range sums {
			const xorOfThree = 0x96
			terms := [2]reg.VecVirtual{ZMM(), ZMM()}
			for k, term := range terms {
				VGF2P8AFFINEQB(operand.U8(0), matrices[k], x[g][k], term)
			}
			VPTERNLOGQ(operand.U8(xorOfThree), terms[0], terms[1], sums[g][i])
		}
	}
	ADDQ(operand.U8(16), bytes)
	ADDQ(operand.U32(16*lineBytes), tables)
	SUBQ(operand.U8(16), depth)
	JG(operand.LabelRef(loop))
}

func affineSettle(zipped operand.Mem) {
	gfni.function("settle", "func(sums *uint64, groups int)")
	Doc("settleGFNI gives each of eight rows its own line.")
	sums, order := argument("sums"), gfni.loadLine(zipped)[0]
	repeat("group", argument("groups"), func() {
		v := loadEight(at(sums, 0))
		for _, x := range v {
			VPSHUFB(order, x, x)
		}
		storeEight(interleave(v, 1), sums)
	})
	leave()
}
