package sched

import (
	"context"
	"sync/atomic"
)

// fork is the second call of a Join. Runners reuse them.
type fork struct {
	scope
	job       job
	ctx       context.Context
	call      func(context.Context) error
	inherited activity
	forkedOn  *worker
	abandoned atomic.Bool // the first call has failed
	err       error
	nextFree  *fork
}

// Join calls a and b, in parallel if a worker of the [Current] pool is free, and
// returns when both have ended. It returns the error of a, or else that of b.
// If a fails or ctx is cancelled before b has started, b is not called.
//
// The two may run one after the other, so neither may wait for the other.
func Join(ctx context.Context, a, b func(ctx context.Context) error) error {
	if a == nil || b == nil {
		return errNilFunction
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if c := taskContextOf(ctx); c != nil && c.runner.isCaller() {
		return c.runner.join(ctx, a, b)
	}
	return asRunner(ctx, func(ctx context.Context, r *runner) error { return r.join(ctx, a, b) })
}

func (r *runner) join(ctx context.Context, a, b func(context.Context) error) (err error) {
	f := r.newFork()
	f.ctx, f.call, f.inherited, f.forkedOn = ctx, b, r.activity, r.worker
	r.worker.push(&f.job, r.level)

	returned := false
	defer func() {
		if !returned {
			err = aborted(r.task, recover())
			if f != nil {
				_, stolenErr := r.settle(f, true)
				err = worse(err, stolenErr)
			}
		}
	}()
	err = a(ctx)
	pending := f
	f = nil
	reclaimed, stolenErr := r.settle(pending, err != nil)
	switch {
	case !reclaimed:
		err = worse(err, stolenErr)
	case err == nil:
		if err = ctx.Err(); err == nil {
			err = b(ctx)
		}
	}
	returned = true
	return err
}

func (r *runner) newFork() *fork {
	f := r.freeForks
	if f == nil {
		f = new(fork)
		f.job.source = f
	}
	r.freeForks = f.nextFree
	return f
}

// settle takes f back uncalled, or else waits for it and returns its error.
func (r *runner) settle(f *fork, abandon bool) (reclaimed bool, err error) {
	var j *job
	if !r.pool.outranked(r.level) { // or else wait, which puts the urgent job first
		j = r.worker.queues[r.level].Pop()
	}
	if reclaimed = j == &f.job; !reclaimed {
		r.requeue(j)
		f.abandoned.Store(abandon)
		r.wait(&f.scope)
		err, f.err = f.err, nil
		f.abandoned.Store(false)
		f.state.Store(nil)
	}
	f.nextFree, r.freeForks = r.freeForks, f
	return reclaimed, err
}

func (f *fork) priority(*job) uint8 { return f.inherited.level }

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

// asRunner calls body on the calling goroutine, as a runner of the current pool.
// An outsider borrows a worker for so long. Since the first call of a Join then
// never changes goroutine, its closure can stay on the stack.
func asRunner(ctx context.Context, body func(context.Context, *runner) error) error {
	if r := currentRunner(ctx); r != nil {
		return body(r.adopt(ctx), r)
	}
	p := Default()
	if lender := lendingPool(ctx); lender != nil {
		p = lender.standIn()
		p.labels = nil // the goroutine's labels are not ours to replace
		defer p.Close()
	}
	r := p.newRunner()
	defer r.retire()
	n := new(run)
	n.run, r.scope = n, &n.scope
	defer n.end(r)
	r.borrowWorker()
	return body(r.adopt(ctx), r)
}

func (r *runner) borrowWorker() {
	p := r.pool
	p.mu.Lock()
	w := p.takeSleeper(nil)
	p.mu.Unlock()
	if w == nil {
		r.handoff = make(chan *worker, 1)
		p.post(&p.inbox, &r.resume, r.level)
		w = <-r.handoff
	}
	r.hold(w)
}
