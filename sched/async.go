package sched

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// completion is a task of dag.Graph.Async. It ends when its function has returned
// and it is settled: by done, by the end of the run's context, or by losing done.
type completion struct {
	step
	held    *limit.Claim
	awaited atomic.Int32
	unwatch func() bool

	mu      sync.Mutex
	settled bool
	kept    []*limit.Claim // for an operation that has outlived its run
}

// launch calls the task's function. If that panics, the task ends like any other.
func (s step) launch(ctx context.Context, start func(context.Context, func(error))) starter {
	c := &completion{step: s, held: s.held()}
	c.awaited.Store(2)
	c.unwatch = context.AfterFunc(s.frame.run.ctx, c.abandon)
	token := &struct { // only done leads to it
		*completion
		lost runtime.Cleanup
	}{completion: c}
	token.lost = runtime.AddCleanup(token, (*completion).lose, c)
	returned := false
	defer func() {
		if !returned {
			c.settle(nil)
		}
	}()
	start(ctx, func(err error) {
		token.lost.Stop()
		token.unwatch()
		token.settle(err)
	})
	returned = true
	return c
}

func (c *completion) lose() {
	c.settle(fmt.Errorf("sched: task %s can never end: its done function was dropped without being called", c.step))
}

// abandon lets a run that has stopped go on without the operation. That still counts
// against its limits, and those of the tasks around it.
func (c *completion) abandon() {
	c.mu.Lock()
	first := !c.settled
	if c.settled = true; first {
		c.kept = c.held.Keep()
	}
	if c.mu.Unlock(); first {
		c.passOn(c.frame.run.ctx.Err())
	}
}

// settle notes that the operation is over.
func (c *completion) settle(err error) {
	c.mu.Lock()
	first, kept := !c.settled, c.kept
	c.settled, c.kept = true, nil
	if c.mu.Unlock(); first {
		c.passOn(err)
	}
	for _, places := range kept {
		postAll(places.Release(nil))
	}
}

func (c *completion) passOn(err error) {
	n := c.frame.run
	if err != nil {
		n.fail(err)
	}
	if c.awaited.Add(-1) == 0 {
		n.share.post(&job{source: c.frame, index: c.index, stage: completed, level: taskgraph.MaxPriority})
	}
}

func (c *completion) start(r *runner) *job {
	if c.awaited.Add(-1) == 0 {
		return c.finish(r)
	}
	return nil
}
