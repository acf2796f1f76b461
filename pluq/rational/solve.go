package rational

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
)

// Solve returns the n×k matrix X with A·X = B whose rows outside A's column rank
// profile are zero. Every other solution adds columns from the span of
// [NullSpace]. If a column of the m×k matrix b has no solution, Solve returns a
// *[pluq.InconsistentError]. It works densely, even on a sparse matrix.
func Solve(ctx context.Context, a, b *Matrix, options ...Option) (*Matrix, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (*Matrix, error) {
		if a.Rows() != b.Rows() {
			return nil, shapeErrorf("A·X = B needs as many rows in B as in A: A is %s and B is %s", a.shape(), b.shape())
		}
		left, scales, err := j.clearDense(ctx, a)
		if err != nil {
			return nil, err
		}
		right, scale, err := j.clearRightSide(ctx, b, scales)
		if err != nil {
			return nil, err
		}
		for {
			j.stage(0.1)
			profile, err := j.survey(ctx, left, columnsQuestion)
			if err != nil {
				return nil, err
			}
			x, err := j.solveOn(ctx, left, profile, right, scale)
			if err == nil {
				err = j.hold(lineBytes * float64(a.Cols()))
			}
			if err == nil {
				return x.spread(a.Cols(), profile.pivots.ColumnProfile()), nil
			}
			if errors.Is(err, errNoSolution) {
				err = j.findInconsistency(ctx, left, right)
			}
			if err != nil {
				return nil, err
			}
		}
	}, a, b)
}

// Inverse returns the X with A·X = X·A = I. It returns a [pluq.ErrShape] unless A
// is square, and a *[pluq.SingularError] unless it has full rank.
func Inverse(ctx context.Context, a *Matrix, options ...Option) (*Matrix, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (*Matrix, error) {
		if err := a.requireSquare("an inverse"); err != nil {
			return nil, err
		}
		n := a.Rows()
		left, scales, err := j.clearDense(ctx, a)
		if err != nil {
			return nil, err
		}
		j.stage(0.01)
		profile, err := j.survey(ctx, left, rankQuestion)
		if err != nil {
			return nil, err
		}
		if profile.rank < n {
			return nil, &pluq.SingularError{Size: n, Rank: profile.rank}
		}
		right := newGrid[big.Int](n, n, true)
		for i, scale := range scales {
			small, long := shorten(scale)
			right.set(i, i, small, long)
		}
		return j.solveOn(ctx, left, profile, right, one)
	}, a)
}

// clearDense is clearRows for work that is dense whatever a is.
func (j *job) clearDense(ctx context.Context, a *Matrix) (*integers, []*big.Int, error) {
	cleared, scales, err := j.clearRows(ctx, &a.g)
	if err != nil {
		return nil, nil, err
	}
	cleared.sparse = false
	return cleared, scales, nil
}

// clearRightSide returns the integers scale·diag(scales)·B.
func (j *job) clearRightSide(ctx context.Context, b *Matrix, scales []*big.Int) (right *integers, scale *big.Int, err error) {
	cleared, own, err := j.clearRows(ctx, &b.g)
	if err != nil {
		return nil, nil, err
	}
	scale = one
	for i := range own {
		if own[i] != one {
			scale = lcm(scale, fraction(scales[i], own[i]).Denom())
		}
	}
	right = newGrid[big.Int](b.Rows(), b.Cols(), b.g.sparse)
	var room big.Int
	for i, l := range cleared.lines {
		if scale == one && scales[i] == own[i] {
			right.lines[i] = l
			continue
		}
		factor := new(big.Int).Mul(scale, scales[i])
		factor.Quo(factor, own[i])
		if err := cmp.Or(ctx.Err(), j.hold(float64(len(l.small))*float64(longBytes+(factor.BitLen()+bitLen(&l))/8))); err != nil {
			return nil, nil, err
		}
		cleared.each(i, func(k int, small int64, long *big.Int) {
			small, long = shorten(new(big.Int).Mul(factor, widen(&room, small, long)))
			right.set(i, k, small, long)
		})
	}
	return right, scale, nil
}

// solveOn returns the r×k matrix X with A[:, J]·X = B/scale, where J is the column
// profile of an image of A. It checks every row, and may return errNoSolution.
func (j *job) solveOn(ctx context.Context, a *integers, profile image, b *integers, scale *big.Int) (*Matrix, error) {
	r, k := profile.rank, b.cols
	x := &Matrix{*newGrid[big.Rat](r, k, false)}
	if r == 0 || k == 0 {
		for i := range b.lines {
			if bitLen(&b.lines[i]) > 0 {
				return nil, errNoSolution
			}
		}
		return x, nil
	}
	if err := holdCopies(j, b, 1); err != nil {
		return nil, err
	}
	if r < a.cols {
		if err := holdCopies(j, a, 1); err != nil {
			return nil, err
		}
	}
	rows := profile.pivots.RowProfile()
	rows = append(rows, others(rows, a.rows())...)
	block := a.pickRows(rows).pickColumns(profile.pivots.ColumnProfile())
	numerators, d, err := j.solveBlock(ctx, block, profile.factors, b.pickRows(rows).transpose())
	if err != nil {
		return nil, err
	}
	j.stage(1)
	fractions, err := j.lowestTerms(ctx, numerators, new(big.Int).Mul(d, scale))
	if err != nil {
		return nil, err
	}
	return x, eachRow(ctx, r, 20*float64(k), func(i int) {
		for c := range k {
			if entry := fractions[c*r+i]; entry != nil {
				x.put(i, c, entry)
			}
		}
	})
}

// solveBlock chooses between [system.solve] and [job.bareissSolve]. Where the
// second is faster on a long answer, lifting still has a short try.
func (j *job) solveBlock(ctx context.Context, a *integers, factors *pluq.Decomposition, b *integers) (x *integers, d *big.Int, err error) {
	limbs, longest := measure(a)
	_, right := measure(b)
	size := extent{n: a.cols, k: b.rows(), m: a.rows(), bits: minorBits(a.pickRange(0, a.cols)), longest: longest, right: right}
	limbs = max(limbs, int(min(float64(size.m)*right/float64(narrow.bits), math.MaxInt32/2))) // or the residual's digits
	steps := narrow.covering(size.bits*float64(size.k+2) + size.right*float64(size.k+1))
	patience := j.patience(size, steps*stepDuration(size.n, limbs))

	cutting := 4 * float64(size.m) * (float64(size.n)*productDuration(size.minor(1), size.minor(1)) + productDuration(size.right, size.right))
	if restore := j.restore(); patience > cutting {
		s, err := j.newSystem(ctx, a, factors, size.bits)
		if err != nil {
			return nil, nil, err
		}
		s.patience = patience
		if x, d, err = s.solve(ctx, b, 1); !errors.Is(err, errLong) {
			return x, d, err
		}
		restore()
		j.to = j.lastReport
	}
	return j.bareissSolve(ctx, a, b, size)
}

// spread returns the matrix that has the rows of a at the given places, and zeros elsewhere.
func (a *Matrix) spread(rows int, places []int) *Matrix {
	x := newGrid[big.Rat](rows, a.Cols(), a.g.sparse)
	for k, i := range places {
		x.lines[i] = a.g.lines[k]
	}
	return &Matrix{*x}
}

// findInconsistency returns the error for the first pivot of [A B] that lies in B, if any.
func (j *job) findInconsistency(ctx context.Context, a, b *integers) error {
	defer j.restore()()
	both := newGrid[big.Int](a.rows(), a.cols+b.cols, false)
	if err := holdCopies(j, both, 1); err != nil {
		return err
	}
	for i := range both.lines {
		a.each(i, func(k int, small int64, long *big.Int) { both.set(i, k, small, long) })
		b.each(i, func(k int, small int64, long *big.Int) { both.set(i, a.cols+k, small, long) })
	}
	profile, err := j.survey(ctx, both, columnsQuestion)
	if err != nil {
		return err
	}
	columns := profile.pivots.ColumnProfile()
	if k, _ := slices.BinarySearch(columns, a.cols); k < len(columns) {
		return &pluq.InconsistentError{Index: columns[k] - a.cols}
	}
	return nil
}
