package tiles

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/gf2"
	"github.com/pluqpar/pluqpar/tiles/internal/words"
)

// MaxSide is the largest number of rows or columns.
const MaxSide = 1<<31 - 1

// maxBytes is below what any 64-bit system can address.
const maxBytes = min(1<<46, math.MaxInt)

var errNoMatrix = errors.New("a matrix is nil")

// Matrix is a dense matrix over a Field, or a view of part of one. Entries are
// stored in Field.Bits bits. Different entries may be written concurrently.
//
// As with slices, an index out of range is a bug in the caller, and panics.
type Matrix struct {
	field   Field
	storage block.Storage
	block   block.Block
}

// MatrixBytes returns the memory that NewMatrix takes, or why there is no such matrix.
func MatrixBytes(f Field, rows, cols int) (uint64, error) {
	switch {
	case f == Field{}:
		return 0, errNoField
	case rows < 0 || cols < 0:
		return 0, fmt.Errorf("a %d×%d matrix has a negative side", rows, cols)
	case rows > MaxSide || cols > MaxSide:
		return 0, fmt.Errorf("a %d×%d matrix has a side above the limit of %d", rows, cols, MaxSide)
	}
	const tableEntry = 4
	overflow, size := bits.Mul64(uint64(rows), block.Stride(cols, f.Bits())+tableEntry)
	if overflow != 0 || size > math.MaxUint64-block.Slack {
		return 0, fmt.Errorf("a %d×%d matrix over %v needs more than 2⁶⁴ bytes", rows, cols, f)
	}
	return size + block.Slack, nil
}

// NewMatrix returns a zero matrix. A large one is spread over the NUMA nodes
// in use, on huge pages where the system offers them.
func NewMatrix(f Field, rows, cols int) (*Matrix, error) {
	size, err := MatrixBytes(f, rows, cols)
	if err != nil {
		return nil, err
	}
	if size > maxBytes {
		return nil, fmt.Errorf("a %d×%d matrix over %v needs %d bytes, more than can be addressed", rows, cols, f, size)
	}
	return newMatrix(f, rows, cols), nil
}

// newMatrix is NewMatrix for a shape that is known to fit.
func newMatrix(f Field, rows, cols int) *Matrix {
	storage := gf2.NewStorage()
	if f.Bits() > 1 {
		storage = words.NewStorage(f.modulus)
	}
	return &Matrix{f, storage, f.blockIn(newMemory(f.bytesFor(rows, cols)), rows, cols)}
}

func newMemory(size int) []byte {
	const hugePage = 2 << 20
	memory := block.Aligned(size)
	if size >= hugePage {
		numa.Place(memory)
	}
	return memory
}

// bytesFor returns the memory that blockIn needs.
func (f Field) bytesFor(rows, cols int) int {
	return rows*int(block.Stride(cols, f.Bits())) + block.Slack
}

func (f Field) blockIn(memory []byte, rows, cols int) block.Block {
	return block.Over(memory, int(block.Stride(cols, f.Bits())), make([]int32, rows), cols)
}

// FromRows returns the matrix with the given rows, reduced mod p.
func FromRows(f Field, rows [][]uint64) (*Matrix, error) {
	cols := 0
	if len(rows) > 0 {
		cols = len(rows[0])
	}
	a, err := NewMatrix(f, len(rows), cols)
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		if len(row) != cols {
			return nil, fmt.Errorf("row %d has %d entries, and row 0 has %d", i, len(row), cols)
		}
		a.WriteRow(i, 0, row)
	}
	return a, nil
}

// Field returns the field of the entries.
func (a *Matrix) Field() Field { return a.field }

// Rows returns the number of rows.
func (a *Matrix) Rows() int { return len(a.block.Rows) }

// Cols returns the number of columns.
func (a *Matrix) Cols() int { return a.block.Cols }

// At returns entry (i, j).
func (a *Matrix) At(i, j int) uint64 {
	a.mustContain(i, j, 1, 1)
	return a.storage.At(a.block, i, j)
}

// Set sets entry (i, j) to value mod p.
func (a *Matrix) Set(i, j int, value uint64) {
	a.mustContain(i, j, 1, 1)
	a.storage.Set(a.block, i, j, value)
}

// ReadRow fills dst with the entries of row i from column j on.
func (a *Matrix) ReadRow(i, j int, dst []uint64) {
	a.mustContain(i, j, 1, len(dst))
	a.storage.ReadRow(a.block, i, j, dst)
}

// WriteRow sets the entries of row i from column j on to src mod p.
func (a *Matrix) WriteRow(i, j int, src []uint64) {
	a.mustContain(i, j, 1, len(src))
	a.storage.WriteRow(a.block, i, j, src)
}

func (a *Matrix) mustContain(i, j, rows, cols int) {
	if i|j|rows|cols < 0 || rows > a.Rows()-i || cols > a.Cols()-j {
		panic(fmt.Sprintf("tiles: %d×%d entries at (%d, %d) lie outside a %s matrix", rows, cols, i, j, a.shape()))
	}
}

func (a *Matrix) shape() string { return fmt.Sprintf("%d×%d", a.Rows(), a.Cols()) }
