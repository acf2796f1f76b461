package sched

import (
	"context"
	"sync/atomic"

	"golang.org/x/sys/cpu"
)

// fork is the second call of a Join. A runner keeps one for each depth of nesting.
type fork struct {
	scope
	job       job
	ctx       context.Context
	call      func(context.Context) error
	operands  any // those of the last Split at this depth, whatever their types
	inherited activity
	forkedOn  *worker
	abandoned atomic.Bool // the first call has failed
	err       error
	_         cpu.CacheLinePad
}

// nextFork returns the fork that r's next join will use.
func (r *runner) nextFork() *fork {
	if r.forkDepth == len(r.forks) {
		r.addFork()
	}
	return r.forks[r.forkDepth]
}

func (r *runner) addFork() {
	f := new(fork)
	f.job.source = f
	r.forks = append(r.forks, f)
}

// reclaim takes f back if nobody has taken it and no more urgent job is ready.
func (r *runner) reclaim(f *fork) bool {
	if r.pool.outranked(r.level) {
		return false
	}
	j := r.worker.queues[r.level].Pop()
	if j == &f.job {
		return true
	}
	r.requeue(j)
	return false
}

// waitForFork returns the error of a fork that was not reclaimed.
func (r *runner) waitForFork(f *fork, abandon bool) error {
	f.abandoned.Store(abandon)
	defer func() {
		f.err = nil
		f.abandoned.Store(false)
		f.state.Store(nil)
	}()
	r.wait(&f.scope)
	return f.err
}

// within completes the scope, which only a fork that has been taken needs.
func (f *fork) within() *scope {
	f.parent, f.run = f.inherited.scope, f.inherited.scope.run
	return &f.scope
}

func (f *fork) execute(r *runner, _ *job) *job {
	r.activity = f.inherited
	r.scope = f.within()
	if r.record != nil {
		r.beginForkRecord(r.worker != f.forkedOn)
	}
	r.label(r.task)
	returned := false
	defer func() {
		if !returned {
			f.err = aborted(r.task, recover())
		}
		r.pauseRecord()
		f.end(r)
	}()
	if f.err = f.ctx.Err(); f.err == nil && !f.abandoned.Load() {
		f.err = f.call(r.adopt(f.ctx))
	}
	returned = true
	return nil
}
