package pluq_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// A sample is a matrix, its rank by the textbook, and its decomposition.
type sample struct {
	a      *tiles.Matrix
	rank   int
	d      *pluq.Decomposition
	random *rand.Rand
}

// forSamples runs test on matrices of every kind of shape, over a field of
// every storage width. The orders take turns, and the recursion goes deep.
func forSamples(t *testing.T, test func(t *testing.T, s sample)) {
	shapes := [][3]int{ // rows, columns, and a bound on the rank
		{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {1, 1, 1}, {4, 6, 0}, {1, 9, 1}, {9, 1, 1},
		{7, 7, 7}, {9, 9, 5}, {6, 15, 6}, {15, 6, 6}, {12, 17, 7}, {17, 12, 7},
	}
	if !testing.Short() {
		shapes = append(shapes, [3]int{67, 67, 67}, [3]int{70, 131, 37}, [3]int{131, 70, 66})
	}
	for turn, p := range []uint64{2, 3, 251, 1009, 1<<31 - 1, 1<<64 - 59} {
		field := must(tiles.NewField(p))
		for k, shape := range shapes {
			order := pluq.Order((turn + k) % 3)
			t.Run(fmt.Sprintf("p=%d/%dx%d/order=%d", p, shape[0], shape[1], order), func(t *testing.T) {
				random := rand.New(rand.NewPCG(p, uint64(k)))
				a := scattered(random, field, shape[0], shape[1], shape[2])
				d := must(pluq.Decompose(t.Context(), a.Clone(), pluq.WithOrder(order), pluq.WithCutoff(2)))
				test(t, sample{a, oracle.Rank(a), d, random})
			})
		}
	}
}

// scattered returns L·E·U with random triangles and the ones of E at random places.
func scattered(random *rand.Rand, field tiles.Field, rows, cols, rank int) *tiles.Matrix {
	left, right := uniform(random, field, rows, rank), uniform(random, field, rank, cols)
	pivotRows, pivotCols := random.Perm(rows), random.Perm(cols)
	for k := range rank {
		left.View(0, k, pivotRows[k], 1).Clear()
		left.Set(pivotRows[k], k, 1)
		right.View(k, 0, 1, pivotCols[k]).Clear()
		right.Set(k, pivotCols[k], 1+random.Uint64N(field.Modulus()-1))
	}
	return oracle.Product(left, right)
}

func uniform(random *rand.Rand, field tiles.Field, rows, cols int) *tiles.Matrix {
	x := must(tiles.NewMatrix(field, rows, cols))
	for i := range rows {
		for j := range cols {
			x.Set(i, j, random.Uint64())
		}
	}
	return x
}

func literal(p uint64, rows ...[]uint64) *tiles.Matrix {
	return must(tiles.FromRows(must(tiles.NewField(p)), rows))
}

// written is a permutation as its documentation defines it.
func written(field tiles.Field, p pluq.Permutation) *tiles.Matrix {
	x := must(tiles.NewMatrix(field, len(p), len(p)))
	for i, j := range p {
		x.Set(i, j, 1)
	}
	return x
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantEqual(t *testing.T, what string, got, want *tiles.Matrix) {
	t.Helper()
	if !got.Equal(want) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

func wantShape(t *testing.T, what string, x *tiles.Matrix, rows, cols int) {
	t.Helper()
	if x.Rows() != rows || x.Cols() != cols {
		t.Fatalf("%s is %d×%d, want %d×%d", what, x.Rows(), x.Cols(), rows, cols)
	}
}

// starts returns the column of the first nonzero of each row, and x.Cols() for a zero row.
func starts(x *tiles.Matrix) []int {
	columns := make([]int, x.Rows())
	for i := range columns {
		for columns[i] < x.Cols() && x.At(i, columns[i]) == 0 {
			columns[i]++
		}
	}
	return columns
}

func textbookProfile(a *tiles.Matrix) []int {
	return slices.DeleteFunc(starts(oracle.ReducedEchelon(a)), func(j int) bool { return j == a.Cols() })
}

func isIdentity(x *tiles.Matrix) bool {
	rest := x.Clone()
	for k := range min(x.Rows(), x.Cols()) {
		rest.Set(k, k, x.Field().Sub(x.At(k, k), 1))
	}
	return x.Rows() == x.Cols() && rest.IsZero()
}

// outside returns the indices below n that are not in the profile.
func outside(profile []int, n int) (rest []int) {
	for i := range n {
		if !slices.Contains(profile, i) {
			rest = append(rest, i)
		}
	}
	return rest
}

func errorOf[T any](_ T, err error) error { return err }
