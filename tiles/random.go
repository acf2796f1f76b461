package tiles

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"
)

// RandomLEU returns the test matrix of Dumas, Pernet and Sultan: A = L·E·U, with
// L and U random invertible triangular matrices, and E zero but for rank ones in
// different rows and columns. E is the rank profile matrix of A. Its ones lie at
// random, or on the diagonal if the rank is the largest possible.
//
// The same arguments give the same matrix on every machine.
func RandomLEU(ctx context.Context, f Field, rows, cols, rank int, seed uint64, options ...Option) (*Matrix, error) {
	return Recipe{rows, cols, rank, seed, false}.matrix(ctx, f, options)
}

// RandomDense returns the product of a random rows×rank matrix and a random
// rank×cols one, both of full rank. Every matrix of that shape and rank is as
// likely as any other, so unlike [RandomLEU] it has no blocks of zeros.
//
// The same arguments give the same matrix on every machine.
func RandomDense(ctx context.Context, f Field, rows, cols, rank int, seed uint64, options ...Option) (*Matrix, error) {
	return Recipe{rows, cols, rank, seed, true}.matrix(ctx, f, options)
}

// A Recipe names the matrix of [RandomLEU], or with Dense that of [RandomDense].
type Recipe struct {
	Rows, Cols, Rank int
	Seed             uint64
	Dense            bool
}

// FillRows sets row k of dst to row picked[k] of the recipe's matrix over the field
// of dst. The picked rows must increase. The others are never made, so that
// several machines can each make a part of a matrix that fits none of them.
func (r Recipe) FillRows(ctx context.Context, dst *Matrix, picked []int, options ...Option) error {
	if _, err := MatrixBytes(dst.field, r.Rows, r.Cols); err != nil {
		return err
	}
	if dst.Rows() != len(picked) || dst.Cols() != r.Cols {
		return fmt.Errorf("%d rows of %d columns do not fill a %s matrix", len(picked), r.Cols, dst.shape())
	}
	for k, i := range picked {
		if i < 0 || i >= r.Rows || k > 0 && i <= picked[k-1] {
			return fmt.Errorf("row %d is out of order, or not among the %d of the matrix", i, r.Rows)
		}
	}
	dst.Clear()
	return r.addRows(ctx, dst, func(k int) int { return picked[k] }, options)
}

func (r Recipe) matrix(ctx context.Context, f Field, options []Option) (*Matrix, error) {
	a, err := NewMatrix(f, r.Rows, r.Cols)
	if err == nil {
		err = r.addRows(ctx, a, func(k int) int { return k }, options)
	}
	if err != nil {
		return nil, err
	}
	return a, nil
}

// addRows adds row pick(k) of L·E·U to row k of a.
func (r Recipe) addRows(ctx context.Context, a *Matrix, pick func(k int) int, options []Option) error {
	if r.Rank < 0 || r.Rank > min(r.Rows, r.Cols) {
		return fmt.Errorf("a %d×%d matrix cannot have rank %d", r.Rows, r.Cols, r.Rank)
	}
	// A is a sum over the ones (i, j) of column i of L times row j of U. Taking
	// a batch at a time keeps the memory near that of A.
	const batch = 512
	l, u := newMatrix(a.field, a.Rows(), min(batch, r.Rank)), newMatrix(a.field, min(batch, r.Rank), r.Cols)
	for ones := range slices.Chunk(r.ones(a.field), batch) {
		top := ones[0].row
		first := sort.Search(a.Rows(), func(k int) bool { return pick(k) >= top })
		height := a.Rows() - first
		if height == 0 {
			break
		}
		slices.SortFunc(ones, func(x, y position) int { return x.col - y.col }) // zeros then come in runs
		lower, x, y := a.View(first, 0, height, r.Cols), l.View(first, 0, height, len(ones)), u.View(0, 0, len(ones), r.Cols)
		err := Run(ctx, productStep(lower, x), func(p Plan) {
			belowTop := func(i int) int { return pick(first+i) - top }
			p.fillRandom(x, r.Seed, 1+2*uint64(top), belowTop, func(i, k int) int { return top + i - ones[k].row })
			p.fillRandom(y, r.Seed, 2+2*uint64(top), func(k int) int { return k }, func(k, j int) int { return j - ones[k].col })
			p.MulAdd(lower, x, y)
		}, options...)
		if err != nil {
			return err
		}
	}
	return nil
}

// ones returns those of E, sorted by row.
func (r Recipe) ones(f Field) []position {
	if r.Dense {
		// For a given E, every matrix with that rank profile is L·E·U in equally many
		// ways. So it is enough to give E the right odds, and the rank is certain.
		return likelyOnes(f, r.Rows, r.Cols, r.Rank, r.Seed)
	}
	return placeOnes(r.Rows, r.Cols, r.Rank, r.Seed)
}

type position struct{ row, col int }

// placeOnes returns the ones of E, sorted by row.
func placeOnes(rows, cols, rank int, seed uint64) []position {
	ones := make([]position, rank)
	for k := range ones {
		ones[k] = position{k, k}
	}
	if rank == min(rows, cols) {
		return ones
	}
	random := rand.New(rand.NewPCG(seed, 0))
	rowOrder, columnOrder := random.Perm(rows), random.Perm(cols)
	for k := range ones {
		ones[k] = position{rowOrder[k], columnOrder[k]}
	}
	slices.SortFunc(ones, func(x, y position) int { return x.row - y.row })
	return ones
}

// likelyOnes draws the rank profile matrix of a uniformly random matrix of the
// rank, sorted by row. That matrix is C·G·R, for independent and uniformly random
// echelon forms C and R and an invertible G. C decides the rows of the ones, R
// their columns, and G which row gets which column.
func likelyOnes(f Field, rows, cols, rank int, seed uint64) []position {
	random := rand.New(rand.NewPCG(seed, 0))
	// zeros counts the random elements before the first that is not zero, up to most.
	zeros := func(most int) (n int) {
		for n < most && random.Uint64N(f.Modulus()) == 0 {
			n++
		}
		return n
	}
	// profile draws vectors of rank elements until they span the space, and starts
	// again if that takes more than count.
	profile := func(count int) (independent []int) {
		for i := 0; len(independent) < rank; i++ {
			if i == count {
				i, independent = 0, independent[:0]
			}
			if free := rank - len(independent); zeros(free) < free {
				independent = append(independent, i)
			}
		}
		return independent
	}
	rowProfile, unused := profile(rows), profile(cols)
	ones := make([]position, rank)
	for k, row := range rowProfile {
		j := len(unused)
		for j == len(unused) { // a row of G is not zero once it is reduced
			j = zeros(len(unused))
		}
		ones[k] = position{row, unused[j]}
		copy(unused[1:], unused[:j])
		unused = unused[1:]
	}
	return ones
}

// fillRandom makes entry (i, j) zero, nonzero or arbitrary as its distance past
// the diagonal is negative, zero or positive. Each row has its own stream, so
// the tiles do not matter. Row k of a counts as row number(k).
func (p Plan) fillRandom(a *Matrix, seed, stream uint64, number func(k int) int, pastDiagonal func(i, j int) int) {
	const perEntry = 4 // nanoseconds
	duration := perEntry * float64(a.Rows()) * float64(a.Cols())
	p.begin("random", duration).pass("random", a.block, duration, func(p Plan, r rect) {
		row, modulus := make([]uint64, r.cols), p.field.Modulus()
		for k := r.row; k < r.row+r.rows; k++ {
			i := number(k)
			random := rand.New(rand.NewPCG(seed, stream<<31|uint64(i)))
			for j := range row {
				switch distance := pastDiagonal(i, j); {
				case distance < 0:
					row[j] = 0
				case distance == 0:
					row[j] = 1 + random.Uint64N(modulus-1)
				default:
					row[j] = random.Uint64N(modulus)
				}
			}
			a.WriteRow(k, 0, row)
		}
	})
}
