package sparse

import (
	"fmt"
	"iter"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// Repeats says what it means when a position is given more than once.
type Repeats int

// The meanings of a repeated position.
const (
	RefuseRepeats Repeats = iota // it is a *[RepeatedError], even if a value is zero
	SumRepeats                   // the values add up
	KeepLast                     // the last value stands
)

// RepeatedError reports the first position, in row order, that was given more than once.
type RepeatedError struct{ Row, Col int }

func (e *RepeatedError) Error() string {
	return fmt.Sprintf("the entry at row %d and column %d, counting from 0, is given more than once", e.Row, e.Col)
}

// Builder collects the entries of a [Matrix], in any order and before its sides are known.
type Builder struct {
	field      tiles.Field
	full       [][]entry // chunks, so that growing copies nothing
	last       []entry
	rows, cols int   // the least sides that hold the entries
	err        error // of the first index that no matrix has
}

const chunkEntries = 1 << 14

// NewBuilder returns a builder with no entries.
func NewBuilder(field tiles.Field) *Builder { return &Builder{field: field} }

// Add gives the entry at (i, j), which is taken mod p: −1 is p−1, not the uint64 of −1.
// [Builder.Matrix] reports an index out of range.
func (b *Builder) Add(i, j int, value uint64) {
	if uint(i) >= tiles.MaxSide || uint(j) >= tiles.MaxSide {
		if b.err == nil {
			b.err = fmt.Errorf("no matrix has an entry at (%d, %d): indices run from 0 to %d", i, j, tiles.MaxSide-1)
		}
		return
	}
	if len(b.last) == chunkEntries {
		b.full, b.last = append(b.full, b.last), make([]entry, 0, chunkEntries)
	}
	b.last = append(b.last, entry{int32(i), int32(j), b.field.Reduce(value)})
	b.rows, b.cols = max(b.rows, i+1), max(b.cols, j+1)
}

// Len returns the number of entries given.
func (b *Builder) Len() int { return len(b.full)*chunkEntries + len(b.last) }

// Bytes returns the memory that the entries take. For a moment, [Builder.Matrix] needs about twice that.
func (b *Builder) Bytes() uint64 { return entryBytes * uint64(b.Len()) }

func (b *Builder) chunks() [][]entry { return append(slices.Clip(b.full), b.last) }

// All yields the entries in the order given, with their zeros and repeats.
func (b *Builder) All() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for _, chunk := range b.chunks() {
			for _, e := range chunk {
				if !yield(Entry{int(e.row), int(e.col), e.value}) {
					return
				}
			}
		}
	}
}

// Matrix returns the matrix of the given sides that has these entries. Whether
// it succeeds or not, it leaves the builder empty.
func (b *Builder) Matrix(rows, cols int, repeats Repeats) (*Matrix, error) {
	given := *b
	*b = Builder{field: b.field}
	if _, err := tiles.MatrixBytes(b.field, 0, 0); err != nil {
		return nil, err
	}
	switch {
	case given.err != nil:
		return nil, given.err
	case uint(rows) > tiles.MaxSide || uint(cols) > tiles.MaxSide:
		return nil, fmt.Errorf("there is no %d×%d matrix: sides run from 0 to %d", rows, cols, tiles.MaxSide)
	case given.rows > rows || given.cols > cols:
		return nil, fmt.Errorf("the entries need a matrix of at least %d×%d, and this one is %d×%d", given.rows, given.cols, rows, cols)
	case repeats < RefuseRepeats || repeats > KeepLast:
		return nil, fmt.Errorf("there is no meaning %d of a repeated position", repeats)
	}
	rowIDs := given.numberRows()
	sorted := byRows(len(rowIDs), given.chunks())
	sorted.sortEach()
	if repeated := sorted.merge(b.field, repeats); repeated != nil {
		repeated.Row = int(rowIDs[repeated.Row])
		return nil, repeated
	}
	return &Matrix{b.field, rows, cols, newBlock(sorted, rowIDs, given.cols)}, nil
}

// numberRows gives the entries the row numbers of a block, and returns its rowIDs.
func (b *Builder) numberRows() []int32 {
	if !vast(b.rows, b.Len()) {
		return identity(b.rows)
	}
	rows := make([]int32, 0, b.Len())
	for e := range b.All() {
		rows = append(rows, int32(e.Row))
	}
	ids := renumber(rows)
	for c, chunk := range b.chunks() {
		for k := range chunk {
			chunk[k].row = rows[c*chunkEntries+k]
		}
	}
	return ids
}

// sortEach sorts each line by its indices, and keeps equal ones in their order.
func (l *lines) sortEach() {
	var keys, values []uint64
	for i := range l.count() {
		index, value := l.at(i)
		if slices.IsSorted(index) {
			continue
		}
		keys, values = keys[:0], append(values[:0], value...)
		for k, j := range index {
			keys = append(keys, uint64(j)<<32|uint64(k))
		}
		slices.Sort(keys)
		for k, key := range keys {
			index[k], value[k] = int32(key>>32), values[uint32(key)]
		}
	}
}

// merge leaves one entry for each index of a sorted line, and none that is zero.
func (l *lines) merge(field tiles.Field, repeats Repeats) *RepeatedError {
	from, kept := 0, 0
	for i, end := range l.start[1:] {
		for from < end {
			j, value := l.index[from], l.value[from]
			for from++; from < end && l.index[from] == j; from++ {
				switch repeats {
				case RefuseRepeats:
					return &RepeatedError{i, int(j)}
				case SumRepeats:
					value = field.Add(value, l.value[from])
				case KeepLast:
					value = l.value[from]
				}
			}
			if value != 0 {
				l.index[kept], l.value[kept] = j, value
				kept++
			}
		}
		l.start[i+1] = kept
	}
	l.index, l.value = l.index[:kept], l.value[:kept]
	return nil
}
