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
	s := spareSettings.Get().(*reusedSettings)
	defer s.recycle()
	if err := s.apply(options, s.room[:0]); err != nil {
		return nil, err
	}
	if a == nil {
		return nil, errors.New("there is no matrix to decompose")
	}
	if s.cutoff == 0 {
		s.cutoff = defaultCutoff(a.Field(), s.order)
	}
	var out outcome
	var err error
	if s.isSmall(a) {
		err = s.searchAlone(ctx, a, &out)
	} else {
		out, err = s.recurse(ctx, a)
	}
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
	return &Decomposition{packed: withRowOrder(a, out.rows), rows: out.rows, cols: out.cols, rank: out.rank}, nil
}

// reusedSettings save allocations that take as long as a tiny decomposition does.
type reusedSettings struct {
	settings
	room [8]tiles.Option
}

var spareSettings = sync.Pool{New: func() any { return new(reusedSettings) }}

func (s *reusedSettings) recycle() {
	clear(s.room[:])
	s.progress, s.pool, s.tiles = nil, nil, nil
	spareSettings.Put(s)
}

// isSmall reports whether a is a single base case, and too short a job for a worker.
func (s *settings) isSmall(a *tiles.Matrix) bool {
	m, n := a.Rows(), a.Cols()
	k, l := s.split(m, n)
	return k == m && l == n && m > 0 && n > 0 && max(m, n) <= defaultCutoff(a.Field(), ZCurve)
}

// searchAlone is the base case with no plan and no pool.
func (s *settings) searchAlone(ctx context.Context, a *tiles.Matrix, out *outcome) error {
	return tiles.Factor(ctx, a, min(a.Rows(), a.Cols()), func(schur *tiles.Schur) []int {
		return findPivots(ctx, schur, a, s.order, out)
	}, s.tiles...)
}

func (s *settings) recurse(ctx context.Context, a *tiles.Matrix) (outcome, error) {
	e := &elimination{settings: *s, ctx: ctx, expected: multiplyAdds(a.Rows(), a.Cols())}
	if s.progress != nil {
		s.tiles = append(s.tiles, tiles.WithProgress(e.advance))
	}
	var out *outcome
	err := tiles.Run(ctx, stepOn(a, "decompose", nil), func(plan tiles.Plan) { out = e.pluq(plan, "PLUQ(A)", a) }, s.tiles...)
	if err != nil {
		return outcome{}, err
	}
	return *out, nil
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
	cutoff := 64
	if p := f.Modulus(); p == 2 {
		cutoff = 512
	} else if p < 1<<16 {
		cutoff = 128
	}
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
func (s *settings) split(m, n int) (k, l int) {
	k, l = m, n
	if m > s.cutoff && (s.order == RowMajor || s.order == ZCurve && m > n/2) {
		k = half(m)
	}
	if n > s.cutoff && (s.order == ColumnMajor || s.order == ZCurve && n > m/2) {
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
