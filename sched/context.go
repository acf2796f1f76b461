package sched

import (
	"context"
	"sync"

	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
)

// taskContext is the context that tasks get. It leads to their runner in one step.
type taskContext struct {
	context.Context
	runner *runner
	run    *run
}

type taskContextKey struct{}

func (c *taskContext) Value(key any) any {
	if key == (taskContextKey{}) {
		return c
	}
	return c.Context.Value(key)
}

func taskContextOf(ctx context.Context) *taskContext {
	if c, ok := ctx.(*taskContext); ok {
		return c
	}
	c, _ := ctx.Value(taskContextKey{}).(*taskContext)
	return c
}

// contextFor returns the context for r's tasks of one run.
func (r *runner) contextFor(run *run) *taskContext {
	if r.context == nil || r.context.run != run {
		r.context = &taskContext{run.ctx, r, run}
	}
	return r.context
}

// adopt returns ctx, leading to r.
func (r *runner) adopt(ctx context.Context) *taskContext {
	if c, ok := ctx.(*taskContext); ok {
		ctx = c.Context
	}
	return &taskContext{ctx, r, r.scope.run}
}

// runnersByGoroutine finds the runner of a task that passes on a context other
// than its own. Taken for an outsider, it would block while it held a worker.
var runnersByGoroutine sync.Map

func registeredRunner() *runner {
	entry, _ := runnersByGoroutine.Load(goroutine.Current())
	r, _ := entry.(*runner)
	return r
}

// currentRunner returns the runner that the calling goroutine is, or nil.
func currentRunner(ctx context.Context) *runner {
	if r := callerOf(ctx); r != nil {
		return r
	}
	return registeredRunner()
}

// callerOf returns the runner that ctx leads to, if that is the calling goroutine.
func callerOf(ctx context.Context) *runner {
	if c := taskContextOf(ctx); c != nil && c.runner.id.Load() == uint64(goroutine.Current()) {
		return c.runner
	}
	return nil
}

// lendingPool returns the pool of the run under way from which ctx stems, or nil.
func lendingPool(ctx context.Context) *Pool {
	if c := taskContextOf(ctx); c != nil && !c.run.ended() {
		return c.runner.pool.home
	}
	return nil
}
