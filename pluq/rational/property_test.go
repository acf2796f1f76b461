package rational_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/rational"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// sample mixes lengths on both sides of each limb and word, fractions, zeros and a stray long entry.
func sample(random *rand.Rand, rows, cols int) plain {
	lengths := []int{1, 2, 7, 11, 12, 22, 23, 24, 35, 47, 62, 63, 64, 130}
	bits, zeros := lengths[random.IntN(len(lengths))], random.IntN(3)
	denominators, stray := []int{0, 0, 0, 3, 20}[random.IntN(5)], random.IntN(4*rows*cols+1)
	return fill(rows, cols, func(i, j int) *big.Rat {
		switch {
		case i*cols+j == stray:
			return new(big.Rat).SetInt(integer(random, 400))
		case random.IntN(3) < zeros:
			return new(big.Rat)
		}
		d := integer(random, denominators)
		return new(big.Rat).SetFrac(integer(random, bits), d.SetBit(d.Abs(d), denominators, 1))
	})
}

func TestAnswersAgreeWithPlainElimination(t *testing.T) {
	pools := []*sched.Pool{must(sched.NewPool(sched.WithWorkers(1))), must(sched.NewPool(sched.WithWorkers(3)))}
	defer pools[0].Close()
	defer pools[1].Close()
	for seed := range uint64(150) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			m, n, k := random.IntN(7), random.IntN(7), random.IntN(4)
			if seed%2 == 0 {
				n = m
			}
			a := sample(random, m, n)
			if inner := random.IntN(6); seed%3 == 0 {
				a = sample(random, m, inner).times(sample(random, inner, n))
			}
			b := a.times(sample(random, n, k)).beside(sample(random, m, random.IntN(2)))
			sets := tiles.InstructionSets()
			options := []rational.Option{rational.WithPool(pools[random.IntN(2)]), rational.WithTiles(tiles.WithKernel(sets[random.IntN(len(sets))]))}
			hold := []func(plain) *rational.Matrix{plain.dense, plain.sparse}[random.IntN(2)]
			checkAnswers(t, a, b, hold, append(options, byLifting)...)
			checkAnswers(t, a, b, hold, append(options, byBareiss)...)
		})
	}
}

var byLifting, byBareiss = rational.WithPatience(math.Inf(1)), rational.WithPatience(0)

func TestZeroRowsAndColumnsKeepTheirPlaces(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 8))
		core := integers(random, 3, 2, 5).times(integers(random, 2, 4, 5))
		rows, cols := random.Perm(4+12*int(seed%2)), random.Perm(15)
		a := fill(len(rows), len(cols), func(i, j int) *big.Rat {
			if rows[i] < 3 && cols[j] < 4 {
				return core.rows[rows[i]][cols[j]]
			}
			return new(big.Rat)
		})
		checkAnswers(t, a, integers(random, len(rows), 1, 3), plain.sparse)
	}
}

// Lifting gives up on a long answer, and finds a short one first.
func TestLiftingGivesWayToBareiss(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	a := integers(random, 4, 4, 900)
	checkAnswers(t, a, integers(random, 4, 2, 900), plain.dense, rational.WithPatience(50e3))
	checkAnswers(t, a, a.times(integers(random, 4, 2, 9)), plain.dense, rational.WithPatience(50e3))
}

// Primes would number tens of thousands here, and each would read every digit.
func TestTwoRowsOfVeryLongEntries(t *testing.T) {
	power := func(base, exponent int64) *big.Int {
		return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
	}
	w, x, y, z := power(3, 60000), power(5, 41000), power(7, 34000), power(11, 27000)
	det := new(big.Int).Sub(new(big.Int).Mul(w, z), new(big.Int).Mul(x, y))
	var draws int
	a, counted := must(rational.FromRows([][]*big.Int{{w, x}, {y, z}})), rational.WithPrimes(nil, &draws)
	if got := must(rational.Determinant(t.Context(), a, counted)); !got.IsInt() || got.Num().Cmp(det) != 0 || draws > 100 {
		t.Errorf("the determinant is wrong, or %d primes are too many", draws)
	}
	adjugate := [][]*big.Int{{z, new(big.Int).Neg(x)}, {new(big.Int).Neg(y), w}}
	expect(t, "the inverse", must(rational.Inverse(t.Context(), a)), fill(2, 2, func(i, j int) *big.Rat { return new(big.Rat).SetFrac(adjugate[i][j], det) }))
}

func checkAnswers(t *testing.T, a, b plain, hold func(plain) *rational.Matrix, options ...rational.Option) {
	t.Helper()
	ctx, m, n, e, held := t.Context(), len(a.rows), a.cols, a.eliminate(), hold(a)
	if rank := must(rational.Rank(ctx, held, options...)); rank != len(e.pivots) {
		t.Fatalf("rank %d, want %d", rank, len(e.pivots))
	}
	if got := must(rational.RankProfileMatrix(ctx, held, options...)); !slices.Equal(got.Pivots, e.pivots) || got.Rows != m || got.Cols != n {
		t.Fatalf("pivots %v, want %v", got, e.pivots)
	}
	expect(t, "the echelon form", must(rational.ReducedEchelon(ctx, held, options...)), e.echelon(m, n))
	expect(t, "the null space", must(rational.NullSpace(ctx, held, options...)), e.nullSpace(n))

	x, err := rational.Solve(ctx, held, hold(b), options...)
	if column, want := a.solve(b); column < 0 {
		expect(t, "the solution", must(x, err), want)
	} else if refused, ok := errors.AsType[*pluq.InconsistentError](err); !ok || refused.Index != column {
		t.Fatalf("got %v, want column %d to be inconsistent", err, column)
	}

	if m == n {
		if det := must(rational.Determinant(ctx, held, options...)); det.Cmp(e.det) != 0 {
			t.Fatalf("determinant %v, want %v", det, e.det)
		}
		x, err := rational.Inverse(ctx, held, options...)
		if column, want := a.solve(identity(n)); column < 0 {
			expect(t, "the inverse", must(x, err), want)
		} else if refused, ok := errors.AsType[*pluq.SingularError](err); !ok || refused.Rank != len(e.pivots) {
			t.Fatalf("got %v, want it singular of rank %d", err, len(e.pivots))
		}
	}
	expect(t, "the argument", held, a)
}

func TestProductsAgreeWithTheDefinition(t *testing.T) {
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 2))
		m, n, depth := random.IntN(9), random.IntN(9), random.IntN(25)
		a, b := sample(random, m, depth), sample(random, depth, n)
		if seed%60 == 0 { // several bands and strips
			a, b = integers(random, 20, 9, 130), integers(random, 9, 40, 130)
		}
		holds := []func(plain) *rational.Matrix{plain.dense, plain.dense, plain.sparse}
		expect(t, fmt.Sprint("product ", seed), must(rational.Mul(t.Context(), holds[random.IntN(3)](a), holds[random.IntN(3)](b))), a.times(b))
	}
}

func TestPrimitiveColumns(t *testing.T) {
	a := parse("-2/3 0 4 36893488147419103232; 1 0 -6 1/3; 1/6 0 0 0")
	want := parse("-4 0 2 110680464442257309696; 6 0 -3 1; 1 0 0 0")
	expect(t, "dense", must(rational.PrimitiveColumns(t.Context(), a.dense())), want)
	expect(t, "sparse", must(rational.PrimitiveColumns(t.Context(), a.sparse())), want)
}

// These are too large for the plain elimination. They reach several strips and
// bands, the carries of a long residual, and the determinant's divisor.
func TestLargerAnswersMeetTheirDefinitions(t *testing.T) {
	pool := must(sched.NewPool(sched.WithWorkers(3)))
	defer pool.Close()
	ctx, random, on := t.Context(), rand.New(rand.NewPCG(3, 3)), rational.WithPool(pool)
	for _, size := range [][3]int{{40, 37, 7}, {260, 3, 3}, {24, 3, 1000}, {3, 1, 30000}} {
		n, k, bits := size[0], size[1], size[2]
		a, b := integers(random, n, n, bits).dense(), integers(random, n, k, bits)
		x := must(rational.Solve(ctx, a, b.dense(), on, byLifting))
		expect(t, fmt.Sprint("A·X of size ", size), must(rational.Mul(ctx, a, x, on)), b)
	}
	for _, size := range [][2]int{{90, 7}, {30, 200}} {
		n, det := size[0], big.NewRat(1, 1)
		l, u := triangles(random, n, size[1])
		for i := range n {
			u.rows[i][i].SetInt(new(big.Int).SetBit(integer(random, size[1]), 0, 1))
			det.Mul(det, u.rows[i][i])
		}
		if got := must(rational.Determinant(ctx, must(rational.Mul(ctx, l.dense(), u.dense())), on, byLifting)); got.Cmp(det) != 0 {
			t.Errorf("size %v: determinant %v, want %v", size, got, det)
		}
	}
}

// A sparse matrix with long entries takes many primes, or turns to lifting.
func TestSparseAndDenseNullSpacesAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	a := fill(60, 63, func(_, _ int) *big.Rat { return big.NewRat(max(0, random.Int64N(8)-6)*random.Int64(), 1) })
	want := must(rational.NullSpace(t.Context(), a.dense()))
	expect(t, "the null space", must(rational.NullSpace(t.Context(), a.sparse())), fill(want.Rows(), want.Cols(), want.At))
}

// triangles returns a lower and an upper one with ones on their diagonals.
func triangles(random *rand.Rand, n, bits int) (l, u plain) {
	l, u = identity(n), identity(n)
	for i := range n {
		for j := range i {
			l.rows[i][j].SetInt(integer(random, bits))
			u.rows[j][i].SetInt(integer(random, bits))
		}
	}
	return l, u
}
