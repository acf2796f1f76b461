// Package emit turns a matrix into text on several goroutines, for the writers
// of all formats. They do not see how it is held.
package emit

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// An Entry is a residue, or over the rationals an int64 or else Rat.
type Entry struct {
	Row, Col int
	Word     uint64
	Rat      *big.Rat
}

// Settings say how to write.
type Settings struct {
	Context  context.Context
	Workers  int
	Progress func(done, total int64) // in entries
}

// A Matrix is what a writer is given.
type Matrix struct {
	Settings
	Field      tiles.Field // zero over the rationals
	Rows, Cols int

	HasFractions, HasLong bool // entries that an int64 cannot hold

	dense  *tiles.Matrix
	listed iter.Seq[Entry]
	count  int64
}

// Dense returns a dense matrix for writing.
func Dense(a *tiles.Matrix, s Settings) *Matrix {
	return &Matrix{Settings: s, Field: a.Field(), Rows: a.Rows(), Cols: a.Cols(), dense: a}
}

// Listed returns the matrix of the given entries, once it has checked that they
// lie inside it. Only WriteTriples accepts entries that are not in row order.
func Listed(field tiles.Field, rows, cols int, entries iter.Seq[Entry], ordered bool, s Settings) (*Matrix, error) {
	if min(rows, cols) < 0 || max(rows, cols) > tiles.MaxSide {
		return nil, fmt.Errorf("a matrix cannot have %d rows and %d columns", rows, cols)
	}
	m := &Matrix{Settings: s, Field: field, Rows: rows, Cols: cols, listed: entries}
	last := Entry{Row: -1}
	for e := range entries {
		switch {
		case e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols:
			return nil, fmt.Errorf("the entry at (%d, %d) lies outside a %d x %d matrix", e.Row, e.Col, rows, cols)
		case ordered && inRowOrder(last, e) >= 0:
			return nil, fmt.Errorf("the entry at (%d, %d) comes after that at (%d, %d), and not in row order", e.Row, e.Col, last.Row, last.Col)
		case e.Rat != nil && e.Rat.IsInt():
			m.HasLong = true
		case e.Rat != nil:
			m.HasFractions = true
		}
		last = e
		m.count++
	}
	return m, nil
}

func inRowOrder(a, b Entry) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Col, b.Col)) }

// Rational reports whether the entries are rationals.
func (m *Matrix) Rational() bool { return m.Field == tiles.Field{} }

// Unsigned reports whether a residue may be too large for an int64.
func (m *Matrix) Unsigned() bool { return !m.Rational() && m.Field.Modulus() > math.MaxInt64 }

// Count returns the number of entries that Nonzeros yields.
func (m *Matrix) Count() int64 {
	if m.dense != nil && m.count == 0 {
		for range m.Nonzeros {
			m.count++
		}
	}
	return m.count
}

// Nonzeros yields the entries that a sparse format lists.
func (m *Matrix) Nonzeros(yield func(Entry) bool) {
	if m.dense == nil {
		m.listed(yield)
		return
	}
	buffer := make([]uint64, min(m.Cols, batchSize))
	for i := 0; i < m.Rows && m.Cols > 0; i++ {
		for j := 0; j < m.Cols; j += len(buffer) {
			run := buffer[:min(len(buffer), m.Cols-j)]
			m.dense.ReadRow(i, j, run)
			for k, word := range run {
				if word != 0 && !yield(Entry{Row: i, Col: j + k, Word: word}) {
					return
				}
			}
		}
	}
}

// Naturals yields every entry by rows, and whether it is a natural number.
func (m *Matrix) Naturals(yield func(value uint64, natural bool) bool) {
	var next int64
	zerosUpTo := func(place int64) bool {
		for ; next < place; next++ {
			if !yield(0, true) {
				return false
			}
		}
		next++
		return true
	}
	for e := range m.Nonzeros {
		natural := !m.Rational() || e.Rat == nil && e.Word < 1<<63
		if !zerosUpTo(int64(e.Row)*int64(m.Cols)+int64(e.Col)) || !yield(e.Word, natural) {
			return
		}
	}
	zerosUpTo(int64(m.Rows) * int64(m.Cols))
}

// transposed returns the listed entries of the transpose, in row order.
func (m *Matrix) transposed() iter.Seq[Entry] {
	entries := make([]Entry, 0, m.count)
	for e := range m.listed {
		e.Row, e.Col = e.Col, e.Row
		entries = append(entries, e)
	}
	slices.SortFunc(entries, inRowOrder)
	return slices.Values(entries)
}
