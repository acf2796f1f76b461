package sparse

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/numa"
)

// table returns n zeros that will be visited in no order. On small pages, finding
// the page takes longer than fetching the entry.
func table[T int | int32 | uint64 | node](n int) []T {
	t := make([]T, n)
	numa.Place(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(t))), uintptr(n)*unsafe.Sizeof(t[0])))
	return t
}

// lines holds the nonzeros of rows, or of columns, one line after another.
type lines struct {
	start []int // of each line, and then the end
	index []int32
	value []uint64
}

func newLines(count, size int) lines {
	return lines{table[int](count + 1)[:1], table[int32](size)[:0], table[uint64](size)[:0]}
}

// linesBytes is the memory of count lines with size entries in all.
func linesBytes(count, size int) int64 { return 8*int64(count) + 12*int64(size) }

func (l *lines) count() int       { return len(l.start) - 1 }
func (l *lines) size() int        { return len(l.index) }
func (l *lines) bytes() int64     { return linesBytes(cap(l.start), cap(l.index)) }
func (l *lines) length(k int) int { return l.start[k+1] - l.start[k] }

func (l *lines) indices(k int) []int32 { return l.index[l.start[k]:l.start[k+1]] }

func (l *lines) at(k int) ([]int32, []uint64) {
	from, to := l.start[k], l.start[k+1]
	return l.index[from:to], l.value[from:to]
}

// push adds an entry to the line that the next call of end completes.
func (l *lines) push(index int32, value uint64) {
	l.index, l.value = append(l.index, index), append(l.value, value)
}

func (l *lines) end() { l.start = append(l.start, len(l.index)) }

// sorter is a stable counting sort of entries into lines: tally each, open, and put each.
type sorter struct{ lines }

func newSorter(count int) *sorter { return &sorter{lines{start: table[int](count + 2)}} }

func (s *sorter) tally(line int32) { s.start[int(line)+2]++ }

func (s *sorter) open() {
	for k := 2; k < len(s.start); k++ {
		s.start[k] += s.start[k-1]
	}
	last := len(s.start) - 1
	s.start, s.index, s.value = s.start[:last], table[int32](s.start[last]), table[uint64](s.start[last])
}

func (s *sorter) put(line, index int32, value uint64) {
	next := &s.start[int(line)+1]
	s.index[*next], s.value[*next] = index, value
	*next++
}

// transposed returns the width lines that cross these, each in increasing order.
func (l *lines) transposed(width int) lines {
	s := newSorter(width)
	for _, j := range l.index {
		s.tally(j)
	}
	s.open()
	for i := range l.count() {
		index, value := l.at(i)
		for k, j := range index {
			s.put(j, int32(i), value[k])
		}
	}
	return s.lines
}

// transposedPattern is transposed without the values.
func (l *lines) transposedPattern(width int) lines {
	start, index := table[int](width+2), table[int32](l.size())
	for _, j := range l.index {
		start[int(j)+2]++
	}
	for k := 2; k < len(start); k++ {
		start[k] += start[k-1]
	}
	for i := range l.count() {
		for _, j := range l.indices(i) {
			next := &start[int(j)+1]
			index[*next] = int32(i)
			*next++
		}
	}
	return lines{start: start[:width+1], index: index}
}

// entry is an [Entry] in less memory.
type entry struct {
	row, col int32
	value    uint64
}

const entryBytes = 16

// byRows sorts entries into count rows, and keeps their order within each.
func byRows(count int, parts [][]entry) lines {
	s := newSorter(count)
	for _, part := range parts {
		for _, e := range part {
			s.tally(e.row)
		}
	}
	s.open()
	for _, part := range parts {
		for _, e := range part {
			s.put(e.row, e.col, e.value)
		}
	}
	return s.lines
}
