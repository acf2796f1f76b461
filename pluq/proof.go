package pluq

import (
	"fmt"

	"github.com/pluqpar/pluqpar/pluq/internal/check"
	"github.com/pluqpar/pluqpar/tiles"
)

// proof collects a form's factors from left to right, and checks their shapes.
// After the first fault every step does nothing, so a form states its factors
// first and can then rely on their sizes.
type proof struct {
	loop       check.Loop
	factors    []check.Factor
	field      tiles.Field
	rows, cols int // of the product so far
	err        error
}

// factor is a dense factor and its letter.
type factor struct {
	name string
	check.Dense
}

func (p *proof) failf(format string, args ...any) {
	if p.err == nil {
		p.err = &VerifyError{fmt.Sprintf(format, args...)}
	}
}

func (p *proof) add(name string, f check.Factor, rows, cols int) {
	if len(p.factors) == 0 {
		p.rows = rows
	} else if rows != p.cols {
		p.failf("%s has %d rows, and the factor before it has %d columns", name, rows, p.cols)
	}
	p.factors, p.cols = append(p.factors, f), cols
}

func (p *proof) permutation(name string, x Permutation) {
	if !x.valid() {
		p.failf("%s is not a permutation", name)
	}
	p.add(name, check.Ones(x), len(x), len(x))
}

func (p *proof) dense(name string, x *tiles.Matrix, part check.Part) factor {
	f := factor{name, check.Dense{Matrix: x, Part: part}}
	if x == nil {
		p.failf("%s is missing", name)
		return f
	}
	if p.field != (tiles.Field{}) && p.field != x.Field() {
		p.failf("%s is over %v, and the factor before it over %v", name, x.Field(), p.field)
	}
	p.field = x.Field()
	p.add(name, f.Dense, x.Rows(), x.Cols())
	return f
}

// zeros checks that entry (i, j) is zero if it is off the diagonal and rowKeys[i] < colKeys[j].
func (p *proof) zeros(f factor, rowKeys, colKeys []int, otherwise string) {
	if p.err != nil {
		return
	}
	var stray *check.Entry
	if stray, p.err = f.Stray(p.loop, rowKeys, colKeys); stray != nil {
		p.failf("entry (%d, %d) of %s is not zero, so %s", stray.Row, stray.Col, f.name, otherwise)
	}
}

// lower checks that f is lower triangular, with a diagonal across all its columns.
func (p *proof) lower(f factor, d diagonal) {
	if p.err != nil {
		return
	}
	p.diagonal(f, f.Cols(), d)
	p.zeros(f, identity(f.Rows()), identity(f.Cols()), "it is not lower triangular")
}

// upper checks that f is upper triangular, with a diagonal down all its rows.
func (p *proof) upper(f factor, d diagonal) {
	if p.err != nil {
		return
	}
	p.diagonal(f, f.Rows(), d)
	p.zeros(f, negated(identity(f.Rows())), negated(identity(f.Cols())), "it is not upper triangular")
}

// diagonal is what a form asks of the entries that start a factor's rows or columns.
type diagonal bool

const (
	nonzero diagonal = false
	unit    diagonal = true
)

func (p *proof) diagonal(f factor, length int, d diagonal) {
	if length > min(f.Rows(), f.Cols()) {
		p.failf("%s is %d×%d, and cannot have rank %d", f.name, f.Rows(), f.Cols(), length)
	}
	for k := 0; k < length && p.err == nil; k++ {
		p.start(f, k, k, d)
	}
}

func (p *proof) start(f factor, i, j int, d diagonal) {
	if entry := f.At(i, j); d == unit && entry != 1 {
		p.failf("entry (%d, %d) of %s is %d, not 1", i, j, f.name, entry)
	} else if entry == 0 {
		p.failf("entry (%d, %d) of %s is zero, so the rank is not proved", i, j, f.name)
	}
}

// showsRows checks that each column of P·L starts at its pivot's row.
func (p *proof) showsRows(P Permutation, L factor) {
	if p.err == nil {
		rows := P.Inverse()
		p.zeros(L, rows, rows, "a column of P·L starts above its pivot, and the pivots are not proved")
	}
}

// showsColumns checks that each row of U·Q starts at its pivot's column.
func (p *proof) showsColumns(U factor, Q Permutation) {
	keys := negated(Q)
	p.zeros(U, keys, keys, "a row of U, once permuted, starts left of its pivot, and the pivots are not proved")
}

// columnEchelon checks that each column starts lower than the one before.
func (p *proof) columnEchelon(f factor, d diagonal) {
	if p.err != nil {
		return
	}
	started := 0
	for i := 0; i < f.Rows() && started < f.Cols() && p.err == nil; i++ {
		if f.At(i, started) != 0 {
			p.start(f, i, started, d)
			started++
		}
		if !f.View(i, started, 1, f.Cols()-started).IsZero() {
			p.failf("%s is not in column echelon form: see its row %d", f.name, i)
		}
	}
	if started < f.Cols() {
		p.failf("column %d of %s is zero, so the rank is not proved", started, f.name)
	}
}

// rowEchelon checks that each row starts further right than the one before.
func (p *proof) rowEchelon(f factor) {
	for i, j := 0, 0; p.err == nil && i < f.Rows(); i, j = i+1, j+1 {
		if !f.View(i, 0, 1, j).IsZero() {
			p.failf("%s is not in row echelon form: see its row %d", f.name, i)
		}
		for j < f.Cols() && f.At(i, j) == 0 {
			j++
		}
		if j == f.Cols() {
			p.failf("row %d of %s is zero, so the rank is not proved", i, f.name)
		}
	}
}

func negated(keys []int) []int {
	result := make([]int, len(keys))
	for k, key := range keys {
		result[k] = -key
	}
	return result
}
