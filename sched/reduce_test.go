package sched_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/sched"
)

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

// treeSum is the order of additions that Reduce keeps for ever.
func treeSum(values []float64, grain int) float64 {
	if len(values) <= grain {
		return sum(values)
	}
	middle := (len(values) + grain - 1) / grain / 2 * grain
	return treeSum(values[:middle], grain) + treeSum(values[middle:], grain)
}

func TestAFloatSumIsTheSameOnEveryPool(t *testing.T) {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, 10_007)
	for i := range values {
		values[i] = math.Ldexp(random.NormFloat64(), random.IntN(60))
	}
	if treeSum(values, 40) == treeSum(values, 7) {
		t.Fatal("the order does not matter to these values")
	}
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		for grain, meant := range map[int]int{0: 40, 1: 1, 7: 7, math.MaxInt: len(values)} {
			mustRun(t, pool, single(func(ctx context.Context) error {
				got, err := sched.Reduce(ctx, len(values), grain,
					func(_ context.Context, lo, hi int) (float64, error) { return sum(values[lo:hi]), nil },
					func(a, b float64) float64 { return a + b })
				if want := treeSum(values, meant); got != want {
					t.Errorf("grain %d: the sum is %x, want %x", grain, got, want)
				}
				return err
			}))
		}
	})
}

func TestReduceOfNothingAsksTheBody(t *testing.T) {
	got, err := sched.Reduce(t.Context(), 0, 0,
		func(_ context.Context, lo, hi int) (string, error) { return fmt.Sprint(lo, hi), nil },
		func(a, b string) string { return a + b })
	if got != "0 0" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestALoopReportsItsLowestError(t *testing.T) {
	meet, pool := rendezvous(2), newPool(t, 2)
	err := pool.Do(t.Context(), func(ctx context.Context) error {
		got, err := sched.Reduce(ctx, 2, 1, func(ctx context.Context, i, _ int) (int, error) {
			if _ = meet(ctx); i == 1 {
				return 1, errors.New("earlier, but higher")
			}
			// The other worker is free once its range has failed.
			if err := background(t, func() error { return pool.Do(t.Context(), nothing) })(); err != nil {
				return 1, err
			}
			return 1, errBroken
		}, func(a, b int) int { return a + b })
		if got != 0 {
			t.Errorf("got %d beside an error", got)
		}
		return err
	})
	if !errors.Is(err, errBroken) {
		t.Errorf("got %v", err)
	}
}

func TestALoopReportsTheCauseAndNotItsVictim(t *testing.T) {
	for name, await := range map[string]func(context.Context){
		"waits": func(ctx context.Context) { <-ctx.Done() },
		"polls": func(ctx context.Context) { eventually(func() bool { return ctx.Err() != nil }) },
		"waits for a child context": func(ctx context.Context) {
			ctx, cancel := context.WithTimeout(ctx, patience)
			defer cancel()
			<-ctx.Done()
		},
	} {
		meet := rendezvous(2)
		err := sched.For(sched.WithPool(t.Context(), newPool(t, 2)), 2, 1, func(ctx context.Context, i, _ int) error {
			if _ = meet(ctx); i == 1 {
				return errBroken
			}
			await(ctx)
			return errors.New("signal: killed")
		})
		if !errors.Is(err, errBroken) {
			t.Errorf("beside a range that %s, got %v", name, err)
		}
	}
}

func TestAPanicInCombineSaysSo(t *testing.T) {
	_, err := sched.Reduce(t.Context(), 2, 1, func(context.Context, int, int) (int, error) { return 0, nil }, func(int, int) int { panic(errBroken) })
	if err == nil || !strings.Contains(err.Error(), "the combining function of Reduce panicked") {
		t.Errorf("got %v", err)
	}
}
