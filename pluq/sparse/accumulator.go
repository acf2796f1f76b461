package sparse

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles"
)

// accumulator is a sparse row under elimination. It gives up its entries from
// the highest index down, in a time that hardly depends on the gaps between them.
type accumulator struct {
	field tiles.Field
	wrap  uint64      // 2⁶⁴ mod p
	sums  []uint64    // not yet reduced
	marks [3][]uint64 // a bit for each sum in use, and then for each word of the level before that may have one
	word  int         // of marks[0]; no later one has a mark, unless this is -1
	terms int         // added since the start

	entries []entry // of the last row
}

func accumulatorBytes(n int) int64 { return 9 * int64(n) }

func newAccumulator(field tiles.Field, n int) *accumulator {
	a := &accumulator{field: field, wrap: field.Reduce(-field.Modulus()), sums: make([]uint64, n)}
	for level := range a.marks {
		n = n/64 + 1
		a.marks[level] = make([]uint64, n)
	}
	return a
}

// start makes an empty accumulator ready for entries at any index. Once pop has
// given an index, only lower ones may be added.
func (a *accumulator) start() { a.word, a.terms = -1, 0 }

// add adds factor times a row.
func (a *accumulator) add(factor uint64, index []int32, value []uint64) {
	a.terms += len(index) + 1
	value = value[:len(index)]
	if field, sums := a.field, a.sums; field.Modulus() >= 1<<32 {
		for k, j := range index {
			sums[j] = field.Add(sums[j], field.Mul(factor, value[k]))
		}
		factor = 0 // only the marks are left to set
	}
	sums, marks, middle, wrap := a.sums, a.marks[0], a.marks[1], a.wrap
	for k, j := range index {
		j := uint(j)
		sum, carry := bits.Add64(sums[j], factor*value[k], 0)
		sums[j] = sum + wrap&-carry
		marks[j/64] |= 1 << (j % 64)
		if middle[j/64/64]>>(j/64%64)&1 == 0 {
			middle[j/64/64] |= 1 << (j / 64 % 64)
			a.marks[2][j/64/64/64] |= 1 << (j / 64 / 64 % 64)
		}
	}
}

// pop removes the nonzero of the highest index. Its value is 0 if there is none.
func (a *accumulator) pop() (index int32, value uint64) {
	for a.word >= 0 && a.marks[0][a.word] != 0 || a.nextWord() {
		word, sums := a.marks[0][a.word], a.sums[a.word<<6:]
		for word != 0 {
			bit := (bits.Len64(word) - 1) & 63
			word &^= 1 << bit
			if value, sums[bit] = a.field.Reduce(sums[bit]), 0; value != 0 {
				a.marks[0][a.word] = word
				return int32(a.word<<6 + bit), value
			}
		}
		a.marks[0][a.word] = 0
	}
	return 0, 0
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

// row returns row i of S, from right to left. It is valid until the next call.
func (a *accumulator) row(s *complement, i int) []entry {
	a.entries = a.entries[:0]
	a.start()
	index, value := s.at(s.pivots + i)
	a.add(1, index, value)
	for j, v := a.pop(); v != 0; j, v = a.pop() {
		if pivot := int(j) - s.cols(); pivot >= 0 {
			index, value = s.at(pivot)
			a.add(v, index, value)
		} else {
			a.entries = append(a.entries, entry{int32(i), j, v})
		}
	}
	return a.entries
}
