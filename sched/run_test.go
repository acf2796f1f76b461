package sched_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func TestEmptyGraphs(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		mustRun(t, pool, dag.New())
		var j journal
		g := dag.New()
		empty := g.Expand(func(ctx context.Context, _ *dag.Graph) error { return sched.Run(ctx, dag.New()) })
		g.Add(j.task("after")).After(empty)
		mustRun(t, pool, g)
		j.require(t, "after")
	})
}

func TestAGraphRunsAgainAndGrowsBetweenRuns(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		var j journal
		g := dag.New()
		g.Add(j.task("a")).Writes(&j)
		g.Add(j.task("b")).Writes(&j)
		mustRun(t, pool, g)
		g.Add(j.task("c")).Reads(&j)
		mustRun(t, pool, g)
		j.require(t, "a b a b c")
	})
}

func TestAGraphThatIsRunningIsRefused(t *testing.T) {
	pool, g := newPool(t, 2), dag.New()
	release := occupy(pool, g)
	if err := pool.Run(t.Context(), g); !errors.Is(err, dag.ErrRunning) {
		t.Errorf("the second run gave %v, want ErrRunning", err)
	}
	if err := release(); err != nil {
		t.Errorf("the first run gave %v", err)
	}

	own := dag.New()
	own.Add(func(ctx context.Context) error { return sched.Run(ctx, own) })
	if err := pool.Run(t.Context(), own); !errors.Is(err, dag.ErrRunning) {
		t.Errorf("a task that runs its own graph gave %v, want ErrRunning", err)
	}
}

func TestBadGraphsFailTheRun(t *testing.T) {
	grow := func(g *dag.Graph) {
		g.Add(func(context.Context) error { g.Add(nothing).Name("late"); return nil })
	}
	loop := func(g *dag.Graph) {
		task := g.Add(nothing)
		task.After(task)
	}
	pool := newPool(t, 2)
	for want, build := range map[string]func(*dag.Graph){"changed while it ran": grow, "cycle": loop} {
		direct, nested := dag.New(), dag.New()
		build(direct)
		nested.Expand(func(_ context.Context, sub *dag.Graph) error { build(sub); return nil })
		for _, g := range []*dag.Graph{direct, nested} {
			if err := pool.Run(t.Context(), g); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}

func TestSubgraphsNestToAnyDepth(t *testing.T) {
	const depth = 50_000
	var deepest int
	var descend func(context.Context, *dag.Graph) error
	descend = func(_ context.Context, sub *dag.Graph) error {
		if deepest++; deepest < depth {
			sub.Expand(descend)
		} else if calls := stackDepth(); calls > 20 {
			return fmt.Errorf("the deepest task ran %d calls deep", calls)
		}
		return nil
	}
	var seen int
	g := dag.New()
	root := g.Expand(descend)
	g.Add(func(context.Context) error { seen = deepest; return nil }).After(root)
	mustRun(t, newPool(t, 2), g)
	if seen != depth {
		t.Errorf("the successor ran after %d of %d levels", seen, depth)
	}
}

func TestPrioritiesHoldAcrossSubgraphsAndNestedRuns(t *testing.T) {
	var j journal
	g := dag.New()
	g.Add(j.task("0"))
	g.Add(j.task("6")).Priority(6)
	g.Expand(func(_ context.Context, sub *dag.Graph) error {
		sub.Add(j.task("2")).Priority(2)
		seven := sub.Add(j.task("7"))
		sub.Add(j.task("4")).Priority(4).After(seven)
		return nil
	}).Priority(7)
	g.Add(func(ctx context.Context) error {
		inner := single(j.task("5"))
		inner.Add(j.task("3")).Priority(3)
		return errors.Join(sched.Run(ctx, inner), j.task("resumed")(ctx))
	}).Priority(5)
	mustRun(t, newPool(t, 1), g)
	j.require(t, "7 6 5 4 3 resumed 2 0")
}

func TestAWorkerPrefersAnothersUrgentTaskToItsOwn(t *testing.T) {
	var j journal
	meet, queued, done := rendezvous(2), make(chan struct{}), make(chan struct{})
	g := dag.New()
	first := g.Add(meet)
	g.Add(func(context.Context) error { close(queued); <-done; return nil }).Priority(9).After(first)
	g.Add(j.task("urgent")).Priority(5).After(first)
	second := g.Add(func(ctx context.Context) error { _ = meet(ctx); <-queued; return nil })
	own := g.Add(j.task("own")).After(second)
	g.Add(func(context.Context) error { close(done); return nil }).After(own)
	mustRun(t, newPool(t, 2), g)
	j.require(t, "urgent own")
}

func TestEqualTasksKeepTheirOrderOnOneWorker(t *testing.T) {
	var j journal
	g := dag.New()
	for _, name := range []string{"a", "b", "c", "d"} {
		g.Add(j.task(name))
	}
	mustRun(t, newPool(t, 1), g)
	j.require(t, "a b c d")
}
