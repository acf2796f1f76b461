package pluq

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/pluqpar/pluqpar/tiles"
)

// Decompose factors A = P·L·U·Q in O(m·n·r) operations, or fewer.
//
// It works in place: the result keeps its factors in a's memory, so a no longer
// holds A and must not be written to afterwards. Pass a.Clone() to keep A. After
// an error, such as that of a cancelled context, a's entries are unspecified.
func Decompose(ctx context.Context, a *tiles.Matrix, options ...Option) (*Decomposition, error) {
	s, err := newSettings(options)
	if err != nil {
		return nil, err
	}
	if a == nil {
		return nil, errors.New("there is no matrix to decompose")
	}
	if s.cutoff == 0 {
		s.cutoff = defaultCutoff(a.Field(), s.order)
	}
	e := &elimination{settings: s, ctx: ctx, expected: multiplyAdds(a.Rows(), a.Cols())}
	if s.progress != nil {
		s.tiles = append(s.tiles, tiles.WithProgress(e.advance))
	}
	var out *outcome
	err = tiles.Run(ctx, stepOn(a, "decompose", nil), func(plan tiles.Plan) { out = e.pluq(plan, "PLUQ(A)", a) }, s.tiles...)
	if err == nil {
		err = ctx.Err() // the recursion stops early without a word
	}
	if err != nil {
		return nil, err
	}
	if !slices.IsSorted(out.rows[out.rank:]) || !slices.IsSorted(out.cols[out.rank:]) {
		return nil, errors.New("internal fault: the rows or columns without a pivot lost their order")
	}
	if s.progress != nil {
		s.progress(1)
	}
	return &Decomposition{packed: a.SelectRows(out.rows), rows: out.rows, cols: out.cols, rank: out.rank}, nil
}

// elimination is what the levels of one Decompose share.
type elimination struct {
	settings
	ctx context.Context

	reporting      sync.Mutex
	done, expected float64 // multiply-adds; the rank being unknown, a full one is expected
}

func (e *elimination) advance(multiplyAdds float64) {
	e.reporting.Lock()
	defer e.reporting.Unlock()
	e.done += multiplyAdds
	e.progress(min(e.done/e.expected, 0.99))
}

// defaultCutoff must not depend on the machine, since the factors depend on it.
func defaultCutoff(f tiles.Field, order Order) int {
	cutoff := map[int]int{1: 512, 8: 128, 16: 128, 32: 64, 64: 64}[f.Bits()]
	if order != ZCurve {
		return cutoff / 4 // such a base case is as long as the matrix
	}
	return cutoff
}

// split returns the size of A1, which is the whole block for a base case.
//
// A long block is cut only across its length, so that its work lands in square
// products. Columns are cut on multiples of 64 where there are enough, which
// keeps packed bits and vectors whole; rows follow, to keep a square's A1 square.
func (e *elimination) split(m, n int) (k, l int) {
	k, l = m, n
	if m > e.cutoff && (e.order == RowMajor || e.order == ZCurve && m > n/2) {
		k = half(m)
	}
	if n > e.cutoff && (e.order == ColumnMajor || e.order == ZCurve && n > m/2) {
		l = half(n)
	}
	return k, l
}

func half(side int) int {
	if side < 96 {
		return side / 2
	}
	return (side/64 + 1) / 2 * 64
}
