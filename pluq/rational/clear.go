package rational

import (
	"context"
	"math/big"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/euclid"
	"github.com/pluqpar/pluqpar/sched"
)

var one = big.NewInt(1)

// clearRows multiplies each row by the least common multiple of its denominators.
// It returns those scales. Rows of small integers are shared with a.
func (j *job) clearRows(ctx context.Context, a *grid[big.Rat]) (*integers, []*big.Int, error) {
	if err := j.hold((lineBytes + 8) * float64(a.rows())); err != nil {
		return nil, nil, err
	}
	cleared, scales := newGrid[big.Int](a.rows(), a.cols, a.sparse), make([]*big.Int, a.rows())
	grain := 1 + 1024*a.rows()/(a.stored()+1)
	err := sched.For(ctx, a.rows(), grain, func(ctx context.Context, from, to int) (err error) {
		for i := from; i < to && err == nil; i++ {
			cleared.lines[i], scales[i], err = j.clearRow(ctx, &a.lines[i])
		}
		return err
	})
	return cleared, scales, err
}

func (j *job) clearRow(ctx context.Context, l *line[big.Rat]) (line[big.Int], *big.Int, error) {
	cleared, scale := line[big.Int]{index: l.index, small: l.small}, one
	if l.long == nil {
		return cleared, scale, nil
	}
	for _, x := range l.long {
		if x != nil && !x.IsInt() {
			if err := ctx.Err(); err != nil {
				return cleared, nil, err
			}
			scale = lcm(scale, x.Denom())
		}
	}
	growth := 0
	for k := range l.small {
		if x := l.long[k]; scale != one && !l.isZero(k) {
			length := scale.BitLen() + 64
			if x != nil {
				length = scale.BitLen() + x.Num().BitLen() - x.Denom().BitLen()
			}
			growth += longBytes/2 + length/8
		}
	}
	if err := j.hold(float64(16*len(l.small) + growth)); err != nil {
		return cleared, nil, err
	}

	cleared.small = make([]int64, len(l.small))
	var quotient big.Int
	for k, x := range l.long {
		var entry *big.Int
		switch {
		case x == nil && (scale == one || l.small[k] == 0):
			cleared.small[k] = l.small[k]
			continue
		case x == nil:
			entry = new(big.Int).Mul(scale, quotient.SetInt64(l.small[k]))
		case scale == one || scale.Cmp(x.Denom()) == 0:
			entry = x.Num()
		default:
			entry = new(big.Int).Mul(x.Num(), quotient.Quo(scale, x.Denom()))
		}
		small, long := shorten(entry)
		cleared.store(k, small, long)
	}
	return cleared, scale, nil
}

// lcm takes positive numbers, and may return one of them.
func lcm(x, y *big.Int) *big.Int {
	if x.Cmp(y) == 0 {
		return x
	}
	z := euclid.GCD(new(big.Int), x, y)
	if z.Cmp(y) == 0 {
		return x
	}
	return z.Mul(x, z.Quo(y, z))
}

// productOf multiplies by halves, which keeps the factors of equal length.
func productOf(factors []*big.Int) *big.Int {
	switch half := len(factors) / 2; len(factors) {
	case 0:
		return one
	case 1:
		return factors[0]
	default:
		return new(big.Int).Mul(productOf(factors[:half]), productOf(factors[half:]))
	}
}

// PrimitiveColumns scales each nonzero column, by a positive number, to integers
// with no common factor. On the result of [NullSpace] it gives integer vectors
// that are a basis over Q; they need not generate every integer solution.
func PrimitiveColumns(ctx context.Context, a *Matrix, options ...Option) (*Matrix, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (*Matrix, error) {
		if err := holdCopies(j, &a.g, 3); err != nil {
			return nil, err
		}
		columns, _, err := j.clearRows(ctx, a.g.transpose())
		if err != nil {
			return nil, err
		}
		scaled := &Matrix{*newGrid[big.Rat](a.Cols(), a.Rows(), a.g.sparse)}
		err = eachRow(ctx, a.Cols(), 100*float64(a.Rows()), func(i int) {
			var content, room big.Int
			columns.each(i, func(_ int, small int64, long *big.Int) {
				if content.Cmp(one) != 0 {
					euclid.GCD(&content, &content, widen(&room, small, long))
				}
			})
			columns.each(i, func(k int, small int64, long *big.Int) {
				switch {
				case content.Cmp(one) != 0:
					long = new(big.Int).Quo(widen(&room, small, long), &content)
				case long == nil:
					scaled.g.set(i, k, small, nil)
					return
				}
				scaled.put(i, k, over(wholeNumbers, long))
			})
		})
		return &Matrix{*scaled.g.transpose()}, err
	}, a)
}

// holdCopies counts copies of g, transposed or not, that share its long entries.
func holdCopies[T number](j *job, g *grid[T], copies float64) error {
	entries := float64(g.stored())
	if !g.sparse {
		entries = float64(g.rows()) * float64(g.cols)
	}
	return j.hold(copies * (entryBytes*entries + lineBytes*float64(max(g.rows(), g.cols))))
}
