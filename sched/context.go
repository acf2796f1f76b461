package sched

import (
	"context"
	"sync"

	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// taskContext is the context that tasks get. It leads to their runner in one step.
type taskContext struct {
	context.Context
	runner *runner
	run    *run
	log    *record.Log // that of the Context, to spare a walk through all enclosing runs
}

type taskContextKey struct{}

func (c *taskContext) Value(key any) any {
	switch key.(type) {
	case taskContextKey:
		return c
	case record.Key:
		return c.log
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
		r.context = &taskContext{run.ctx, r, run, run.log}
	}
	return r.context
}

// adopt returns ctx, leading to r.
func (r *runner) adopt(ctx context.Context) *taskContext {
	if c, ok := ctx.(*taskContext); ok {
		return &taskContext{c.Context, r, r.scope.run, c.log}
	}
	return &taskContext{ctx, r, r.scope.run, record.From(ctx)}
}

// runnersByGoroutine finds the runner of a task that passes on a context other
// than its own. Taken for an outsider, it would block while it held a worker.
var runnersByGoroutine sync.Map

// registeredRunner returns the calling goroutine's runner, even in Block, or nil.
func registeredRunner() *runner {
	entry, _ := runnersByGoroutine.Load(goroutine.Current())
	r, _ := entry.(*runner)
	return r
}

// currentRunner returns the runner that the calling goroutine is, if it holds a
// worker, or nil.
func currentRunner(ctx context.Context) *runner {
	if r := callerOf(ctx); r != nil {
		return r
	}
	if r := registeredRunner(); r != nil && r.worker != nil {
		return r
	}
	return nil
}

// callerOf returns the runner that ctx leads to, if that is the calling goroutine.
func callerOf(ctx context.Context) *runner {
	if c := taskContextOf(ctx); c != nil && c.runner.isCalling() {
		return c.runner
	}
	return nil
}

func (r *runner) isCalling() bool { return r.id.Load() == uint64(goroutine.Current()) }

// hostOf returns the runner from whose task ctx stems, while that run lasts, or nil.
func hostOf(ctx context.Context) *runner {
	if c := taskContextOf(ctx); c != nil && !c.run.ended() {
		return c.runner
	}
	return nil
}
