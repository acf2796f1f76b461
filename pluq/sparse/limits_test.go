package sparse_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

// A question gives its answer as text.
type question func(ctx context.Context, a *sparse.Matrix, options ...sparse.Option) (string, error)

func asText[T any](ask func(context.Context, *sparse.Matrix, ...sparse.Option) (T, error)) question {
	return func(ctx context.Context, a *sparse.Matrix, options ...sparse.Option) (string, error) {
		answer, err := ask(ctx, a, options...)
		if x, ok := any(answer).(*sparse.Matrix); ok && err == nil {
			return fmt.Sprint(slices.Collect(x.All())), nil
		}
		return fmt.Sprint(answer), err
	}
}

var questions = map[string]question{
	"rank": asText(sparse.Rank), "det": asText(sparse.Determinant), "profile": asText(sparse.RankProfileMatrix),
	"echelon": asText(sparse.ReducedEchelon), "null space": asText(sparse.NullSpace), "left null space": asText(sparse.LeftNullSpace),
	"solve": asText(func(ctx context.Context, a *sparse.Matrix, options ...sparse.Option) (*sparse.Matrix, error) {
		return sparse.LeftSolve(ctx, a, must(build(1009, 1, 400, at(0, 3, 1))), options...)
	}),
}

// fillsIn returns an invertible matrix that needs the dense finish.
func fillsIn() *sparse.Matrix {
	return sparse.FromDense(scattered(rand.New(rand.NewPCG(1, 1)), must(tiles.NewField(1009)), 400, 400, 20))
}

func TestAMemoryLimitGivesTheAnswerOrARefusal(t *testing.T) {
	a := fillsIn()
	for name, ask := range questions {
		want, refusals := must(ask(t.Context(), a)), 0
		for limit := uint64(1 << 10); ; limit += limit / 2 {
			got, err := ask(t.Context(), a, sparse.WithMemoryLimit(limit))
			if full, ok := errors.AsType[*pluq.MemoryError](err); ok && full.Limit == limit && full.Need > limit {
				refusals++
				continue
			}
			if err != nil || got != want || refusals == 0 || limit > 16<<20 {
				t.Errorf("%s in %d bytes, after %d refusals: %.50s, %v", name, limit, refusals, got, err)
			}
			break
		}
	}
}

func TestProgressRisesToOneAndCancellingStops(t *testing.T) {
	a := fillsIn()
	for name, ask := range questions {
		var seen []float64
		must(ask(t.Context(), a, sparse.WithProgress(func(fraction float64) { seen = append(seen, fraction) })))
		if len(seen) < 2 || !slices.IsSorted(seen) || seen[0] <= 0 || slices.Index(seen, 1) != len(seen)-1 {
			t.Errorf("%s reports %v", name, seen)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := ask(ctx, a, sparse.WithProgress(func(float64) { cancel() })); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled at its first report: %v", name, err)
		}
		cancel()
	}
}

func TestStagesRunAsTasksOfThePool(t *testing.T) {
	a, pool := fillsIn(), must(sched.NewPool(sched.WithWorkers(3)))
	kinds := map[string]bool{}
	for _, task := range must(trace.Record(t.Context(), func(ctx context.Context) error {
		return errorOf(sparse.Rank(ctx, a, sparse.WithPool(pool), sparse.WithTiles(tiles.WithKernel(tiles.Portable))))
	})).Tasks {
		kinds[task.Kind] = true
	}
	if !kinds["pivots"] || !kinds["schur"] {
		t.Errorf("the trace has the kinds %v", kinds)
	}
	pool.Close()
	if err := errorOf(sparse.Rank(t.Context(), a, sparse.WithPool(pool))); !errors.Is(err, sched.ErrClosed) {
		t.Errorf("on a closed pool: %v", err)
	}
}

func TestArgumentsThatDoNotFitAreErrors(t *testing.T) {
	ctx, a := t.Context(), must(build(7, 2, 3))
	for what, err := range map[string]error{
		"determinant": errorOf(sparse.Determinant(ctx, a)),
		"solve":       errorOf(sparse.Solve(ctx, a, a.Transpose())),
		"product":     errorOf(sparse.Mul(ctx, a, a)),
		"left solve":  errorOf(sparse.LeftSolve(ctx, a, a.Transpose())),
	} {
		if !errors.Is(err, pluq.ErrShape) {
			t.Errorf("%s: %v", what, err)
		}
	}
	for what, err := range map[string]error{
		"no A":          errorOf(sparse.Rank(ctx, nil)),
		"a zero A":      errorOf(sparse.NullSpace(ctx, new(sparse.Matrix))),
		"no B":          errorOf(sparse.Solve(ctx, a, nil)),
		"another field": errorOf(sparse.Solve(ctx, a, must(build(5, 2, 1)))),
		"no kernel":     errorOf(sparse.Rank(ctx, a, sparse.WithTiles(tiles.WithKernel(99)))),
	} {
		if err == nil {
			t.Errorf("%s: no error", what)
		}
	}
}

func TestAVastMatrixHasNoDenseForm(t *testing.T) {
	if _, err := must(build(7, 1e7, 1e7)).Dense(); !errors.As(err, new(*pluq.MemoryError)) {
		t.Errorf("a hundred terabytes give %v", err)
	}
}
