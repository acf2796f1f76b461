package sched_test

import (
	"context"
	"errors"
	"testing"

	"github.com/pluqpar/pluqpar/sched"
)

func TestTheNearestChoiceOfAPoolCounts(t *testing.T) {
	chosen, other := newPool(t, 1), newPool(t, 1)
	on := func(want *sched.Pool) func(context.Context) error {
		return func(ctx context.Context) error {
			if sched.Current(ctx) != want || sched.Current(context.Background()) != want {
				return errors.New("the task is on another pool")
			}
			return nil
		}
	}
	ctx := sched.WithPool(t.Context(), chosen)
	var kept context.Context
	for name, call := range calls {
		err := errors.Join(
			call(ctx, on(chosen)),
			call(sched.WithPool(ctx, nil), on(sched.Default())),
			other.Do(ctx, func(inner context.Context) error {
				kept = context.WithoutCancel(inner)
				return errors.Join(call(inner, on(other)), call(sched.WithPool(inner, chosen), on(chosen)), on(other)(inner))
			}))
		if err := errors.Join(err, call(kept, on(chosen))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if call(sched.WithPool(ctx, new(sched.Pool)), nothing) == nil {
			t.Errorf("%s ran on a pool that was not made", name)
		}
	}
}

func TestADeadlineNeedsNoWorkerOfAChosenPool(t *testing.T) {
	pool := newPool(t, 1)
	ctx, cancel := context.WithCancel(sched.WithPool(t.Context(), pool))
	err := background(t, func() error {
		return sched.Stream(ctx, 1, func(ctx context.Context, submit submitter) error {
			keepBusy(t, pool)
			defer cancel()
			return submit(ctx, single(func(context.Context) error { return errBroken }))
		})
	})()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCloseDoesNotWaitForATaskThatWaitsForIt(t *testing.T) {
	for name, call := range calls {
		pool, other := newPool(t, 1), newPool(t, 1)
		closing := func(ctx context.Context) error {
			return call(sched.WithPool(ctx, other), func(context.Context) error { pool.Close(); return nil })
		}
		mustEnd(t, func() error {
			return pool.Do(t.Context(), func(ctx context.Context) error {
				return errors.Join(closing(context.Background()), background(t, func() error { return closing(ctx) })())
			})
		})
		if err := pool.Do(t.Context(), nothing); !errors.Is(err, sched.ErrClosed) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
