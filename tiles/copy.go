package tiles

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Clone returns a copy of a.
func (a *Matrix) Clone() *Matrix {
	clone := newMatrix(a.field, a.Rows(), a.Cols())
	clone.CopyFrom(a)
	return clone
}

// Transpose returns a new matrix, aᵀ.
func (a *Matrix) Transpose() *Matrix {
	transposed := newMatrix(a.field, a.Cols(), a.Rows())
	if !a.block.Empty() {
		a.storage.Transpose(transposed.block, a.block)
	}
	return transposed
}

// CopyFrom sets a to b, which may overlap it. It panics unless both have the
// same shape and field.
func (a *Matrix) CopyFrom(b *Matrix) {
	if !a.sameKind(b) {
		panic(fmt.Sprintf("tiles: copying a %s matrix over %v into a %s one over %v", b.shape(), b.field, a.shape(), a.field))
	}
	if a.overlaps(b) {
		b = b.Clone()
	}
	if !a.block.Empty() {
		a.storage.Copy(a.block, b.block)
	}
}

// Clear sets every entry to zero.
func (a *Matrix) Clear() {
	if !a.block.Empty() {
		a.storage.Clear(a.block)
	}
}

// IsZero reports whether every entry is zero.
func (a *Matrix) IsZero() bool { return a.block.Empty() || a.storage.IsZero(a.block) }

// Equal reports whether a and b have the same field, shape and entries.
func (a *Matrix) Equal(b *Matrix) bool {
	if !a.sameKind(b) {
		return false
	}
	const run = 4096
	x, y := make([]uint64, min(run, a.Cols())), make([]uint64, min(run, a.Cols()))
	for i := range a.Rows() {
		for j := 0; j < a.Cols(); j += run {
			n := min(run, a.Cols()-j)
			a.ReadRow(i, j, x[:n])
			b.ReadRow(i, j, y[:n])
			if !slices.Equal(x[:n], y[:n]) {
				return false
			}
		}
	}
	return true
}

func (a *Matrix) sameKind(b *Matrix) bool {
	return a.field == b.field && a.Rows() == b.Rows() && a.Cols() == b.Cols()
}

// String returns a small matrix as "[1 2; 3 4]", and a large or empty one as
// its shape and field.
func (a *Matrix) String() string {
	const side = 32
	if a.block.Empty() || a.Rows() > side || a.Cols() > side {
		return fmt.Sprintf("[%s over %v]", a.shape(), a.field)
	}
	rows, entries := make([]string, a.Rows()), make([]string, a.Cols())
	for i := range rows {
		for j := range entries {
			entries[j] = strconv.FormatUint(a.At(i, j), 10)
		}
		rows[i] = strings.Join(entries, " ")
	}
	return "[" + strings.Join(rows, "; ") + "]"
}
