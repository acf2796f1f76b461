package sparse

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles"
)

// accumulator is a sparse row under elimination. It gives up its entries from
// the highest index down, in a time that does not depend on the gaps between them.
type accumulator struct {
	field tiles.Field
	lazy  bool // products are so small that their sums need no reducing
	sums  []uint64
	marks [3][]uint64 // a bit for each sum in use, and then for each word of the level before that is not zero
	word  int         // of marks[0]; no later one has a mark, unless this is -1
	terms int         // added so far
}

func accumulatorBytes(n int) int64 { return 9 * int64(n) }

func newAccumulator(field tiles.Field, n int) *accumulator {
	a := &accumulator{field: field, lazy: field.Bits() <= 16, sums: make([]uint64, n)}
	for level := range a.marks {
		n = n/64 + 1
		a.marks[level] = make([]uint64, n)
	}
	return a
}

// start makes an empty accumulator ready for entries at any index. Once pop has
// given an index, only lower ones may be added.
func (a *accumulator) start() { a.word = -1 }

// add adds factor times a row.
func (a *accumulator) add(factor uint64, index []int32, value []uint64) {
	a.terms += len(index) + 1
	value = value[:len(index)]
	sums, marks := a.sums, a.marks[0]
	for k, j := range index {
		if a.lazy {
			sums[j] += factor * value[k]
		} else {
			sums[j] = a.field.Add(sums[j], a.field.Mul(factor, value[k]))
		}
		marks[j>>6] |= 1 << (j & 63)
		a.marks[1][j>>12] |= 1 << (j >> 6 & 63)
		a.marks[2][j>>18] |= 1 << (j >> 12 & 63)
	}
}

// pop removes the nonzero of the highest index. Its value is 0 if there is none.
func (a *accumulator) pop() (index int32, value uint64) {
	for value == 0 {
		if (a.word < 0 || a.marks[0][a.word] == 0) && !a.nextWord() {
			return 0, 0
		}
		bit := bits.Len64(a.marks[0][a.word]) - 1
		a.marks[0][a.word] &^= 1 << (bit & 63)
		index = int32(a.word<<6 + bit)
		value, a.sums[index] = a.field.Reduce(a.sums[index]), 0
	}
	return index, value
}

// nextWord moves to the highest word that has a mark, and clears the stale marks on the way there.
func (a *accumulator) nextWord() bool {
	top := len(a.marks[2]) - 1
	if a.word >= 0 {
		top = a.word >> 12
	}
	for ; top >= 0; top-- {
		for high := &a.marks[2][top]; *high != 0; *high &^= 1 << (bits.Len64(*high) - 1) {
			middle := top<<6 + bits.Len64(*high) - 1
			for low := &a.marks[1][middle]; *low != 0; *low &^= 1 << (bits.Len64(*low) - 1) {
				if a.word = middle<<6 + bits.Len64(*low) - 1; a.marks[0][a.word] != 0 {
					return true
				}
			}
		}
	}
	return false
}

// row appends to entries row i of S, from right to left.
func (a *accumulator) row(s *complement, i int, entries []entry) []entry {
	a.start()
	index, value := s.at(s.pivots + i)
	a.add(1, index, value)
	for j, v := a.pop(); v != 0; j, v = a.pop() {
		if pivot := int(j) - s.cols(); pivot >= 0 {
			index, value = s.at(pivot)
			a.add(v, index, value)
		} else {
			entries = append(entries, entry{int32(i), j, v})
		}
	}
	return entries
}
