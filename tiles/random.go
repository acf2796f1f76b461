package tiles

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
)

// RandomLEU returns the test matrix of Dumas, Pernet and Sultan: A = L·E·U, with
// L and U random invertible triangular matrices, and E zero but for rank ones in
// different rows and columns. E is the rank profile matrix of A. Its ones lie at
// random, or on the diagonal if the rank is the largest possible.
//
// The same arguments give the same matrix on every machine.
func RandomLEU(ctx context.Context, f Field, rows, cols, rank int, seed uint64, options ...Option) (*Matrix, error) {
	return randomProduct(ctx, f, rows, cols, rank, seed, options, func() []position { return placeOnes(rows, cols, rank, seed) })
}

// RandomDense returns the product of a random rows×rank matrix and a random
// rank×cols one, both of full rank. Every matrix of that shape and rank is as
// likely as any other, so unlike [RandomLEU] it has no blocks of zeros.
//
// The same arguments give the same matrix on every machine.
func RandomDense(ctx context.Context, f Field, rows, cols, rank int, seed uint64, options ...Option) (*Matrix, error) {
	// For a given E, every matrix with that rank profile is L·E·U in equally many
	// ways. So it is enough to give E the right odds, and the rank is certain.
	return randomProduct(ctx, f, rows, cols, rank, seed, options, func() []position { return likelyOnes(f, rows, cols, rank, seed) })
}

// randomProduct returns L·E·U for the ones of E that place returns, sorted by row.
func randomProduct(ctx context.Context, f Field, rows, cols, rank int, seed uint64, options []Option, place func() []position) (*Matrix, error) {
	a, err := NewMatrix(f, rows, cols)
	if err != nil {
		return nil, err
	}
	if rank < 0 || rank > min(rows, cols) {
		return nil, fmt.Errorf("a %s matrix cannot have rank %d", a.shape(), rank)
	}
	// A is a sum over the ones (i, j) of column i of L times row j of U. Taking
	// a batch at a time keeps the memory near that of A.
	const batch = 512
	l, u := newMatrix(f, rows, min(batch, rank)), newMatrix(f, min(batch, rank), cols)
	for ones := range slices.Chunk(place(), batch) {
		top := ones[0].row
		slices.SortFunc(ones, func(x, y position) int { return x.col - y.col }) // zeros then come in runs
		lower, x, y := a.View(top, 0, rows-top, cols), l.View(top, 0, rows-top, len(ones)), u.View(0, 0, len(ones), cols)
		err := Run(ctx, productStep(lower, x), func(p Plan) {
			p.fillRandom(x, seed, 1+2*uint64(top), func(i, k int) int { return top + i - ones[k].row })
			p.fillRandom(y, seed, 2+2*uint64(top), func(k, j int) int { return j - ones[k].col })
			p.MulAdd(lower, x, y)
		}, options...)
		if err != nil {
			return nil, err
		}
	}
	return a, nil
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
// the tiles do not matter.
func (p Plan) fillRandom(a *Matrix, seed, stream uint64, pastDiagonal func(i, j int) int) {
	const perEntry = 4 // nanoseconds
	duration := perEntry * float64(a.Rows()) * float64(a.Cols())
	p.begin("random", duration).pass("random", a.block, duration, func(p Plan, r rect) {
		row, modulus := make([]uint64, r.cols), p.field.Modulus()
		for i := r.row; i < r.row+r.rows; i++ {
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
			a.WriteRow(i, 0, row)
		}
	})
}
