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
		form, err := j.newForm(e, a.Rows(), a.Cols(), len(e.pivots))
		if err != nil {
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
		return j.nullSpaceOf(e, a.Cols())
	}, a)
}

// An echelon is a reduced row echelon form, less its identity and its zero rows.
type echelon struct {
	pivots, free []int          // the columns with a pivot, and the others but for some of zeros
	rest         *grid[big.Rat] // a row for each pivot, on the free columns
}

// newForm holds the room of a matrix that is to share the entries of e, in so many of its rows.
func (j *job) newForm(e echelon, rows, cols, inUse int) (*grid[big.Rat], error) {
	entries := float64(e.rest.stored()) + float64(inUse)
	if !e.rest.sparse {
		entries = float64(inUse) * float64(cols)
	}
	if err := j.hold(lineBytes*float64(rows) + (entryBytes+4)*entries); err != nil {
		return nil, err
	}
	return newGrid[big.Rat](rows, cols, e.rest.sparse), nil
}

// nullSpaceOf takes the form of a matrix of n columns.
func (j *job) nullSpaceOf(e echelon, n int) (*Matrix, error) {
	basis, err := j.newForm(e, n, n-len(e.pivots), n)
	if err != nil {
		return nil, err
	}
	vector := make([]int, 0, len(e.free)) // of each column of e.rest
	for i, passed := 0, 0; i < n; i++ {
		if passed < len(e.pivots) && e.pivots[passed] == i {
			passed++
			continue
		}
		if basis.set(i, i-passed, 1, nil); len(vector) < len(e.free) && e.free[len(vector)] == i {
			vector = append(vector, i-passed)
		}
	}
	for i, pivot := range e.pivots {
		e.rest.each(i, func(k int, small int64, long *big.Rat) {
			if long != nil {
				negated := *long // Neg would copy the digits
				long = &negated
				long.Num().Neg(long.Num())
			}
			basis.set(pivot, vector[k], -small, long)
		})
	}
	return &Matrix{*basis}, nil
}

func (j *job) echelonOf(ctx context.Context, a *Matrix) (echelon, error) {
	cleared, _, err := j.clearRows(ctx, &a.g)
	if err != nil {
		return echelon{}, err
	}
	s, err := j.squeeze(cleared)
	if err != nil {
		return echelon{}, err
	}
	e, err := j.integerEchelon(ctx, s.integers)
	if err != nil {
		return echelon{}, err
	}
	for _, columns := range [][]int{e.pivots, e.free} {
		for k, column := range columns {
			columns[k] = origin(s.colAt, column)
		}
	}
	e.rest.sparse = a.g.sparse
	return e, nil
}

func (j *job) integerEchelon(ctx context.Context, a *integers) (echelon, error) {
	if a.sparse {
		restore := j.restore()
		if e, err := j.sparseEchelon(ctx, a); !errors.Is(err, errDense) {
			return e, err
		}
		restore()
		a.sparse, j.to = false, j.lastReport
	}
	return j.liftedEchelon(ctx, a)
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
