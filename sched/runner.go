package sched

import (
	"context"
	"runtime/pprof"
	"sync/atomic"
	"time"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// runner is a goroutine that executes jobs. Only it touches these fields, but
// for those that are atomic or never change.
type runner struct {
	pool   *Pool
	id     atomic.Uint64 // its goroutine, but 0 in Block and once it has ended
	worker *worker       // nil while it waits
	activity
	epoch     uint64       // changes with the activity, the worker or its share
	context   *taskContext // the last one made, for the next task of the same run
	forks     []*fork
	forkDepth int // how many of them are in use

	resume  job          // queued when its wait is over
	handoff chan *worker // on which it then gets a worker

	goroutine   goroutine.ID
	beneath     *runner               // the one in whose Block it began, on the same goroutine
	holding     atomic.Bool           // worker != nil
	workerIndex atomic.Int32          // of the worker that it holds, or held last
	inside      atomic.Pointer[run]   // scope.run
	guests      atomic.Pointer[share] // see guestShare

	unpin      func() error // nil unless pinned
	pinPending bool
	jobsDone   int // since heldSince, while the pin is pending
	heldSince  time.Time
	kind       string // of its profile label
	borrowed   bool   // the goroutine is a caller's, and so are its labels
}

// activity is what a runner is doing. Nested runs and forks inherit from it.
type activity struct {
	scope  *scope
	task   *taskgraph.Task
	held   *limit.Claim // the places of the task, or of the nearest around it
	record *record.Task // nil unless the task is being recorded
	level  uint8
}

func (r *runner) enter(a activity) {
	r.epoch++
	if r.task, r.level = a.task, a.level; r.scope != a.scope || r.record != a.record || r.held != a.held {
		r.scope, r.record, r.held = a.scope, a.record, a.held
	}
	if r.inside.Load() != a.scope.run {
		r.inside.Store(a.scope.run)
	}
	r.label(a.task)
}

// startRunner starts a goroutine that holds w and begins with a job. If that is
// nil it looks for one, and the caller has counted any but a stand-in as searching.
func (p *Pool) startRunner(w *worker, first *job) {
	p.runners.Go(func() error {
		// It will serve other callers than the one whose labels it inherited.
		pprof.SetGoroutineLabels(context.Background())
		r := p.newRunner()
		defer r.retire()
		r.hold(w)
		switch {
		case first != nil:
		case w.standIn != nil:
			first = w.find()
		default:
			first = r.spin(nil)
		}
		goroutine.Counted(func() { r.serve(first) })
		return nil
	})
}

// newRunner makes the calling goroutine a runner, until it calls retire.
func (p *Pool) newRunner() *runner {
	r := &runner{pool: p, goroutine: goroutine.Current()}
	r.resume.source = r
	r.id.Store(uint64(r.goroutine))
	if beneath, ok := runnersByGoroutine.Swap(r.goroutine, r); ok {
		r.beneath = beneath.(*runner)
	}
	return r
}

// retire ends r. A worker that it still holds goes to sleep, to be woken at once
// if a Goexit has left work behind.
func (r *runner) retire() {
	if r.id.Store(0); r.beneath != nil {
		runnersByGoroutine.Store(r.goroutine, r.beneath)
	} else {
		runnersByGoroutine.Delete(r.goroutine)
	}
	if r.worker != nil {
		r.pool.sleep(r.release())
	}
}

// hold makes r the holder of w.
func (r *runner) hold(w *worker) {
	r.worker = w
	r.epoch++
	r.workerIndex.Store(int32(w.index))
	r.holding.Store(true)
	w.holder.Store(r)
	if guests := r.guests.Load(); guests != nil {
		guests.standIn.rouse()
	}
	switch {
	case w.standIn != nil:
	case r.pool.pinning == PinOn:
		r.pin()
	case r.pool.pinning == PinAuto:
		r.pinPending, r.heldSince, r.jobsDone = true, time.Now(), 0
	}
}

// release undoes hold, and returns the worker for the caller to pass on.
func (r *runner) release() *worker {
	if r.unpin != nil {
		_ = r.unpin() // if this fails, the thread ends with the goroutine
	}
	w := r.worker
	r.worker, r.unpin, r.pinPending = nil, nil, false
	r.holding.Store(false)
	w.holder.Store(nil)
	return w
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
