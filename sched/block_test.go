package sched_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func TestBlockedTasksHoldNoWorker(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		const tasks = 200
		meet, computing := rendezvous(tasks), newGauge(1)
		mustEnd(t, func() error {
			return pool.Do(t.Context(), func(ctx context.Context) error {
				return sched.For(ctx, tasks, 1, func(ctx context.Context, _, _ int) error {
					err := sched.Block(ctx, meet)
					computing.enter()
					defer computing.leave()
					runtime.Gosched()
					return err
				})
			})
		})
		if most := int(computing.most.Load()); most > pool.Workers() {
			t.Errorf("%d tasks went on at once", most)
		}
	})
}

func TestCallsInsideBlockUseTheTasksPool(t *testing.T) {
	pool := newPool(t, 1)
	check := func(ctx context.Context) error {
		if sched.Current(ctx) != pool {
			return errors.New("the call is on another pool")
		}
		return sched.Block(ctx, nothing)
	}
	err := pool.Do(t.Context(), func(ctx context.Context) error {
		return sched.Block(ctx, func(ctx context.Context) error {
			for _, call := range calls {
				if err := errors.Join(call(ctx, check), call(context.Background(), check)); err != nil {
					return err
				}
			}
			pool.Close()
			return errors.Join(sched.Join(ctx, check, check), errBroken)
		})
	})
	if err == nil || err.Error() != errBroken.Error() {
		t.Errorf("got %v, want only the function's own error", err)
	}
}

func TestTasksCompletedFromOutsideHoldNoGoroutine(t *testing.T) {
	const tasks = 2000
	pool, g, pending := newPool(t, 1), dag.New(), make(chan func(error), tasks)
	var j journal
	for range tasks {
		g.Async(func(_ context.Context, done func(error)) { pending <- done }).Reads("x")
	}
	g.Add(j.task("after")).Writes("x")
	before := runtime.NumGoroutine()
	result := background(t, func() error { return pool.Run(t.Context(), g) })
	eventually(func() bool { return len(pending) == tasks })
	if more := runtime.NumGoroutine() - before; more > 20 {
		t.Errorf("%d goroutines wait", more)
	}
	for i := range tasks {
		done := <-pending
		if i == tasks-1 {
			_ = j.task("last")(t.Context())
		}
		done(nil)
		done(errBroken)
	}
	if err := result(); err != nil {
		t.Error(err)
	}
	j.require(t, "last after")
}

func TestATaskThatIsNeverCompletedEndsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var late func(error)
	for want, start := range map[string]func(context.Context, func(error)){
		"broken":                  func(_ context.Context, done func(error)) { go done(errBroken) },
		`"outside" can never end`: func(context.Context, func(error)) {},
		context.Canceled.Error():  func(_ context.Context, done func(error)) { late = done; cancel() },
	} {
		g, ctx := dag.New(), ctx
		if want != context.Canceled.Error() {
			ctx = t.Context()
		}
		g.Async(start).Name("outside")
		result := make(chan error, 1)
		mustEnd(t, func() error {
			go func() { result <- sched.Run(ctx, g) }()
			eventually(func() bool { runtime.GC(); return len(result) > 0 })
			return nil
		})
		if err := <-result; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	late(nil)
}
