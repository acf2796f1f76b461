package sparse

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// Matrix is a matrix that stores only its nonzeros, in 12 bytes each. Its memory
// follows their number, however long its sides are. It comes from a [Builder] or
// [FromDense] and never changes, so goroutines may share it.
type Matrix struct {
	field      tiles.Field
	rows, cols int
	block      *block // holds every nonzero, each row from left to right
}

// Entry is a value and its place.
type Entry struct {
	Row, Col int
	Value    uint64
}

// FromDense returns the nonzeros of a.
func FromDense(a *tiles.Matrix) *Matrix {
	rows, rowIDs := newLines(0, 0), []int32(nil)
	for i := range a.Rows() {
		before := rows.size()
		for j, value := range nonzerosOf(a, i) {
			rows.push(int32(j), value)
		}
		if rows.size() > before {
			rows.end()
			rowIDs = append(rowIDs, int32(i))
		}
	}
	return &Matrix{a.Field(), a.Rows(), a.Cols(), newBlock(rows, rowIDs, a.Cols())}
}

// nonzerosOf yields those of row i, with their columns.
func nonzerosOf(a *tiles.Matrix, i int) iter.Seq2[int, uint64] {
	return func(yield func(int, uint64) bool) {
		buffer := make([]uint64, min(1024, a.Cols()))
		for j := 0; j < a.Cols(); j += len(buffer) {
			buffer = buffer[:min(len(buffer), a.Cols()-j)]
			a.ReadRow(i, j, buffer)
			for k, value := range buffer {
				if value != 0 && !yield(j+k, value) {
					return
				}
			}
		}
	}
}

// Field returns the field of the entries.
func (a *Matrix) Field() tiles.Field { return a.field }

// Rows returns the number of rows.
func (a *Matrix) Rows() int { return a.rows }

// Cols returns the number of columns.
func (a *Matrix) Cols() int { return a.cols }

// Nonzeros returns the number of entries that are not zero.
func (a *Matrix) Nonzeros() int { return a.block.size() }

// Bytes returns the memory that a takes.
func (a *Matrix) Bytes() uint64 { return uint64(a.block.bytes()) }

// At returns entry (i, j), by binary search. As with a slice, an index out of range panics.
func (a *Matrix) At(i, j int) uint64 {
	if i < 0 || i >= a.rows || j < 0 || j >= a.cols {
		panic(fmt.Sprintf("sparse: (%d, %d) lies outside a %d×%d matrix", i, j, a.rows, a.cols))
	}
	row, hasRow := slices.BinarySearch(a.block.rowIDs, int32(i))
	col, hasCol := slices.BinarySearch(a.block.colIDs, int32(j))
	if hasRow && hasCol {
		index, value := a.block.at(row)
		if k, found := slices.BinarySearch(index, int32(col)); found {
			return value[k]
		}
	}
	return 0
}

// All yields the nonzeros row by row, and from left to right.
func (a *Matrix) All() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i, row := range a.block.rowIDs {
			index, value := a.block.at(i)
			for k, j := range index {
				if !yield(Entry{int(row), int(a.block.colIDs[j]), value[k]}) {
					return
				}
			}
		}
	}
}

// Transpose returns a new matrix, aᵀ.
func (a *Matrix) Transpose() *Matrix { return &Matrix{a.field, a.cols, a.rows, a.block.transposed()} }

// Dense returns a with its zeros written out. If that would take more memory than
// the process can have, it returns a *[pluq.MemoryError].
func (a *Matrix) Dense() (*tiles.Matrix, error) {
	const negligible = 64 << 20 // not worth asking the system
	need, err := tiles.MatrixBytes(a.field, a.rows, a.cols)
	if err != nil {
		return nil, err
	}
	if need > negligible {
		if limit := memlimit.Detect(memlimit.Limit{Bytes: math.MaxUint64}).Bytes; need > limit {
			return nil, &pluq.MemoryError{Need: need, Limit: limit}
		}
	}
	dense, err := tiles.NewMatrix(a.field, a.rows, a.cols)
	if err != nil {
		return nil, err
	}
	for e := range a.All() {
		dense.Set(e.Row, e.Col, e.Value)
	}
	return dense, nil
}
