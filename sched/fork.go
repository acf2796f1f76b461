package sched

import (
	"context"
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// fork is the second call of a Join. A runner keeps one for each depth of nesting.
type fork struct {
	scope
	job       job
	owner     *runner
	ctx       context.Context
	call      func(context.Context) error
	operands  any // those of the last Split at this depth, whatever their types
	inherited activity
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

// offer queues f, whose call is set.
func (r *runner) offer(ctx context.Context, f *fork) {
	f.ctx, f.inherited, f.job.level = ctx, r.activity, r.level
	r.forkDepth++
	if r.record != nil {
		r.recordFork(f)
	}
	w := r.worker
	w.lane.own(r.level).Push(&f.job)
	if s := w.share; s.Levels.Load()>>r.level&1 == 0 || r.pool.sleeping.Load() > 0 {
		s.announce(r.level)
	}
}

// recordFork cuts r's task in two, and gives f a record that branches off there.
func (r *runner) recordFork(f *fork) {
	r.pauseRecord()
	f.inherited.record, f.forkedOn = &r.record.Log.Reserve(1, r.pool.Workers(), r.record, record.Forked)[0], r.worker
	r.resumeRecord()
}

// reclaim takes f back if nobody has taken it and it need not give way. A fork
// that is being recorded always runs as a job.
func (r *runner) reclaim(f *fork) bool {
	w := r.worker
	if w.share.Levels.Load()>>r.level > 1 || w.contested() && w.turnIsOver() || r.record != nil {
		return false
	}
	return w.lane.own(r.level).Reclaim(&f.job)
}

// waitForFork returns the error of a fork that was not reclaimed.
func (r *runner) waitForFork(f *fork, abandon bool) error {
	f.abandoned.Store(abandon)
	defer func() {
		f.err = nil
		f.abandoned.Store(false)
		f.state.Store(nil)
	}()
	if r.record != nil {
		f.inherited.record.To = len(r.record.Spans)
	}
	r.wait(&f.scope, nil)
	return f.err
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
