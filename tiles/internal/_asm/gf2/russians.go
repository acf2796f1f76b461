package main

import (
	"fmt"
	"math/bits"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tabulate walks each table in Gray's order, so that an entry costs one XOR.
func (t target) tabulate() {
	t.function("tabulate", "func(tables, lines *uint64, depth int)")
	Doc("tabulate" + t.name + " fills the tables from 1 to 64 lines.")
	tables, lines, depth := argument("tables"), argument("lines"), argument("depth")
	zero := t.zero()
	for offset := 0; offset < tableCount*lineBytes; offset += t.bytes { // lookup may read more tables than the lines fill
		t.move(zero, at(tables, offset/lineBytes*tableBytes+offset%lineBytes))
	}

	Label("table")
	var terms [tableBits][]reg.VecVirtual
	sum := t.loadLine(at(tables, 0))
	for step := uint(1); step < 1<<tableBits; step++ {
		changed := bits.TrailingZeros(step)
		if terms[changed] == nil {
			DECQ(depth)
			JS(operand.LabelRef("done"))
			terms[changed] = t.loadLine(at(lines, changed*lineBytes))
		}
		for i, v := range sum {
			t.xor(terms[changed][i], v, v)
		}
		t.storeLine(sum, at(tables, int(step^step>>1)*lineBytes))
	}
	ADDQ(operand.U32(tableBits*lineBytes), lines)
	ADDQ(operand.U32(tableBytes), tables)
	JMP(operand.LabelRef("table"))

	Label("done")
	leave()
}

// lookup has a loop for each of a few numbers of tables, as products of low
// rank are common.
func (t target) lookup() {
	t.function("lookup", "func(sums *uint64, a []uint64, tables *uint64, depth int)")
	Doc("lookup" + t.name + " adds to each line of sums the entries that a word of a names.")
	sums, tables, depth := argument("sums"), argument("tables"), argument("depth")
	a, count := slice("a")
	for _, used := range []int{2, 4, 8, tableCount} {
		deeper := fmt.Sprint("above", used)
		if used < tableCount {
			CMPQ(depth, operand.U8(used*tableBits))
			JA(operand.LabelRef(deeper))
		}
		repeat(fmt.Sprint("with", used), count, func() {
			word := GP64()
			MOVQ(at(a, 0), word)
			PREFETCHT0(at(a, 8*lineBytes))
			sum := t.loadLine(at(sums, 0))
			t.addEntries(sum, word, tables, used)
			t.storeLine(sum, at(sums, 0))
			ADDQ(operand.U8(8), a)
			ADDQ(operand.U8(lineBytes), sums)
		})
		leave()
		if used < tableCount {
			Label(deeper)
		}
	}
}

func (t target) addEntries(sum []reg.VecVirtual, word, tables reg.Register, used int) {
	entry := func(table int) operand.Mem {
		offset, width := GP64(), min(tableBits, 64-table*tableBits)
		RORXQ(operand.U8((table*tableBits-lineShift)&63), word, offset)
		ANDL(operand.U32((1<<width-1)<<lineShift), offset.As32())
		return operand.Mem{Base: tables, Index: offset, Scale: 1, Disp: table * tableBytes}
	}
	for table := 0; table < used; table++ {
		if t.bytes == 64 && table+1 < used {
			const xorOfThree = 0x96
			first := t.loadLine(entry(table))
			table++
			VPTERNLOGQ(operand.U8(xorOfThree), entry(table), first[0], sum[0])
			continue
		}
		from := entry(table)
		for i, v := range sum {
			t.xor(from.Offset(i*t.bytes), v, v)
		}
	}
}
