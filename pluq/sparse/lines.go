package sparse

// lines holds the nonzeros of rows, or of columns, one line after another.
type lines struct {
	start []int // of each line, and then the end
	index []int32
	value []uint64
}

func newLines(count, size int) lines {
	return lines{make([]int, 1, count+1), make([]int32, 0, size), make([]uint64, 0, size)}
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

func newSorter(count int) *sorter { return &sorter{lines{start: make([]int, count+2)}} }

func (s *sorter) tally(line int32) { s.start[int(line)+2]++ }

func (s *sorter) open() {
	for k := 2; k < len(s.start); k++ {
		s.start[k] += s.start[k-1]
	}
	last := len(s.start) - 1
	s.start, s.index, s.value = s.start[:last], make([]int32, s.start[last]), make([]uint64, s.start[last])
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
