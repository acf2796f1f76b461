package sparse

import "slices"

// block is some rows and columns of a matrix, numbered from 0 in their order.
// Its sides are never much longer than its number of entries, so a table with a
// place for each row or column is affordable.
type block struct {
	lines
	rowIDs, colIDs []int32 // the numbers that they have in the matrix
}

func (b *block) rows() int { return len(b.rowIDs) }
func (b *block) cols() int { return len(b.colIDs) }

func (b *block) bytes() int64 { return b.lines.bytes() + 4*int64(b.rows()) + 4*int64(b.cols()) }

func (b *block) transposed() *block { return &block{b.lines.transposed(b.cols()), b.colIDs, b.rowIDs} }

// vast reports whether a table as long as a side would outweigh the entries.
func vast(side, entries int) bool { return side/2 > entries }

func identity(n int) []int32 {
	ids := make([]int32, n)
	for k := range ids {
		ids[k] = int32(k)
	}
	return ids
}

// renumber replaces each index by its place among the distinct ones, and returns those.
func renumber(indices []int32) (ids []int32) {
	ids = slices.Clone(indices)
	slices.Sort(ids)
	ids = slices.Clone(slices.Compact(ids))
	for k, id := range indices {
		place, _ := slices.BinarySearch(ids, id)
		indices[k] = int32(place)
	}
	return ids
}

// newBlock returns the block of rows whose indices lie below cols. It may share their memory.
func newBlock(rows lines, rowIDs []int32, cols int) *block {
	if !vast(cols, rows.size()) {
		return &block{rows, rowIDs, identity(cols)}
	}
	rows.index = slices.Clone(rows.index)
	colIDs := renumber(rows.index)
	return &block{rows, rowIDs, colIDs}
}
