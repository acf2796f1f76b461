package sched

import (
	"context"
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"github.com/pluqpar/pluqpar/sched/internal/deque"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// fork is the second call of a Join. A runner keeps one for each depth of nesting.
type fork struct {
	scope
	job       job
	owner     *runner
	ctx       *taskContext
	call      func(context.Context) error
	operands  any // those of the last Split at this depth, whatever their types
	inherited activity
	epoch     uint64 // the owner's, when these were set
	share     *share
	queue     *deque.Deque[job]
	forkedOn  *worker     // if it is being recorded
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
	f := &fork{owner: r}
	f.job.source = f
	r.forks = append(r.forks, f)
}

// The steps of a Join are cut so that the compiler inlines those that always run:
// a call would cost as much as any of them.

// stale reports whether f differs from the last fork at its depth, which it seldom does.
func (r *runner) stale(f *fork, ctx *taskContext) bool { return f.ctx != ctx || f.epoch != r.epoch }

// prepare makes f part of what r is doing.
func (r *runner) prepare(f *fork, ctx *taskContext) {
	w := r.worker
	f.ctx, f.inherited, f.job.level = ctx, r.activity, r.level
	f.share, f.queue, f.epoch = w.share, w.lane.own(r.level), r.epoch
	if r.record != nil || w.standIn != nil {
		f.epoch-- // always the long way
	}
	if r.record != nil { // the task is cut in two, and f branches off there
		r.pauseRecord()
		f.inherited.record, f.forkedOn = &r.record.Log.Reserve(1, r.pool.Workers(), r.record, record.Forked)[0], w
		r.resumeRecord()
	}
}

// unheard reports whether announcing f, which has been queued, would do anything.
func (r *runner) unheard(f *fork) bool {
	return f.share.Levels.Load()>>(r.level%levels)&1 == 0 || r.pool.sleeping.Load() > 0
}

// undisturbed reports whether r may take f back without further thought.
func (r *runner) undisturbed(f *fork) bool {
	return f.epoch == r.epoch && f.share.Levels.Load()>>(r.level%levels) <= 1 && !r.pool.turns.Rivals(&f.share.Party)
}

// mayReclaim reports whether r still owns f's queue, and f need not give way. A fork
// that is being recorded always runs as a job.
func (r *runner) mayReclaim(f *fork) bool {
	w := r.worker
	return r.record == nil && w.lane[r.level].Load() == f.queue && !w.outranked(r.level) && (!w.contested() || !w.turnIsOver())
}

// waitForFork returns the error of a Join whose fork was not reclaimed, given that
// of its first call.
func (r *runner) waitForFork(f *fork, first error) error {
	f.abandoned.Store(first != nil)
	defer func() {
		f.err = nil
		f.abandoned.Store(false)
		f.state.Store(nil)
		r.forkDepth--
	}()
	if r.record != nil {
		f.inherited.record.To = len(r.record.Spans)
	}
	r.wait(&f.scope, nil)
	return worse(first, f.err)
}

// within completes the scope, which only a fork that has been taken needs.
func (f *fork) within() *scope {
	f.parent, f.run = f.inherited.scope, f.inherited.scope.run
	return &f.scope
}

func (f *fork) execute(r *runner, _ *job) *job {
	inherited := f.inherited
	inherited.scope = f.within()
	r.enter(inherited)
	if r.record != nil {
		r.beginRecord(r.record, r.worker != f.forkedOn)
	}
	returned := false
	defer func() {
		if !returned {
			f.err = aborted(r.task, recover())
		}
		r.pauseRecord()
		f.end(r)
	}()
	if f.err = f.ctx.Err(); f.err == nil && !f.abandoned.Load() {
		r.worker.counts.tasks.Add(1)
		f.err = f.call(r.adopt(f.ctx))
	}
	returned = true
	return nil
}
