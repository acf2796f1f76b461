// Package rationalsink turns the entries of a file into a matrix over Q, within a budget of memory.
package rationalsink

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sort"

	"github.com/pluqpar/pluqpar/pluq/rational"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Bytes, for the budget.
const (
	RowBytes = 72
	ratBytes = 112 // besides the digits
)

// A Budget counts bytes that are about to be allocated for what, a noun phrase, or refuses them.
type Budget interface {
	Reserve(what string, bytes uint64) error
	Release(bytes uint64)
}

// A Sink keeps the entries of a file until it is known how to hold them.
type Sink struct {
	Budget Budget
	Header matio.Header // as last described

	runs   []run    // of a file that gives every entry
	listed []listed // of any other

	nonzeros        int64
	bytes, reserved uint64 // the first is in use, and released in the end
	longBytes       uint64
}

// A run is some entries of a row or a column. A long one is zero here, and listed.
type run struct {
	row, col int
	width    int    // bytes of an entry: fresh memory costs more than packing does
	values   []byte // little-endian, with room to read the last as a word
}

const wordBytes = 8

func newRun(i, j int, values []matio.Number) run {
	var all uint64
	for _, x := range values {
		all |= uint64(x.Int ^ x.Int>>63)
	}
	r := run{row: i, col: j, width: bits.Len64(all)/8 + 1}
	r.values = make([]byte, r.width*(len(values)-1)+wordBytes)
	for k, x := range values {
		binary.LittleEndian.PutUint64(r.values[k*r.width:], uint64(x.Int))
	}
	return r
}

type listed struct {
	row, col int32
	matio.Number
}

// Describe is that of [matio.Sink].
func (s *Sink) Describe(h matio.Header) error {
	s.Header = h
	return nil
}

// Put is that of [matio.Sink].
func (s *Sink) Put(i, j int, values []matio.Number) error {
	const runBytes, listedBytes = 2 * 48, 2 * 24 // a growing slice has room to spare
	nonzeros, complete, byColumns := int64(0), s.Header.Order != matio.Listed, s.Header.Order == matio.ByColumns
	for k, x := range values {
		if x.Int != 0 || x.Rat != nil {
			nonzeros++
		}
		if complete && x.Rat == nil {
			continue
		}
		row, col := i, j+k
		if byColumns {
			row, col = i+k, j
		}
		s.listed, s.bytes = append(s.listed, listed{int32(row), int32(col), x}), s.bytes+listedBytes
		if x.Rat != nil {
			size := ratBytes + uint64(x.Rat.Num().BitLen()+x.Rat.Denom().BitLen())/8
			s.bytes, s.longBytes = s.bytes+size, s.longBytes+size
		}
	}
	if s.nonzeros += nonzeros; complete && nonzeros > 0 {
		r := newRun(i, j, values)
		s.runs, s.bytes = append(s.runs, r), s.bytes+runBytes+uint64(len(r.values))
	}
	if s.bytes <= s.reserved {
		return nil
	}
	more := s.bytes - s.reserved + s.bytes/16
	s.reserved += more
	return s.Budget.Reserve("reading more entries over Q", more)
}

// MergeRepeats sorts a file's list, and leaves each position once. It returns one that may not be repeated, and is.
func (s *Sink) MergeRepeats() *matio.Position {
	if s.Header.Order != matio.Listed {
		return nil
	}
	order := func(x, y listed) int { return cmp.Or(cmp.Compare(x.row, y.row), cmp.Compare(x.col, y.col)) }
	if !slices.IsSortedFunc(s.listed, order) {
		slices.SortStableFunc(s.listed, order)
	}
	merged := s.listed[:0]
	for _, e := range s.listed {
		last := len(merged) - 1
		switch {
		case last < 0 || order(merged[last], e) != 0:
			merged = append(merged, e)
		case s.Header.Duplicates == matio.DuplicatesLast:
			merged[last] = e
		case s.Header.Duplicates == matio.DuplicatesSum:
			merged[last].Number = matio.Number{Rat: new(big.Rat).Add(merged[last].rat(), e.rat())}
		default:
			return &matio.Position{Row: int(e.row), Col: int(e.col)}
		}
	}
	s.listed = merged
	return nil
}

func (e listed) rat() *big.Rat {
	if e.Rat != nil {
		return e.Rat
	}
	return new(big.Rat).SetInt64(e.Int)
}

// LooksSparse reports whether the matrix is large and mostly zeros.
func (s *Sink) LooksSparse() bool {
	const leastEntries, leastSparsity = 1 << 18, 32
	entries := int64(s.Header.Rows) * int64(s.Header.Cols)
	return entries >= leastEntries && s.nonzeros < entries/leastSparsity
}

// A Held matrix is one that the budget counts.
type Held struct {
	Matrix    *rational.Matrix
	Bytes     uint64 // of its rows
	LongBytes uint64 // of the long entries, which a transpose shares
}

// Hold makes the matrix, after MergeRepeats. In a task, the pool's workers share that.
func (s *Sink) Hold(ctx context.Context, sparse bool) (held Held, err error) {
	shape, create := s.Header, rational.NewMatrix
	entries, entryBytes := min(uint64(shape.Rows)*uint64(shape.Cols), 1<<58), uint64(8)
	if sparse {
		entries, entryBytes, create = uint64(s.nonzeros), 2*12, rational.NewSparse
	}
	if s.longBytes > 0 {
		entryBytes += 8
	}
	held = Held{Bytes: entries*entryBytes + RowBytes*uint64(shape.Rows), LongBytes: s.longBytes}
	if err := s.Budget.Reserve(fmt.Sprintf("the %d x %d matrix over Q", shape.Rows, shape.Cols), held.Bytes+held.LongBytes); err != nil {
		return held, err
	}
	if held.Matrix, err = create(shape.Rows, shape.Cols); err != nil {
		return held, err
	}
	defer s.Budget.Release(s.reserved)
	const taskEntries = 1 << 14
	grain := max(shape.Rows, 1)
	if s.Header.Order != matio.ByColumns { // then the lists are in the order of the rows, and tasks can share them
		grain = int(min(int64(grain), 1+taskEntries*int64(shape.Rows)/(s.nonzeros+16*int64(len(s.listed))+1)))
	}
	return held, sched.For(ctx, shape.Rows, grain, func(_ context.Context, from, to int) error {
		s.fill(held.Matrix, from, to)
		return nil
	})
}

// fill sets some rows of m, or all of them if the entries came by columns.
func (s *Sink) fill(m *rational.Matrix, from, to int) {
	runs, list, down := s.runs, s.listed, 1
	if s.Header.Order != matio.ByColumns {
		runs, down = inRows(runs, from, to, func(r run) int { return r.row }), 0
		list = inRows(list, from, to, func(e listed) int { return int(e.row) })
	}
	for _, r := range runs {
		unused := 8 * (wordBytes - r.width) & 63
		for i, j, rest := r.row, r.col, r.values; len(rest) >= wordBytes; i, j, rest = i+down, j+1-down, rest[r.width:] {
			m.SetInt64(i, j, int64(binary.LittleEndian.Uint64(rest))<<unused>>unused)
		}
	}
	for _, e := range list {
		if e.Rat == nil {
			m.SetInt64(int(e.row), int(e.col), e.Int)
		} else {
			m.Set(int(e.row), int(e.col), e.Rat)
		}
	}
}

func inRows[T any](sorted []T, from, to int, row func(T) int) []T {
	start := func(i int) int { return sort.Search(len(sorted), func(k int) bool { return row(sorted[k]) >= i }) }
	return sorted[start(from):start(to)]
}
