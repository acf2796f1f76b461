package sched

import (
	"context"
	"sync"

	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// taskContext is the context that tasks get. It leads to their runner in one step.
type taskContext struct {
	context.Context
	runner *runner
	run    *run
	held   *limit.Claim // the places of the task, or of the nearest around it
	log    *record.Log  // that of the Context, to spare a walk through all enclosing runs
}

type (
	taskContextKey struct{}
	poolKey        struct{}
)

// WithPool returns a context under which [Run], [For] and the other functions of
// this package use p. A nil p is the [Default] pool. The context of a task names
// the task's own pool instead, for as long as its run lasts.
func WithPool(ctx context.Context, p *Pool) context.Context {
	if p == nil {
		p = Default()
	}
	return context.WithValue(ctx, poolKey{}, p)
}

func (c *taskContext) Value(key any) any {
	switch key.(type) {
	case taskContextKey:
		return c
	case record.Key:
		return c.log
	case poolKey:
		if !c.run.ended() {
			return nil
		}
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

// contextFor returns the context for the task of a run that r has entered.
func (r *runner) contextFor(run *run) *taskContext {
	if r.context == nil || r.context.run != run || r.context.held != r.held {
		r.context = &taskContext{run.taskCtx, r, run, r.held, run.log}
	}
	return r.context
}

// adopt returns ctx, leading to r.
func (r *runner) adopt(ctx context.Context) *taskContext {
	if c, ok := ctx.(*taskContext); ok {
		return &taskContext{c.Context, r, r.scope.run, r.held, c.log}
	}
	return &taskContext{ctx, r, r.scope.run, r.held, record.From(ctx)}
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
	if r := runnerOf(ctx); r != nil && r.worker != nil {
		return r
	}
	return nil
}

// runnerOf is registeredRunner, but quicker if ctx leads to the runner.
func runnerOf(ctx context.Context) *runner {
	if c := taskContextOf(ctx); c != nil && c.runner.isCalling() {
		return c.runner
	}
	return registeredRunner()
}

// originOf returns the run and the places of the task that a call is part of, on any
// pool, or nil. That is the task of the calling runner, or if that is nil of ctx.
func originOf(ctx context.Context, r *runner) (*run, *limit.Claim) {
	if r != nil {
		return r.scope.run, r.held
	}
	if c := taskContextOf(ctx); c != nil {
		return c.run, c.held
	}
	return nil, nil
}

func (r *runner) isCalling() bool { return r.id.Load() == uint64(goroutine.Current()) }

// hostOf returns the runner from whose task ctx stems, while that run lasts, or nil.
func hostOf(ctx context.Context) *runner {
	if c := taskContextOf(ctx); c != nil && !c.run.ended() {
		return c.runner
	}
	return nil
}
