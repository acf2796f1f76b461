package sched_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

// With the places taken and only one worker free, the last task starts only if
// those that wait hold none.
func TestTasksThatWaitForAPlaceHoldNoWorker(t *testing.T) {
	three := dag.NewLimit(3)
	for places, restrict := range map[int]func(*dag.Task){
		3: func(task *dag.Task) { task.Limit(three).Limit(three) },
		1: func(task *dag.Task) { task.Updates("sum") },
	} {
		pool, running, g := newPool(t, places+1), newGauge(1), dag.New()
		var open atomic.Bool
		for range 100 {
			restrict(g.Add(func(context.Context) error {
				running.enter()
				defer running.leave()
				eventually(open.Load)
				return nil
			}).Priority(1))
		}
		g.Add(func(context.Context) error {
			eventually(func() bool { return int(running.now.Load()) >= places })
			open.Store(true)
			return nil
		})
		if mustEnd(t, func() error { return pool.Run(t.Context(), g) }); int(running.most.Load()) != places {
			t.Errorf("%d tasks ran at once, want %d", running.most.Load(), places)
		}
	}
}

func TestUpdatesRunInTheOrderInWhichTheyBecomeReady(t *testing.T) {
	var j journal
	g := dag.New()
	g.Add(j.task("write")).Writes("x")
	late := g.Add(j.task("late")).Updates("x")
	late.After(g.Add(j.task("early")).Updates("x"))
	g.Add(j.task("read")).Reads("x").Priority(9)
	mustRun(t, newPool(t, 2), g)
	j.require(t, "write early late read")
}

func TestARunThatWaitsForAnothersPlaceCanBeCancelled(t *testing.T) {
	pool, limit, held := newPool(t, 2), dag.NewLimit(1), dag.New()
	limited := func(body func(context.Context) error) *dag.Graph {
		g := dag.New()
		g.Add(body).Limit(limit)
		return g
	}
	finish := make(chan func(error), 1)
	held.Async(func(_ context.Context, done func(error)) { finish <- done }).Limit(limit)
	holder := background(t, func() error { return pool.Run(t.Context(), held) })
	done := <-finish

	ctx, cancel := context.WithCancel(t.Context())
	g := limited(func(context.Context) error { return errBroken })
	g.Add(func(context.Context) error { cancel(); return nil })
	if err := background(t, func() error { return newPool(t, 1).Run(ctx, g) })(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	patient := background(t, func() error { return sched.Run(t.Context(), limited(nothing)) })
	done(nil)
	if err := errors.Join(holder(), patient()); err != nil {
		t.Error(err)
	}
}

func TestLimitsThatCouldDeadlockAreAnError(t *testing.T) {
	a, b, pool := dag.NewLimit(1), dag.NewLimit(1), newPool(t, 2)
	type runner = func(context.Context, *dag.Graph) error
	nest := func(g *dag.Graph, outer, inner *dag.Limit, run runner) *dag.Graph {
		g.Add(func(ctx context.Context) error {
			sub := dag.New()
			sub.Add(nothing).Limit(inner).Name("inner")
			return run(ctx, sub)
		}).Limit(outer).Name("outer")
		return g
	}
	require := func(name string, g *dag.Graph, cause string) {
		want := ` could wait for its limit of 1 for ever: task "outer" around it holds ` + cause
		if err := background(t, func() error { return pool.Run(t.Context(), g) })(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), `task "inner" `) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	detached := func(_ context.Context, g *dag.Graph) error { return sched.Run(context.Background(), g) }
	for name, run := range map[string]runner{
		"in a nested run":     sched.Run,
		"without the context": detached,
		"on another pool":     func(_ context.Context, g *dag.Graph) error { return sched.Default().Run(context.Background(), g) },
		"in Block": func(ctx context.Context, g *dag.Graph) error {
			return sched.Block(ctx, func(ctx context.Context) error { return detached(ctx, g) })
		},
		"in a loop": func(_ context.Context, g *dag.Graph) error {
			return sched.For(context.Background(), 1, 1, func(ctx context.Context, _, _ int) error { return detached(ctx, g) })
		},
		"in a stream": func(_ context.Context, g *dag.Graph) error {
			return sched.Stream(context.Background(), 1, func(ctx context.Context, submit submitter) error { return submit(ctx, g) })
		},
		"in a Join of a goroutine": func(ctx context.Context, g *dag.Graph) error {
			return background(t, func() error {
				return sched.Join(ctx, nothing, func(ctx context.Context) error { return detached(ctx, g) })
			})()
		},
	} {
		require(name, nest(dag.New(), a, a, run), "the same limit")
	}
	subgraph, meet := dag.New(), rendezvous(2)
	subgraph.Expand(func(_ context.Context, sub *dag.Graph) error { sub.Add(nothing).Limit(a).Name("inner"); return nil }).Limit(a).Name("outer")
	require("in a subgraph", subgraph, "the same limit")
	together := func(ctx context.Context, g *dag.Graph) error { return errors.Join(meet(ctx), sched.Run(ctx, g)) }
	require("both ways round", nest(nest(dag.New(), a, b, together), b, a, together), "a limit of 1, and other tasks nest the two the other way round")
	mustRun(t, pool, nest(dag.New(), a, b, sched.Run))
	mustRun(t, pool, nest(dag.New(), b, a, sched.Run))
}

// hold takes a place of l, without a worker, until release is called.
func hold(t *testing.T, pool *sched.Pool, l *dag.Limit) (release func()) {
	g, pending := dag.New(), make(chan func(error), 1)
	g.Async(func(_ context.Context, done func(error)) { pending <- done }).Limit(l)
	result, done := background(t, func() error { return pool.Run(t.Context(), g) }), <-pending
	return func() { done(nil); _ = result() }
}

func TestRunsTakeTurnsAtALimitAndPrioritiesOrderEach(t *testing.T) {
	var j journal
	pool, limit, long, short := newPool(t, 1), dag.NewLimit(1), dag.New(), dag.New()
	release := hold(t, pool, limit)
	long.Add(j.task("first")).Limit(limit).Priority(2)
	long.Add(j.task("second")).Limit(limit).Priority(2)
	long.Add(j.task("urgent")).Limit(limit).Priority(9).After(long.Add(nothing))
	short.Add(j.task("other")).Limit(limit)
	longResult := background(t, func() error { return pool.Run(t.Context(), long) })
	eventually(func() bool { return pool.Stats().Waiting == 3 })
	shortResult := background(t, func() error { return pool.Run(t.Context(), short) })
	eventually(func() bool { return pool.Stats().Waiting == 4 })
	release()
	if err := errors.Join(longResult(), shortResult()); err != nil || pool.Stats().Waiting != 0 {
		t.Errorf("got %v and %+v", err, pool.Stats())
	}
	j.require(t, "urgent other first second")
}

// The two keys are never free together by chance: an update ends only when one of
// the other key has begun, or nothing else can.
func TestATaskWithTwoUpdatesIsNotPassedForEver(t *testing.T) {
	const window, pieces = 16, 400
	var passed atomic.Int32
	pool, pending := newPool(t, 2), make(chan func(error), 2)
	go func() {
		for left := pieces; left > 0; left-- {
			done := <-pending
			for tries := 0; len(pending) == 0 && tries < 5 && passed.Load() >= 0; tries++ {
				nap()
			}
			done(nil)
		}
	}()
	err := streamOn(t, pool, window, func(ctx context.Context, submit submitter) (err error) {
		for i := 0; i < pieces && err == nil; i++ {
			g := dag.New()
			if i == window {
				g.Add(func(context.Context) error {
					if n := passed.Swap(-pieces); n > 8*window {
						return fmt.Errorf("%d updates went first", n)
					}
					return nil
				}).Updates(0, 1)
			}
			g.Async(func(_ context.Context, done func(error)) { passed.Add(1); pending <- done }).Updates(i % 2)
			err = submit(ctx, g)
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestAnOperationKeepsItsPlaceAfterItsRunHasStopped(t *testing.T) {
	for name, add := range map[string]func(*dag.Graph, func(context.Context, func(error))) *dag.Task{
		"its own": (*dag.Graph).Async,
		"that of a task around it": func(g *dag.Graph, start func(context.Context, func(error))) *dag.Task {
			return g.Expand(func(_ context.Context, sub *dag.Graph) error { sub.Async(start); return nil })
		},
	} {
		var j journal
		var late func(error)
		pool, limit, g, next := newPool(t, 1), dag.NewLimit(1), dag.New(), dag.New()
		ctx, cancel := context.WithCancel(t.Context())
		add(g, func(_ context.Context, done func(error)) { late = done; cancel() }).Limit(limit)
		if err := pool.Run(ctx, g); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
		next.Add(j.task("next")).Limit(limit)
		var ended atomic.Bool
		result := background(t, func() error { defer ended.Store(true); return pool.Run(t.Context(), next) })
		eventually(func() bool { return pool.Stats().Waiting == 1 || ended.Load() })
		_ = j.task("done")(ctx)
		if late(nil); result() != nil {
			t.Errorf("%s: the next run failed", name)
		}
		j.require(t, "done next")
	}
}
