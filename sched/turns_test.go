package sched_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func TestANewRunStartsAfterTheTaskThatIsRunning(t *testing.T) {
	pool, older := newPool(t, 1), dag.New()
	var j journal
	var newer func() error
	older.Add(func(context.Context) error {
		newer = background(t, func() error { return pool.Do(t.Context(), j.task("new")) })
		eventually(func() bool { return pool.Stats().QueuedRuns == 1 })
		return nil
	}).Priority(dag.MaxPriority)
	older.Add(j.task("old")).Priority(dag.MaxPriority)
	mustRun(t, pool, older)
	if err := newer(); err != nil {
		t.Error(err)
	}
	j.require(t, "new old")
}

func TestARunThatIsUnderWayEndsWithoutAWorker(t *testing.T) {
	pool := newPool(t, 1)
	ctx, cancel := context.WithCancel(t.Context())
	var started atomic.Bool
	g := dag.New()
	last := g.Add(func(context.Context) error {
		started.Store(true)
		eventually(func() bool { return pool.Stats().QueuedRuns == 1 })
		return nil
	})
	for range 1000 {
		last = g.Add(func(context.Context) error { return errBroken }).After(last)
	}
	result := background(t, func() error { return pool.Run(ctx, g) })
	eventually(started.Load)
	keepBusy(t, pool)
	cancel()
	if err := result(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The watchdog has several chances to look, and a second caller gives it reason to.
func TestSlowTasksGetNoStandIn(t *testing.T) {
	t.Parallel()
	pool, running := newPool(t, 1), newGauge(1)
	slow := func(context.Context) error {
		running.enter()
		defer running.leave()
		time.Sleep(250 * time.Millisecond)
		return nil
	}
	other := background(t, func() error { return pool.Do(t.Context(), slow) })
	if err := errors.Join(pool.Do(t.Context(), slow), other()); err != nil || running.most.Load() != 1 {
		t.Errorf("%d tasks ran at once, with error %v", running.most.Load(), err)
	}
}

func TestABlockedTaskDoesNotLetItsSiblingsPass(t *testing.T) {
	t.Parallel()
	pool, g := newPool(t, 1), dag.New()
	var j journal
	g.Add(func(ctx context.Context) error {
		return sched.Join(ctx, func(ctx context.Context) error {
			other := background(t, func() error { return pool.Do(t.Context(), j.task("stranger")) })
			return errors.Join(other(), j.task("first")(ctx))
		}, j.task("second"))
	})
	g.Add(j.task("sibling"))
	mustRun(t, pool, g)
	j.require(t, "stranger first second sibling")
}

func TestStatsCount(t *testing.T) {
	pool, meet := newPool(t, 2), rendezvous(2)
	g := single(func(ctx context.Context) error { return sched.For(ctx, 10, 1, emptyRange) })
	for i := range 8 { // with a junction, which is no task
		if task := g.Add(nothing); i < 4 {
			task.Reads("x")
		} else {
			task.Updates("x")
		}
	}
	mustRun(t, pool, g)
	first := pool.Stats()
	if first.Tasks != 19 || first.Runs != 0 || first.QueuedRuns != 0 {
		t.Errorf("after 9 tasks and 10 ranges: %+v", first)
	}
	mustRun(t, pool, single(func(ctx context.Context) error { return sched.Join(ctx, meet, meet) }))
	if second := pool.Stats(); second.Tasks != 21 || second.Steals <= first.Steals {
		t.Errorf("after a task whose Join was stolen: %+v, from %+v", second, first)
	}
	mustEnd(t, func() error {
		eventually(func() bool { return pool.Stats().Idle > first.Idle+time.Millisecond })
		return nil
	})

	keepBusy(t, pool)
	ctx, cancel := context.WithCancel(t.Context())
	queued := background(t, func() error { return pool.Do(ctx, nothing) })
	eventually(func() bool { return pool.Stats().QueuedRuns == 1 })
	busy := pool.Stats()
	cancel()
	_ = queued()
	if after := pool.Stats(); busy.Runs != 2 || after.Runs != 1 || after.QueuedRuns != 0 || after.Idle != busy.Idle {
		t.Errorf("with all workers busy and a run queued: %+v; without that run: %+v", busy, after)
	}
}

func TestCallsOfOneTaskEachLetANewRunIn(t *testing.T) {
	for name, call := range map[string]func(context.Context, func(context.Context) error) error{
		"Run": calls["Run"],
		"Join": func(ctx context.Context, body func(context.Context) error) error {
			return sched.Join(ctx, nothing, body)
		},
		"For": func(ctx context.Context, body func(context.Context) error) error {
			return sched.For(ctx, 1, 1, func(ctx context.Context, _, _ int) error { return body(ctx) })
		},
	} {
		t.Run(name, func(t *testing.T) {
			var j journal
			var newer func() error
			pool := newPool(t, 1)
			err := pool.Do(t.Context(), func(ctx context.Context) error {
				newer = background(t, func() error { return pool.Do(t.Context(), j.task("new")) })
				eventually(func() bool { return pool.Stats().QueuedRuns == 1 })
				return call(ctx, j.task("old"))
			})
			if err := errors.Join(err, newer()); err != nil {
				t.Error(err)
			}
			j.require(t, "new old")
		})
	}
}

func TestStatsShowBlockedTasksAndStandIns(t *testing.T) {
	pool := newPool(t, 1)
	var inBlock, inGoroutine sched.Stats
	err := pool.Do(t.Context(), func(ctx context.Context) error {
		return errors.Join(
			sched.Block(ctx, func(context.Context) error { inBlock = pool.Stats(); return nil }),
			background(t, func() error {
				return pool.Do(ctx, func(context.Context) error { inGoroutine = pool.Stats(); return nil })
			})())
	})
	if err != nil || inBlock.Blocked != 1 || inBlock.StandIns != 0 || inGoroutine.Blocked != 0 || inGoroutine.StandIns != 1 {
		t.Errorf("in Block: %+v; for a goroutine: %+v; error %v", inBlock, inGoroutine, err)
	}
	pool.Close()
	closed := pool.Stats()
	if nap(); pool.Stats() != closed {
		t.Errorf("after Close %+v became %+v", closed, pool.Stats())
	}
}
