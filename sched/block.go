package sched

import (
	"context"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
)

// Block calls wait, which may block on a file, a channel or a lock, and returns its
// error. A task leaves its worker to others for so long, and goes on when it has
// one again. Outside a task, Block only calls wait. It does so even if ctx has ended.
//
// Any number of tasks may be in Block at once, each with a goroutine. A
// [dag.Limit] bounds them, and [dag.Graph.Async] does without the goroutine.
func Block(ctx context.Context, wait func(ctx context.Context) error) error {
	if wait == nil {
		return errNilFunction
	}
	if r := currentRunner(ctx); r != nil {
		defer r.stepIn(r.stepOut())
		if r.record != nil {
			defer (&detour{parent: r.record}).begin().end()
		}
	}
	return wait(ctx)
}

// stepOut gives up r's worker and makes its goroutine an outsider, until stepIn.
func (r *runner) stepOut() *share {
	s := r.worker.share
	r.pauseRecord()
	r.id.Store(0)
	r.pool.waiters.Add(1)
	r.pool.blocked.Add(1)
	r.pool.sleep(r.release())
	return s
}

// stepIn goes before the tasks of s that have not started, so that what r holds
// does not pile up behind them.
func (r *runner) stepIn(s *share) {
	r.pool.blocked.Add(-1)
	if !r.holdSleeper(s) {
		r.prepareResume(taskgraph.MaxPriority)
		s.post(&r.resume)
		r.hold(<-r.handoff)
	}
	r.pool.waiters.Add(-1)
	r.id.Store(uint64(r.goroutine))
	r.resumeRecord()
}
