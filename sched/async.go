package sched

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
)

// completion is a task of dag.Graph.Async. It ends when its function has returned
// and it is settled: by done, by the end of the run's context, or by losing done.
type completion struct {
	step
	settled atomic.Bool
	awaited atomic.Int32
	unwatch func() bool
}

// launch calls the task's function. If that panics, the task ends like any other.
func (s step) launch(ctx context.Context, start func(context.Context, func(error))) starter {
	c, n := &completion{step: s}, s.frame.run
	c.awaited.Store(2)
	c.unwatch = context.AfterFunc(n.ctx, func() { c.settle(n.ctx.Err()) })
	token := &struct { // only done leads to it
		*completion
		lost runtime.Cleanup
	}{completion: c}
	token.lost = runtime.AddCleanup(token, (*completion).lose, c)
	start(ctx, func(err error) {
		token.lost.Stop()
		token.unwatch()
		token.settle(err)
	})
	return c
}

func (c *completion) lose() {
	c.settle(fmt.Errorf("sched: task %s can never end: its done function was dropped without being called", c.task))
}

func (c *completion) settle(err error) {
	if c.settled.Swap(true) {
		return
	}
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
