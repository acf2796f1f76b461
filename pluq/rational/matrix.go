package rational

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"strings"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// Matrix is a matrix of rationals. An integer below 2⁶³ takes 8 bytes. Different
// rows may be written concurrently.
//
// As with slices, an index out of range is a bug in the caller, and panics.
type Matrix struct{ g grid[big.Rat] }

// Entry is a nonzero entry of a matrix. Its value may be shared, and must not be changed.
type Entry struct {
	Row, Col int
	Value    *big.Rat
}

// NewMatrix returns a dense zero matrix. If the process could not hold it once
// it is filled, the error wraps a *[pluq.MemoryError].
func NewMatrix(rows, cols int) (*Matrix, error) { return newMatrix(rows, cols, false) }

// NewSparse returns a zero matrix that stores only the entries that are set,
// which is fastest from left to right. [Rank], [RankProfileMatrix],
// [ReducedEchelon] and [NullSpace] keep it sparse, as does [Mul] with another such.
// Each row takes 72 bytes, and an empty column nothing.
func NewSparse(rows, cols int) (*Matrix, error) { return newMatrix(rows, cols, true) }

func newMatrix(rows, cols int, sparse bool) (*Matrix, error) {
	switch {
	case rows < 0 || cols < 0:
		return nil, fmt.Errorf("a %d×%d matrix has a negative side", rows, cols)
	case rows > tiles.MaxSide || cols > tiles.MaxSide:
		return nil, fmt.Errorf("a %d×%d matrix has a side above the limit of %d", rows, cols, tiles.MaxSide)
	}
	if err := afford(rows, cols, sparse); err != nil {
		return nil, err
	}
	return &Matrix{*newGrid[big.Rat](rows, cols, sparse)}, nil
}

func afford(rows, cols int, sparse bool) error {
	const negligible = 1 << 24 // not worth asking the system
	bytes := lineBytes * float64(rows)
	if !sparse {
		bytes += 8 * float64(rows) * float64(cols)
	}
	if bytes > negligible && bytes > float64(processBytes()) {
		return fmt.Errorf("a %d×%d matrix over Q: %w", rows, cols, &pluq.MemoryError{Need: uint64(min(bytes, 1<<63)), Limit: processBytes()})
	}
	return nil
}

// FromRows returns the dense matrix with the given rows. A nil entry is zero.
func FromRows[T int | int64 | *big.Int | *big.Rat](rows [][]T) (*Matrix, error) {
	cols := 0
	if len(rows) > 0 {
		cols = len(rows[0])
	}
	a, err := NewMatrix(len(rows), cols)
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		if len(row) != cols {
			return nil, fmt.Errorf("row %d has %d entries, and row 0 has %d", i, len(row), cols)
		}
		for j, entry := range row {
			switch x := any(entry).(type) {
			case int:
				a.SetInt64(i, j, int64(x))
			case int64:
				a.SetInt64(i, j, x)
			case *big.Int:
				if x != nil {
					a.put(i, j, new(big.Rat).SetInt(x))
				}
			case *big.Rat:
				a.Set(i, j, x)
			}
		}
	}
	return a, nil
}

// Rows returns the number of rows.
func (a *Matrix) Rows() int { return a.g.rows() }

// Cols returns the number of columns.
func (a *Matrix) Cols() int { return a.g.cols }

// At returns a copy of entry (i, j).
func (a *Matrix) At(i, j int) *big.Rat {
	a.mustContain(i, j)
	small, long := a.g.at(i, j)
	if long != nil {
		return new(big.Rat).Set(long)
	}
	return new(big.Rat).SetInt64(small)
}

// Set sets entry (i, j) to a copy of x. Nil is zero.
func (a *Matrix) Set(i, j int, x *big.Rat) {
	a.mustContain(i, j)
	switch {
	case x == nil:
		a.SetInt64(i, j, 0)
	case !x.IsInt():
		a.g.set(i, j, 0, new(big.Rat).Set(x))
	case x.Num().IsInt64():
		a.SetInt64(i, j, x.Num().Int64())
	default:
		a.g.set(i, j, 0, over(wholeNumbers, new(big.Int).Set(x.Num())))
	}
}

// SetInt64 sets entry (i, j) to x.
func (a *Matrix) SetInt64(i, j int, x int64) {
	a.mustContain(i, j)
	switch l := &a.g.lines[i]; {
	case x == math.MinInt64:
		a.g.set(i, j, 0, new(big.Rat).SetInt64(x))
	case l.index == nil && l.long == nil && l.small != nil: // as most of a large file is
		l.small[j] = x
	default:
		a.g.set(i, j, x, nil)
	}
}

// put keeps x itself.
func (a *Matrix) put(i, j int, x *big.Rat) {
	if x.IsInt() && x.Num().BitLen() < 64 {
		a.g.set(i, j, x.Num().Int64(), nil)
		return
	}
	a.g.set(i, j, 0, x)
}

// Nonzeros yields the entries that are not zero, row by row.
func (a *Matrix) Nonzeros() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i := range a.g.lines {
			l := &a.g.lines[i]
			for k, small := range l.small {
				if l.isZero(k) {
					continue
				}
				value := l.longAt(k)
				if value == nil {
					value = new(big.Rat).SetInt64(small)
				}
				if !yield(Entry{i, l.column(k), value}) {
					return
				}
			}
		}
	}
}

// Transpose returns a new matrix, aᵀ. It turns each question about columns into
// one about rows: the left null space of a is the null space of aᵀ, transposed.
// Like [NewMatrix], it refuses a matrix that the process could not hold.
func (a *Matrix) Transpose() (*Matrix, error) {
	if err := afford(a.Cols(), a.Rows(), a.g.sparse); err != nil {
		return nil, err
	}
	return &Matrix{*a.g.transpose()}, nil
}

// String returns a small matrix as "[1 2; 3 -1/4]", and a large or empty one as its shape.
func (a *Matrix) String() string {
	const longestSide = 20
	if min(a.Rows(), a.Cols()) == 0 || max(a.Rows(), a.Cols()) > longestSide {
		return a.shape() + " matrix over Q"
	}
	rows, entries := make([]string, a.Rows()), make([]string, a.Cols())
	for i := range rows {
		for j := range entries {
			entries[j] = a.At(i, j).RatString()
		}
		rows[i] = strings.Join(entries, " ")
	}
	return "[" + strings.Join(rows, "; ") + "]"
}

func (a *Matrix) mustContain(i, j int) {
	if uint(i) >= uint(len(a.g.lines)) || uint(j) >= uint(a.g.cols) {
		panic(outside{a, i, j})
	}
}

// outside is worded only when it is printed, so that mustContain is inlined.
type outside struct {
	a    *Matrix
	i, j int
}

func (e outside) Error() string {
	return fmt.Sprintf("rational: entry (%d, %d) lies outside a %s matrix", e.i, e.j, e.a.shape())
}

func (a *Matrix) shape() string { return fmt.Sprintf("%d×%d", a.Rows(), a.Cols()) }
