package sched

import (
	"context"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// asRunner calls body on the calling goroutine, as a runner of the current pool and
// with a context that leads to it. An outsider borrows a worker for so long. Since
// the first call of a Join then never changes goroutine, its closure can stay on
// the stack. A runner comes here once for a context that is not its own, and the
// recursion beneath is then as fast as any.
func asRunner(ctx context.Context, body func(context.Context) error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	caller, p := currentRunner(ctx), Current(ctx)
	r := caller
	if r == nil || r.pool != p {
		s, err := p.admit(ctx)
		if err != nil {
			return err
		}
		defer p.dismiss(s)
		n := &run{share: s}
		n.run = n
		n.origin, n.held = originOf(ctx, runnerOf(ctx))
		if caller != nil {
			defer caller.stepIn(caller.stepOut())
		}
		r = p.newRunner()
		r.borrowed = true
		defer r.retire()
		if !r.borrowWorker(ctx, s) {
			return ctx.Err()
		}
		r.enter(activity{scope: &n.scope, held: n.held})
		defer n.end(r)
	}
	if log := record.From(ctx); !r.recordsTo(log) && log.Enter() {
		defer log.Leave()
		defer r.endJoinRecord(r.beginJoinRecord(log, caller))
	}
	goroutine.Counted(func() { err = body(r.adopt(ctx)) })
	return err
}

// loan is the source of a job that hands the worker to an outsider, unless that
// has given up.
type loan struct {
	job      job
	borrower atomic.Pointer[runner]
}

func (l *loan) execute(by *runner, j *job) *job {
	if r := l.borrower.Swap(nil); r != nil {
		r.execute(by, j)
	}
	return nil
}

func (l *loan) within() *scope { return nil }

// borrowWorker reports whether r got a worker before ctx ended.
func (r *runner) borrowWorker(ctx context.Context, s *share) bool {
	if r.holdSleeper(s) {
		return true
	}
	l := new(loan)
	l.job.source = l
	l.borrower.Store(r)
	r.handoff = make(chan *worker, 1)
	s.enter(&l.job)
	defer r.pool.queued.Add(-1)
	select {
	case w := <-r.handoff:
		r.hold(w)
	case <-ctx.Done():
		if l.borrower.Swap(nil) != nil {
			return false
		}
		r.hold(<-r.handoff)
	}
	return true
}

// holdSleeper reports whether there was a sleeping worker for r to take to s.
func (r *runner) holdSleeper(s *share) bool {
	p := r.pool
	p.mu.Lock()
	w := p.takeSleeper(anyNode)
	p.mu.Unlock()
	if w == nil {
		return false
	}
	w.counts.work(p)
	w.attach(s)
	r.hold(w)
	return true
}
