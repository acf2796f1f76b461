package sched

import (
	"context"
	"runtime/pprof"
	"sync/atomic"
	"time"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// runner is a goroutine that executes jobs. Only it touches these fields, but
// for those that are atomic or never change.
type runner struct {
	pool        *Pool
	id          atomic.Uint64 // its goroutine.ID, and 0 once it has ended
	workerIndex atomic.Int32  // of the worker that it holds, or held last
	worker      *worker       // nil while it waits
	activity
	context   *taskContext // the last one made, for the next task of the same run
	forks     []*fork
	forkDepth int // how many of them are in use

	resume  job          // queued when its wait is over
	handoff chan *worker // on which it then gets a worker

	unpin      func() error // nil unless pinned
	pinPending bool
	jobsDone   int // since heldSince, while the pin is pending
	heldSince  time.Time
	kind       string // of its profile label
}

// activity is what a runner is doing. Nested runs and forks inherit from it.
type activity struct {
	scope  *scope
	task   *taskgraph.Task
	record *record.Task // nil unless the task is being recorded
	level  uint8
}

// startRunner starts a goroutine that holds w and begins with a job. If that is
// nil it spins for one, and the caller has counted it as searching.
func (p *Pool) startRunner(w *worker, first *job) {
	p.runners.Go(func() error {
		// It will serve other callers than the one whose labels it inherited.
		pprof.SetGoroutineLabels(context.Background())
		r := p.newRunner()
		defer r.retire()
		r.hold(w)
		if first == nil {
			first = r.spin(nil)
		}
		r.serve(first)
		return nil
	})
}

// newRunner makes the calling goroutine a runner, until it calls retire.
func (p *Pool) newRunner() *runner {
	r := &runner{pool: p}
	r.resume.source = r
	id := goroutine.Current()
	r.id.Store(uint64(id))
	runnersByGoroutine.Store(id, r)
	return r
}

// retire ends r. A worker that it still holds goes to sleep, to be woken at once
// if a Goexit has left work behind.
func (r *runner) retire() {
	runnersByGoroutine.Delete(goroutine.ID(r.id.Swap(0)))
	if r.worker != nil {
		r.pool.sleep(r.release())
	}
}

// serve executes jobs until there are none, or its worker goes to another runner.
func (r *runner) serve(j *job) {
	for j != nil {
		if j = r.do(j); j == nil && r.worker != nil {
			j = r.search(nil)
		}
	}
}

func (r *runner) do(j *job) *job {
	if r.pinPending {
		r.pinIfDue()
	}
	return j.source.execute(r, j)
}
