package sched_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
)

func TestFibonacci(t *testing.T) {
	check := func(ctx context.Context) error {
		for _, fib := range []func(context.Context, int) (int, error){fib, fibByClosures} {
			if got, err := fib(ctx, 16); got != 987 || err != nil {
				return errors.Join(fmt.Errorf("fib(16) = %d, want 987", got), err)
			}
		}
		return nil
	}
	onPools(t, func(t *testing.T, pool *sched.Pool) { mustRun(t, pool, single(check)) })
	var outsiders errgroup.Group
	for range 8 {
		outsiders.Go(func() error { return check(t.Context()) })
	}
	if err := outsiders.Wait(); err != nil {
		t.Error(err)
	}
	mustRun(t, newPool(t, 1), single(func(ctx context.Context) error {
		outsiders.Go(func() error { return check(ctx) })
		return errors.Join(outsiders.Wait(), check(context.Background()))
	}))
}

func TestSplitsOfDifferentTypesNest(t *testing.T) {
	spell := func(_ context.Context, n int) (string, error) { return strconv.Itoa(n), nil }
	length := func(ctx context.Context, n int) (int, error) {
		a, b, err := sched.Split(ctx, spell, n, n*n)
		return len(a + b), err
	}
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		mustRun(t, pool, single(func(ctx context.Context) error {
			x, y, err := sched.Split(ctx, length, 9, 99)
			a, b, spellErr := sched.Split(ctx, spell, x, y)
			if a != "3" || b != "6" {
				t.Errorf("got %q and %q, want 3 and 6", a, b)
			}
			return errors.Join(err, spellErr)
		}))
	})
}

func TestSplitAllocatesNothing(t *testing.T) {
	if testing.AllocsPerRun(1, func() { goroutine.Current() }) > 0 {
		t.Skip("without assembly, telling goroutines apart allocates")
	}
	mustRun(t, newPool(t, 1), single(func(ctx context.Context) (err error) {
		if allocations := testing.AllocsPerRun(10, func() { _, err = fib(ctx, 10) }); allocations > 0 {
			t.Errorf("fib(10) made %v allocations", allocations)
		}
		return err
	}))
}

func TestJoinKeepsItsFirstCallOnTheStack(t *testing.T) {
	if testing.AllocsPerRun(1, func() { goroutine.Current() }) > 0 {
		t.Skip("without assembly, telling goroutines apart allocates")
	}
	mustRun(t, newPool(t, 1), single(func(ctx context.Context) (err error) {
		if allocations := testing.AllocsPerRun(10, func() {
			called := false
			if err = sched.Join(ctx, func(context.Context) error { called = true; return nil }, nothing); !called {
				t.Error("the first call was skipped")
			}
		}); allocations > 0 {
			t.Errorf("Join made %v allocations", allocations)
		}
		return err
	}))
}

func TestJoinPrefersTheFirstErrorAndSkipsTheSecondCall(t *testing.T) {
	var j journal
	err := newPool(t, 1).Run(t.Context(), single(func(ctx context.Context) error {
		return sched.Join(ctx, func(context.Context) error { return errBroken }, j.task("second"))
	}))
	if !errors.Is(err, errBroken) {
		t.Errorf("got %v, want the error of the first call", err)
	}
	j.require(t, "")

	meet := rendezvous(2)
	err = newPool(t, 2).Run(t.Context(), single(func(ctx context.Context) error {
		return sched.Join(ctx,
			func(ctx context.Context) error { _ = meet(ctx); return errBroken },
			func(ctx context.Context) error { _ = meet(ctx); return errors.New("second") })
	}))
	if !errors.Is(err, errBroken) {
		t.Errorf("with both failing got %v, want the error of the first call", err)
	}
}

func TestAStolenCallKeepsItsContext(t *testing.T) {
	type key struct{}
	meet := rendezvous(2)
	mustRun(t, newPool(t, 2), single(func(ctx context.Context) error {
		ctx, cancel := context.WithCancel(context.WithValue(ctx, key{}, "value"))
		defer cancel()
		return sched.Join(ctx,
			func(ctx context.Context) error { defer cancel(); return meet(ctx) },
			func(ctx context.Context) error {
				_ = meet(ctx)
				if <-ctx.Done(); ctx.Value(key{}) != "value" {
					return errors.New("the value is lost")
				}
				return nil
			})
	}))
}

func TestForCoversEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 2, 7, 64, 1001} {
		for _, grain := range []int{0, 1, 3, 64, math.MaxInt} {
			visits := make([]int, n)
			err := sched.For(t.Context(), n, grain, func(_ context.Context, lo, hi int) error {
				if lo >= hi || grain > 0 && (lo%grain != 0 || hi-lo != min(grain, n-lo)) {
					t.Errorf("n %d, grain %d: got range [%d, %d)", n, grain, lo, hi)
				}
				for i := lo; i < hi; i++ {
					visits[i]++
				}
				return nil
			})
			for i, count := range visits {
				if count != 1 || err != nil {
					t.Fatalf("n %d, grain %d: index %d was visited %d times, with error %v", n, grain, i, count, err)
				}
			}
		}
	}
}

func TestForSpansTheWholeRangeOfInt(t *testing.T) {
	var covered atomic.Int64
	err := sched.For(t.Context(), math.MaxInt, 0, func(_ context.Context, lo, hi int) error {
		covered.Add(int64(hi - lo))
		return nil
	})
	if err != nil || covered.Load() != math.MaxInt {
		t.Errorf("covered %d, with error %v", covered.Load(), err)
	}
}

// The other workers would never finish their shares of this loop.
func TestForStopsAtAnError(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		err := pool.Run(t.Context(), single(func(ctx context.Context) error {
			return sched.For(ctx, math.MaxInt, 1, func(_ context.Context, lo, _ int) error {
				if lo == 100 {
					return errBroken
				}
				return nil
			})
		}))
		if !errors.Is(err, errBroken) {
			t.Errorf("got %v, want the body's error", err)
		}
	})
}
