package pluq_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// A side states a property once for rows. For columns it holds of the transposes.
type side struct {
	name           string
	turn           func(*tiles.Matrix) *tiles.Matrix
	plain, reduced pluq.EchelonForm
	profile        func(*pluq.Decomposition) []int
	nullSpace      func(*pluq.Decomposition, context.Context, ...pluq.Option) (*tiles.Matrix, error)
	solve          func(*pluq.Decomposition, context.Context, *tiles.Matrix, ...pluq.Option) (*tiles.Matrix, error)
}

func forSides(t *testing.T, test func(t *testing.T, s sample, a *tiles.Matrix, side side)) {
	type D = pluq.Decomposition
	for _, side := range []side{
		{"right", (*tiles.Matrix).Clone, pluq.RowEchelon, pluq.ReducedRowEchelon, (*D).ColumnProfile, (*D).NullSpace, (*D).Solve},
		{"left", (*tiles.Matrix).Transpose, pluq.ColumnEchelon, pluq.ReducedColumnEchelon, (*D).RowProfile, (*D).LeftNullSpace, (*D).LeftSolve},
	} {
		t.Run(side.name, func(t *testing.T) {
			forSamples(t, func(t *testing.T, s sample) { test(t, s, side.turn(s.a), side) })
		})
	}
}

func TestEchelonFormsAndTheirTransformations(t *testing.T) {
	forSides(t, func(t *testing.T, s sample, a *tiles.Matrix, side side) {
		textbook, profile := oracle.ReducedEchelon(a), textbookProfile(a)
		for _, form := range []pluq.EchelonForm{side.plain, side.reduced} {
			e := side.turn(must(s.d.Echelon(t.Context(), form)))
			transform := side.turn(must(s.d.EchelonTransform(t.Context(), form)))
			wantRowEchelon(t, "E", e, profile)
			wantShape(t, "T", transform, a.Rows(), a.Rows())
			wantEqual(t, "T·A", oracle.Product(transform, a), e)
			if oracle.Rank(transform) != a.Rows() {
				t.Errorf("T = %v is singular", transform)
			}
			if form == side.reduced {
				wantEqual(t, "the reduced form", e, textbook)
			}
		}
	})
}

func TestNullSpaces(t *testing.T) {
	forSides(t, func(t *testing.T, s sample, a *tiles.Matrix, side side) {
		basis := side.turn(must(side.nullSpace(s.d, t.Context())))
		wantShape(t, "N", basis, a.Cols(), a.Cols()-s.rank)
		if !oracle.Product(a, basis).IsZero() {
			t.Errorf("A·N ≠ 0 for N = %v", basis)
		}
		if !isIdentity(basis.SelectRows(outside(side.profile(s.d), a.Cols()))) { // which gives it full rank
			t.Errorf("N = %v is not the identity on the free unknowns", basis)
		}
	})
}

func TestEveryConsistentSystemIsSolved(t *testing.T) {
	forSides(t, func(t *testing.T, s sample, a *tiles.Matrix, side side) {
		for _, count := range []int{0, 1, 35} {
			b := oracle.Product(a, uniform(s.random, a.Field(), a.Cols(), count))
			given := side.turn(b)
			x := side.turn(must(side.solve(s.d, t.Context(), given)))
			wantEqual(t, "A·X", oracle.Product(a, x), b)
			wantEqual(t, "B afterwards", side.turn(given), b)
			if !x.SelectRows(outside(side.profile(s.d), a.Cols())).IsZero() {
				t.Errorf("X = %v has a free unknown that is not zero", x)
			}
		}
	})
}

func TestBadSystemsAreRefused(t *testing.T) {
	forSides(t, func(t *testing.T, s sample, a *tiles.Matrix, side side) {
		solve := func(b *tiles.Matrix) error {
			x, err := side.solve(s.d, t.Context(), side.turn(b))
			if x != nil || err == nil {
				t.Fatalf("B = %v gives %v, %v", b, x, err)
			}
			return err
		}
		if err := solve(uniform(s.random, a.Field(), a.Rows()+1, 2)); !errors.Is(err, pluq.ErrShape) {
			t.Errorf("a B of the wrong shape gives %v", err)
		}
		_ = solve(uniform(s.random, must(tiles.NewField(5)), a.Rows(), 2))

		// Changing the right-hand side of a dependent equation breaks the system.
		for _, i := range outside(textbookProfile(a.Transpose()), a.Rows())[:min(3, a.Rows()-s.rank)] {
			b, first := oracle.Product(a, uniform(s.random, a.Field(), a.Cols(), 6)), s.random.IntN(5)
			b.Set(i, first, b.At(i, first)+1)
			b.Set(i, 5, b.At(i, 5)+1)
			got, ok := errors.AsType[*pluq.InconsistentError](solve(b))
			if want := (pluq.InconsistentError{Left: side.name == "left", Index: first}); !ok || *got != want {
				t.Errorf("got %v, want %v", got, &want)
			}
		}
	})
}

func TestDeterminantAndInverse(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		n := s.a.Rows()
		determinant, detErr := s.d.Determinant()
		inverse, err := s.d.Inverse(t.Context())
		if n != s.a.Cols() {
			if !errors.Is(detErr, pluq.ErrShape) || !errors.Is(err, pluq.ErrShape) {
				t.Errorf("got %v and %v, want ErrShape", detErr, err)
			}
			return
		}
		if want := oracle.Determinant(s.a); determinant != want || detErr != nil {
			t.Errorf("det = %d, %v, want %d", determinant, detErr, want)
		}
		if s.rank < n {
			if got, ok := errors.AsType[*pluq.SingularError](err); !ok || *got != (pluq.SingularError{Size: n, Rank: s.rank}) {
				t.Errorf("got %v, want a SingularError with rank %d", err, s.rank)
			}
		} else if err != nil || !isIdentity(oracle.Product(s.a, inverse)) {
			t.Errorf("the inverse is %v, %v", inverse, err)
		}
	})
}

func TestAnswersHeedTheContextAndThePool(t *testing.T) {
	a := scattered(rand.New(rand.NewPCG(1, 1)), must(tiles.NewField(1009)), 80, 80, 40)
	d := must(pluq.Decompose(t.Context(), a.Clone()))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	closed := must(sched.NewPool(sched.WithWorkers(1)))
	closed.Close()
	for want, call := range map[error]struct {
		ctx    context.Context
		option pluq.Option
	}{context.Canceled: {cancelled, pluq.WithTiles()}, sched.ErrClosed: {t.Context(), pluq.WithPool(closed)}} {
		ctx, option := call.ctx, call.option
		for k, err := range []error{
			errorOf(d.Solve(ctx, a, option)), errorOf(d.LeftSolve(ctx, a, option)),
			errorOf(d.NullSpace(ctx, option)), errorOf(d.LeftNullSpace(ctx, option)),
			errorOf(d.Echelon(ctx, pluq.RowEchelon, option)), errorOf(d.EchelonTransform(ctx, pluq.ColumnEchelon, option)),
			errorOf(d.LEU(ctx, option)), errorOf(d.CUP(ctx, option)), errorOf(d.PLE(ctx, option)), errorOf(d.Bruhat(ctx, option)),
			errorOf(d.Product(ctx, option)), errorOf(pluq.FromFactors(ctx, d.PLUQ(), option)), pluq.Verify(ctx, a, d, option),
		} {
			if !errors.Is(err, want) {
				t.Errorf("call %d gives %v, want %v", k, err, want)
			}
		}
	}
	if _, err := d.Echelon(t.Context(), 4); err == nil {
		t.Error("an unknown echelon form is accepted")
	}
}
