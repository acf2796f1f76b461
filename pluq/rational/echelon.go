package rational

import (
	"context"
	"errors"
	"math/big"
)

// ReducedEchelon returns the m×n reduced row echelon form of a.
func ReducedEchelon(ctx context.Context, a *Matrix, options ...Option) (*Matrix, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (*Matrix, error) {
		e, err := j.echelonOf(ctx, a)
		if err != nil {
			return nil, err
		}
		form := newGrid[big.Rat](a.Rows(), a.Cols(), a.g.sparse)
		if err := j.holdForm(e, form, len(e.pivots)); err != nil {
			return nil, err
		}
		for i, pivot := range e.pivots {
			form.set(i, pivot, 1, nil)
			e.rest.each(i, func(k int, small int64, long *big.Rat) { form.set(i, e.free[k], small, long) })
		}
		return &Matrix{*form}, nil
	}, a)
}

// NullSpace returns the n×(n−r) matrix N of full rank with A·N = 0 whose rows
// outside A's column rank profile form the identity. Its columns are a basis of
// the null space.
func NullSpace(ctx context.Context, a *Matrix, options ...Option) (*Matrix, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (*Matrix, error) {
		e, err := j.echelonOf(ctx, a)
		if err != nil {
			return nil, err
		}
		return j.nullSpaceOf(e)
	}, a)
}

// An echelon is a reduced row echelon form, less its identity and its zero rows.
type echelon struct {
	pivots, free []int          // the columns with a pivot, and the others
	rest         *grid[big.Rat] // a row for each pivot, on the free columns
}

// holdForm counts a matrix with that many rows in use that shares the entries of e.
func (j *job) holdForm(e echelon, form *grid[big.Rat], rows int) error {
	entries := float64(e.rest.stored() + rows)
	if !form.sparse {
		entries = float64(rows) * float64(form.cols)
	}
	return j.hold(lineBytes*float64(form.rows()) + (entryBytes+4)*entries)
}

func (j *job) nullSpaceOf(e echelon) (*Matrix, error) {
	basis := newGrid[big.Rat](len(e.pivots)+len(e.free), len(e.free), e.rest.sparse)
	if err := j.holdForm(e, basis, basis.rows()); err != nil {
		return nil, err
	}
	for i, pivot := range e.pivots {
		e.rest.each(i, func(k int, small int64, long *big.Rat) {
			if long != nil {
				negated := *long // Neg would copy the digits
				long = &negated
				long.Num().Neg(long.Num())
			}
			basis.set(pivot, k, -small, long)
		})
	}
	for k, i := range e.free {
		basis.set(i, k, 1, nil)
	}
	return &Matrix{*basis}, nil
}

func (j *job) echelonOf(ctx context.Context, a *Matrix) (echelon, error) {
	cleared, _, err := j.clearRows(ctx, &a.g)
	if err != nil {
		return echelon{}, err
	}
	if cleared.sparse {
		restore := j.restore()
		if e, err := j.sparseEchelon(ctx, cleared); !errors.Is(err, errDense) {
			return e, err
		}
		restore()
		cleared.sparse, j.to = false, j.lastReport
	}
	e, err := j.liftedEchelon(ctx, cleared)
	if err == nil {
		e.rest.sparse = a.g.sparse
	}
	return e, err
}

// liftedEchelon writes the free columns of one image in terms of its pivot columns,
// which are independent over Q too. If that holds in every row, and each free
// column needs only pivots to its left, the form is proved. If not, the prime was unlucky.
func (j *job) liftedEchelon(ctx context.Context, a *integers) (echelon, error) {
	for restore := j.restore(); ; restore() {
		j.stage(0.02)
		profile, err := j.firstImage(ctx, a)
		if err == nil {
			err = holdCopies(j, a, 1-float64(profile.rank)/float64(a.cols+1))
		}
		if err != nil {
			return echelon{}, err
		}
		e := echelon{pivots: profile.pivots.ColumnProfile()}
		e.free = others(e.pivots, a.cols)
		x, err := j.solveOn(ctx, a, profile, a.pickColumns(e.free), one)
		if errors.Is(err, errNoSolution) {
			continue
		}
		if err != nil {
			return echelon{}, err
		}
		if e.rest = &x.g; e.isStaircase() {
			return e, nil
		}
	}
}

func (e echelon) isStaircase() bool {
	holds := true
	for i, pivot := range e.pivots {
		e.rest.each(i, func(k int, _ int64, _ *big.Rat) { holds = holds && e.free[k] > pivot })
	}
	return holds
}
