//go:build !purego

package gf2

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
)

var vectorKernels = []*kernel{
	assembly{loadAVX2, storeAVX2, flipAVX2, transposeAVX2, tabulateAVX2, lookupAVX2, eliminateAVX2}.kernel(isa.AVX2, 5000),
	russians512,
	affineKernel(russians512),
}

var russians512 = assembly{loadAVX512, storeAVX512, flipAVX512, transposeAVX512, tabulateAVX512, lookupAVX512, eliminateAVX512}.kernel(isa.AVX512, 10000)

type writeWords func(base *uint64, stride int, rows []int32, lines *uint64, words int)

// assembly is the generated routines for one instruction set. They take at least one row.
type assembly struct {
	load        func(base *uint64, stride int, rows []int32, lines *uint64, shift, from, to int) bool
	store, flip writeWords
	transpose   func(tile *uint64)
	tabulate    func(tables, lines *uint64, depth int)
	lookup      func(sums *uint64, a []uint64, tables *uint64, depth int)
	eliminate   func(groups, live []uint64, pivot, lead, first, width int, bit uint64)
}

func (asm assembly) kernel(set isa.Set, rate float64) *kernel {
	return &kernel{
		name: "four-russians", set: set, rate: rate,
		load:      asm.loadStrip,
		store:     func(strip block.Block, src []line) { writeStrip(strip, src, asm.store, setColumn) },
		flip:      func(strip block.Block, src []line) { writeStrip(strip, src, asm.flip, flipColumn) },
		transpose: func(t *tile) { asm.transpose(&t[0][0]) },
		tabulate:  func(t *tables, b *tile, depth int) { asm.tabulate(&t[0][0][0], &b[0][0], depth) },
		lookup: func(sums []line, a []uint64, t *tables, depth int) {
			asm.lookup(&sums[0][0], a, &t[0][0][0], depth)
		},
		toColumns: func(columns []uint64, stride int, lines []line) {
			toColumnsAVX2(&columns[0], stride, &lines[0][0], len(lines)/lineWords)
		},
		eliminate: asm.eliminate,
	}
}

// wordAt returns the address of word w in row 0 of b's memory.
func wordAt(b block.Block, w int) *uint64 { return (*uint64)(unsafe.Add(b.Base, w*8)) }

func (asm *assembly) loadStrip(dst []line, strip block.Block, at int) bool {
	start := strip.Col - at
	if start < 0 { // the word before a row may lie outside the memory
		return loadGo(dst, strip, at)
	}
	block.DeclareRead(strip, 1)
	dst = dst[:len(strip.Rows)]
	return asm.load(wordAt(strip, start/wordBits), strip.Stride, strip.Rows, &dst[0][0], start%wordBits, at, at+strip.Cols)
}

// writeStrip leaves whole words to assembly, and partial ones to Go's atomics.
func writeStrip(strip block.Block, src []line, whole writeWords, partial func(block.Block, int, []line, int, uint64)) {
	const height = 128 // rows that are still in the first-level cache for their partial words
	block.DeclareWrite(strip, 1)
	s := spanOf(strip)
	first, end := 0, s.count
	if s.head != ones {
		first++
	}
	if s.tail != ones && end > first {
		end--
	}
	for i := 0; i < len(strip.Rows); i += height {
		part := rows(strip, i, height)
		lines := src[i:][:len(part.Rows)]
		if first < end {
			whole(wordAt(strip, s.first+first), strip.Stride, part.Rows, &lines[0][first], end-first)
		}
		if first > 0 {
			partial(part, s.first, lines, 0, s.head)
		}
		if end < s.count {
			partial(part, s.first+end, lines, end, s.tail)
		}
	}
}

// flipColumn adds the masked word lane of each line to word w of a row of b's memory.
func flipColumn(b block.Block, w int, lines []line, lane int, mask uint64) {
	for i := range lines {
		flipWord((*uint64)(unsafe.Add(b.RowStart(i), w*8)), lines[i][lane], mask)
	}
}

// setColumn is flipColumn for an assignment.
func setColumn(b block.Block, w int, lines []line, lane int, mask uint64) {
	for i := range lines {
		setWord((*uint64)(unsafe.Add(b.RowStart(i), w*8)), lines[i][lane], mask)
	}
}
