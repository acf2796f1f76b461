package rational_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/rational"
)

// plain is the oracle: a matrix of big.Rat with the textbook's algorithms.
type plain struct {
	cols int
	rows [][]*big.Rat
}

func fill(rows, cols int, entry func(i, j int) *big.Rat) plain {
	a := plain{cols, make([][]*big.Rat, rows)}
	for i := range a.rows {
		for j := range cols {
			a.rows[i] = append(a.rows[i], entry(i, j))
		}
	}
	return a
}

func identity(n int) plain {
	return fill(n, n, func(i, j int) *big.Rat { return big.NewRat(int64(max(0, 1-(i-j)*(i-j))), 1) })
}

func (a plain) times(b plain) plain {
	return fill(len(a.rows), b.cols, func(i, j int) *big.Rat {
		sum := new(big.Rat)
		for k, x := range a.rows[i] {
			sum.Add(sum, new(big.Rat).Mul(x, b.rows[k][j]))
		}
		return sum
	})
}

func (a plain) beside(b plain) plain {
	return fill(len(a.rows), a.cols+b.cols, func(i, j int) *big.Rat {
		if j < a.cols {
			return a.rows[i][j]
		}
		return b.rows[i][j-a.cols]
	})
}

// elimination is Gauss–Jordan, each row in turn at its leftmost entry.
type elimination struct {
	pivots []pluq.Pivot
	rowOf  map[int][]*big.Rat // reduced, by the pivot's column
	det    *big.Rat
}

func (a plain) eliminate() elimination {
	e := elimination{rowOf: map[int][]*big.Rat{}, det: big.NewRat(1, 1)}
	rows := fill(len(a.rows), a.cols, func(i, j int) *big.Rat { return new(big.Rat).Set(a.rows[i][j]) }).rows
	for i, row := range rows {
		col := 0
		for col < a.cols && row[col].Sign() == 0 {
			col++
		}
		if col == a.cols {
			e.det.SetInt64(0)
			continue
		}
		for _, earlier := range e.pivots {
			if earlier.Col > col {
				e.det.Neg(e.det)
			}
		}
		e.pivots, e.rowOf[col] = append(e.pivots, pluq.Pivot{Row: i, Col: col}), row
		e.det.Mul(e.det, row[col])
		inverse := new(big.Rat).Inv(row[col])
		for _, x := range row {
			x.Mul(x, inverse)
		}
		for k, other := range rows {
			if factor := new(big.Rat).Set(other[col]); k != i && factor.Sign() != 0 {
				for j, x := range other {
					x.Sub(x, new(big.Rat).Mul(factor, row[j]))
				}
			}
		}
	}
	return e
}

func (e elimination) columns(n int) (pivot, free []int) {
	for j := range n {
		if e.rowOf[j] != nil {
			pivot = append(pivot, j)
		} else {
			free = append(free, j)
		}
	}
	return pivot, free
}

func (e elimination) echelon(m, n int) plain {
	pivot, _ := e.columns(n)
	return fill(m, n, func(i, j int) *big.Rat {
		if i < len(pivot) {
			return e.rowOf[pivot[i]][j]
		}
		return new(big.Rat)
	})
}

func (e elimination) nullSpace(n int) plain {
	_, free := e.columns(n)
	return fill(n, len(free), func(i, k int) *big.Rat {
		switch {
		case e.rowOf[i] != nil:
			return new(big.Rat).Neg(e.rowOf[i][free[k]])
		case i == free[k]:
			return big.NewRat(1, 1)
		}
		return new(big.Rat)
	})
}

// solve returns the first column with no solution, or −1 and X.
func (a plain) solve(b plain) (inconsistent int, x plain) {
	e := a.beside(b).eliminate()
	for k := range b.cols {
		if e.rowOf[a.cols+k] != nil {
			return k, x
		}
	}
	return -1, fill(a.cols, b.cols, func(i, k int) *big.Rat {
		if e.rowOf[i] == nil {
			return new(big.Rat)
		}
		return e.rowOf[i][a.cols+k]
	})
}

func (a plain) dense() *rational.Matrix { return a.into(must(rational.NewMatrix(len(a.rows), a.cols))) }
func (a plain) sparse() *rational.Matrix {
	return a.into(must(rational.NewSparse(len(a.rows), a.cols)))
}

func (a plain) into(m *rational.Matrix) *rational.Matrix {
	for i, row := range a.rows {
		for _, j := range rand.Perm(len(row)) {
			m.Set(i, j, row[j])
		}
	}
	return m
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// expect compares numerators and denominators, so it also demands lowest terms.
func expect(t *testing.T, what string, got *rational.Matrix, want plain) {
	t.Helper()
	if got.Rows() != len(want.rows) || got.Cols() != want.cols {
		t.Fatalf("%s is %d×%d, want %d×%d", what, got.Rows(), got.Cols(), len(want.rows), want.cols)
	}
	nonzeros := 0
	for i, row := range want.rows {
		for j, x := range row {
			if y := got.At(i, j); y.Num().Cmp(x.Num()) != 0 || y.Denom().Cmp(x.Denom()) != 0 {
				t.Fatalf("%s has %v at (%d, %d), want %v", what, y, i, j, x)
			}
			nonzeros += x.Sign() * x.Sign()
		}
	}
	for e := range got.Nonzeros() {
		if nonzeros--; e.Value.Cmp(want.rows[e.Row][e.Col]) != 0 {
			t.Fatalf("%s lists %v", what, e)
		}
	}
	if nonzeros != 0 {
		t.Fatalf("%s lists %d nonzeros too few", what, nonzeros)
	}
}

// integer has at most that many bits, and often lies at an end of the range.
func integer(random *rand.Rand, bits int) *big.Int {
	x, extreme := new(big.Int), random.IntN(8) == 0
	for k := range bits {
		if extreme || random.IntN(2) == 0 {
			x.SetBit(x, k, 1)
		}
	}
	if random.IntN(2) == 0 {
		x.Not(x)
	}
	return x
}

func integers(random *rand.Rand, rows, cols, bits int) plain {
	return fill(rows, cols, func(_, _ int) *big.Rat { return new(big.Rat).SetInt(integer(random, bits)) })
}
