package rational

import (
	"context"
	"math/big"
	"slices"

	"github.com/pluqpar/pluqpar/sched"
)

// plainProduct adds up multiples of B's rows, and touches no zero.
func (j *job) plainProduct(ctx context.Context, a, b *integers) (*integers, error) {
	const accumulatorBytes = 88
	bytes := accumulatorBytes * float64(b.cols) * float64(min(j.workers, a.rows()))
	if err := j.hold(bytes + lineBytes*float64(a.rows())); err != nil {
		return nil, err
	}
	defer j.release(bytes)
	c := newGrid[big.Int](a.rows(), b.cols, a.sparse && b.sparse)
	scratch := sched.NewScratch(func() *accumulator {
		return &accumulator{small: make([]int64, b.cols), long: make([]big.Int, b.cols), inUse: make([]bool, b.cols)}
	})
	return c, sched.For(ctx, a.rows(), 0, func(ctx context.Context, from, to int) error {
		row := scratch.Get(ctx)
		defer scratch.Put(ctx, row)
		for i := from; i < to; i++ {
			a.each(i, func(k int, small int64, long *big.Int) {
				if ctx.Err() == nil {
					row.addMultiple(small, long, &b.lines[k])
				}
			})
			row.moveTo(c, i)
			if err := j.holdLine(&c.lines[i]); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}

// An accumulator is a row of sums, each in two parts, that is cleared in the time of its entries in use.
type accumulator struct {
	small   []int64
	long    []big.Int
	inUse   []bool
	touched []int
	room    [3]big.Int
}

func (s *accumulator) addMultiple(small int64, long *big.Int, l *line[big.Int]) {
	for k, y := range l.small {
		if l.isZero(k) {
			continue
		}
		column := l.column(k)
		if !s.inUse[column] {
			s.inUse[column], s.touched = true, append(s.touched, column)
		}
		if long == nil && l.longAt(k) == nil && magnitude(small)|magnitude(y)|magnitude(s.small[column])>>31 < 1<<31 {
			s.small[column] += small * y
			continue
		}
		s.room[2].Mul(widen(&s.room[0], small, long), widen(&s.room[1], y, l.longAt(k)))
		s.long[column].Add(&s.long[column], &s.room[2])
	}
}

func (s *accumulator) moveTo(c *integers, i int) {
	nonzero := s.touched[:0]
	for _, column := range s.touched {
		if s.inUse[column] = false; s.small[column] != 0 || s.long[column].Sign() != 0 {
			nonzero = append(nonzero, column)
		}
	}
	slices.Sort(nonzero)
	for _, column := range nonzero {
		small, long := s.small[column], (*big.Int)(nil)
		if sum := &s.long[column]; sum.Sign() != 0 {
			small, long = shorten(new(big.Int).Add(sum, s.room[0].SetInt64(small)))
			sum.SetInt64(0)
		}
		c.set(i, column, small, long)
		s.small[column] = 0
	}
	s.touched = s.touched[:0]
}
