package sched_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func TestAnErrorStopsNewTasksAndWaitsForRunningOnes(t *testing.T) {
	pool, meet := newPool(t, 2), rendezvous(2)
	var j journal
	g := dag.New()
	failing := g.Add(func(ctx context.Context) error { _ = meet(ctx); return errBroken })
	slow := g.Add(func(ctx context.Context) error {
		_ = meet(ctx)
		<-ctx.Done()
		time.Sleep(5 * time.Millisecond)
		_ = j.task("stopped by " + context.Cause(ctx).Error())(ctx)
		return ctx.Err()
	})
	g.Add(j.task("successor")).After(failing)
	g.Add(j.task("successor")).After(slow)
	if err := pool.Run(t.Context(), g); !errors.Is(err, errBroken) {
		t.Errorf("got %v, want the first error", err)
	}
	j.require(t, "stopped by broken")
	requireAllWorkers(t, pool)
}

func TestCancellation(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		ctx, cancel := context.WithCancel(t.Context())
		var j journal
		g := dag.New()
		g.Add(j.task("before")).Writes(&j)
		g.Expand(func(_ context.Context, sub *dag.Graph) error {
			sub.Add(j.task("inside"))
			cancel()
			return nil
		}).Writes(&j)
		g.Add(j.task("after")).Writes(&j)
		for name, err := range map[string]error{
			"Run":       pool.Run(ctx, g),
			"Run again": pool.Run(ctx, g),
			"Join":      sched.Join(ctx, j.task("a"), j.task("b")),
			"For":       sched.For(ctx, 1, 1, func(ctx context.Context, _, _ int) error { return j.task("range")(ctx) }),
		} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%s gave %v, want Canceled", name, err)
			}
		}
		j.require(t, "before")
	})
}

func explode(context.Context) error { panic(io.EOF) }
func exit(context.Context) error    { runtime.Goexit(); return nil }

func explodeWhileExiting(ctx context.Context) error {
	defer panic(io.EOF)
	return exit(ctx)
}

func TestPanicAndGoexitReachTheCaller(t *testing.T) {
	type body = func(context.Context) error
	places := map[string]func(ctx context.Context, fault body) error{
		"a task":        func(ctx context.Context, fault body) error { return fault(ctx) },
		"a first call":  func(ctx context.Context, fault body) error { return sched.Join(ctx, fault, nothing) },
		"a second call": func(ctx context.Context, fault body) error { return sched.Join(ctx, nothing, fault) },
		"a stolen call": func(ctx context.Context, fault body) error {
			meet := rendezvous(2)
			if sched.Current(ctx).Workers() == 1 {
				meet = nothing
			}
			return sched.Join(ctx, meet, func(ctx context.Context) error { _ = meet(ctx); return fault(ctx) })
		},
		"a loop": func(ctx context.Context, fault body) error {
			return sched.For(ctx, 9, 1, func(ctx context.Context, _, _ int) error { return fault(ctx) })
		},
		"a combination": func(ctx context.Context, fault body) error {
			_, err := sched.Reduce(ctx, 9, 1, func(context.Context, int, int) (error, error) { return nil, nil },
				func(_, _ error) error { return fault(ctx) })
			return err
		},
		"a blocking call": sched.Block,
		"a feed": func(ctx context.Context, fault body) error {
			return sched.Stream(ctx, 1, func(ctx context.Context, submit func(context.Context, *dag.Graph) error) error {
				return errors.Join(submit(ctx, single(nothing)), fault(ctx))
			})
		},
		"the start of an outside task": func(ctx context.Context, fault body) error {
			g := dag.New()
			g.Async(func(ctx context.Context, _ func(error)) { _ = fault(ctx) }).Name("culprit").Limit(dag.NewLimit(1))
			return sched.Run(ctx, g)
		},
		"a nested subgraph": func(ctx context.Context, fault body) error {
			g := single(nothing)
			g.Expand(func(ctx context.Context, _ *dag.Graph) error { return fault(ctx) }).Name("culprit")
			return sched.Run(ctx, g)
		},
	}
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		for place, call := range places {
			for function, fault := range map[string]body{"explode": explode, "exit": exit, "explodeWhileExiting": explodeWhileExiting} {
				var j journal
				g := dag.New()
				culprit := g.Add(func(ctx context.Context) error { return call(ctx, fault) }).Name("culprit")
				g.Add(j.task("successor")).After(culprit)
				err := pool.Run(t.Context(), g)
				var report *sched.PanicError
				if !errors.As(err, &report) || report.Task != "culprit" || !strings.Contains(err.Error(), "sched_test."+function) {
					t.Fatalf("%s in %s gave %v, want a PanicError with the task's name and stack", function, place, err)
				}
				if function == "explode" && !errors.Is(err, io.EOF) || function == "exit" && !strings.Contains(err.Error(), "called runtime.Goexit") {
					t.Errorf("%s in %s gave %v", function, place, err)
				}
				j.require(t, "")
				requireAllWorkers(t, pool)
			}
		}
	})
}

func TestAnEarlierErrorDoesNotHideAPanic(t *testing.T) {
	meet := rendezvous(2)
	g := single(func(ctx context.Context) error { _ = meet(ctx); return errBroken })
	g.Add(func(ctx context.Context) error { _ = meet(ctx); <-ctx.Done(); panic("late") })
	var report *sched.PanicError
	if err := newPool(t, 2).Run(t.Context(), g); !errors.As(err, &report) || report.Value != "late" || report.Task != "#1" {
		t.Errorf("got %v, want the panic of task #1", err)
	}
}

func TestGoexitInAnOutsidersJoinGivesTheWorkerBack(t *testing.T) {
	exited := make(chan struct{})
	go func() {
		defer close(exited)
		t.Errorf("Join returned %v after Goexit", sched.Join(t.Context(), exit, nothing))
	}()
	<-exited
	requireAllWorkers(t, sched.Default())
}

func TestBadArguments(t *testing.T) {
	ctx := t.Context()
	body := func(context.Context, int, int) error { return nil }
	_, _, splitErr := sched.Split[int, int](ctx, nil, 1, 2)
	_, reduceErr := sched.Reduce(ctx, 1, 1, func(context.Context, int, int) (int, error) { return 0, nil }, nil)
	feed := func(ctx context.Context, submit func(context.Context, *dag.Graph) error) error {
		return submit(ctx, nil)
	}
	for _, c := range []struct {
		err  error
		want string
	}{
		{sched.Run(ctx, nil), "graph is nil"},
		{new(sched.Pool).Run(ctx, single(nothing)), "NewPool"},
		{(*sched.Pool)(nil).Run(ctx, single(nothing)), "NewPool"},
		{sched.Join(ctx, nothing, nil), "is nil"},
		{reduceErr, "is nil"},
		{sched.Block(ctx, nil), "is nil"},
		{sched.Default().Do(ctx, nil), "is nil"},
		{sched.Stream(ctx, 1, nil), "is nil"},
		{sched.Stream(ctx, 0, feed), "not 0"},
		{sched.Stream(ctx, 1, feed), "graph is nil"},
		{splitErr, "is nil"},
		{sched.For(ctx, 1, 1, nil), "is nil"},
		{sched.For(ctx, -1, 1, body), "not -1 and 1"},
		{sched.For(ctx, 1, -1, body), "not 1 and -1"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("got %v, want %q", c.err, c.want)
		}
	}
}
