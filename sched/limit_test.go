package sched_test

import (
	"context"
	"errors"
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
	nest := func(g *dag.Graph, outer, inner *dag.Limit, first func(context.Context) error) *dag.Graph {
		g.Add(func(ctx context.Context) error {
			sub := dag.New()
			sub.Add(nothing).Limit(inner).Name("inner")
			return errors.Join(first(ctx), sched.Run(ctx, sub))
		}).Limit(outer)
		return g
	}
	subgraph, meet := dag.New(), rendezvous(2)
	subgraph.Expand(func(_ context.Context, sub *dag.Graph) error { sub.Add(nothing).Limit(a).Name("inner"); return nil }).Limit(a)
	for name, g := range map[string]*dag.Graph{
		"in a subgraph":   subgraph,
		"in a nested run": nest(dag.New(), a, a, nothing),
		"both ways round": nest(nest(dag.New(), a, b, meet), b, a, meet),
	} {
		if err := background(t, func() error { return pool.Run(t.Context(), g) })(); err == nil || !strings.Contains(err.Error(), `"inner" could wait for its limit`) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	mustRun(t, pool, nest(dag.New(), a, b, nothing))
	mustRun(t, pool, nest(dag.New(), b, a, nothing))
}
