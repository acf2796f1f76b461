package rational

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
	"github.com/pluqpar/pluqpar/sched"
)

// Mul returns A·B. It returns a [pluq.ErrShape] unless A has a column for each row of B.
func Mul(ctx context.Context, a, b *Matrix, options ...Option) (*Matrix, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (*Matrix, error) {
		if a.Cols() != b.Rows() {
			return nil, shapeErrorf("A·B needs as many columns in A as rows in B: A is %s and B is %s", a.shape(), b.shape())
		}
		left, rowScales, err := j.clearRows(ctx, &a.g)
		if err == nil {
			err = holdCopies(j, &b.g, 2)
		}
		if err != nil {
			return nil, err
		}
		columns, columnScales, err := j.clearRows(ctx, b.g.transpose())
		if err != nil {
			return nil, err
		}
		j.stage(0.9)
		c, err := j.product(ctx, left, columns)
		if err == nil {
			err = holdCopies(j, c, 1)
		}
		if err != nil {
			return nil, err
		}
		x := &Matrix{*newGrid[big.Rat](c.rows(), c.cols, c.sparse)}
		return x, eachRow(ctx, c.rows(), 100*float64(c.stored())/float64(c.rows()+1), func(i int) {
			var room, scale big.Int
			c.each(i, func(k int, small int64, long *big.Int) {
				switch {
				case rowScales[i] != one || columnScales[k] != one:
					x.put(i, k, fraction(widen(&room, small, long), scale.Mul(rowScales[i], columnScales[k])))
				case long != nil:
					x.put(i, k, over(wholeNumbers, long))
				default:
					x.g.set(i, k, small, nil)
				}
			})
		})
	}, a, b)
}

// product takes the columns of B as rows. Dot products of limbs are far faster
// for each term, but skip no zero and have no Karatsuba.
func (j *job) product(ctx context.Context, a, columns *integers) (*integers, error) {
	m, n, depth := a.rows(), columns.rows(), float64(a.cols)
	left, leftBits := measure(a)
	right, rightBits := measure(columns)
	rowLimbs, columnLimbs := float64(left), float64(right)
	terms := float64(a.stored()) * float64(columns.stored()) / (depth + 1)
	plain := terms * (30 + rowLimbs*columnLimbs/float64(m+1)/float64(n+1)/40)
	byLimbs := rowLimbs*columnLimbs*(depth/40+2) + (rowLimbs+columnLimbs)*depth
	const mostTerms = 1 << 26 // of limbs in one digit of a sum, which then stays below 2⁶²
	if a.sparse && columns.sparse || plain <= byLimbs || depth*(min(leftBits, rightBits)/radix.LimbBits+1) > mostTerms {
		return j.plainProduct(ctx, a, columns.transpose())
	}
	return j.limbProduct(ctx, a, columns)
}

func (j *job) holdLine(l *line[big.Int]) error {
	bytes := entryBytes * len(l.small)
	for _, x := range l.long {
		if x != nil {
			bytes += longBytes + x.BitLen()/8
		}
	}
	return j.hold(float64(bytes))
}

// limbProduct gives each task some rows of A, and passes the columns of B by them.
func (j *job) limbProduct(ctx context.Context, a, columns *integers) (*integers, error) {
	base := radix.New(radix.Binary)
	left, err := j.cut(ctx, a, base)
	if err != nil {
		return nil, err
	}
	right, err := j.cut(ctx, columns, base)
	if err != nil {
		return nil, err
	}
	c := newGrid[big.Int](a.rows(), columns.rows(), false)
	const bandLimbs, stripLimbs = 64, 256
	var done atomic.Int64
	return c, sched.For(ctx, a.rows(), 1+bandLimbs*a.rows()/(left.Rows()+1), func(ctx context.Context, from, to int) error {
		band, converter := left.rowsOf(from, to), radix.Converter{Base: base}
		var sums, digits []int64
		for k, strip := 0, 1+stripLimbs*columns.rows()/(right.Rows()+1); k < columns.rows(); k += strip {
			if err := ctx.Err(); err != nil {
				return err
			}
			end := min(k+strip, columns.rows())
			height := right.first[end] - right.first[k]
			sums = slices.Grow(sums[:0], height*band.Rows())[:height*band.Rows()]
			right.rowsOf(k, end).Dots(sums, band)
			for i := from; i < to; i++ {
				for column := k; column < end; column++ {
					block := limbSums{
						sums[min(len(sums), (left.first[i]-left.first[from])*height+right.first[column]-right.first[k]):], height,
						left.first[i+1] - left.first[i], right.first[column+1] - right.first[column],
					}
					small, long := block.total(&converter, &digits, a.cols)
					c.set(i, column, small, long)
				}
			}
		}
		for i := from; i < to; i++ {
			if err := j.holdLine(&c.lines[i]); err != nil {
				return err
			}
		}
		j.reach(float64(done.Add(int64(to-from))) / float64(a.rows()))
		return nil
	})
}

// limbSums is the dot products of the limbs of one row with those of one column.
type limbSums struct {
	sums               []int64
	stride, rows, cols int
}

func (s limbSums) total(converter *radix.Converter, room *[]int64, depth int) (small int64, long *big.Int) {
	if s.rows == 0 || s.cols == 0 {
		return 0, nil
	}
	if (s.rows+s.cols)*radix.LimbBits+bits.Len(uint(depth)) < 64 {
		for t := range s.rows {
			for u, sum := range s.sums[t*s.stride:][:s.cols] {
				small += sum << ((t + u) * radix.LimbBits)
			}
		}
		return small, nil
	}
	*room = append((*room)[:0], make([]int64, (s.rows+s.cols)/2+3)...)
	digits := *room
	for t := range s.rows {
		for u, sum := range s.sums[t*s.stride:][:s.cols] {
			digits[(t+u)/2] += sum << ((t + u) % 2 * radix.LimbBits)
		}
	}
	converter.Balance(digits)
	return shorten(converter.Join(digits))
}
