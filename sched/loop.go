package sched

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// loop halves its range until the pieces are of one grain. Whoever ends the later
// of two halves combines them, so nobody waits, and a loop has no stack to unwind.
type loop[T any] struct {
	run
	n, grain int
	body     func(ctx context.Context, lo, hi int) (T, error)
	combine  func(lower, upper T) T // may be nil
	head     *record.Task
	whole    half[T]
	result   T
	heed     heed
	failedAt int // under the run's lock: 1 + the start of the range whose error it has
}

// half is one side of a cut, or the whole range, which has none.
type half[T any] struct {
	job
	loop     *loop[T]
	cut      *cut[T]
	lo, hi   int
	queuedOn *worker
}

// cut waits for two values. Only the upper half is a job: the lower is done on the spot.
type cut[T any] struct {
	upper   half[T]
	above   *cut[T]
	side    int // that it is of the cut above
	values  [2]T
	records [2]*record.Task
	arrived atomic.Int32
}

func (l *loop[T]) perform(ctx context.Context, p *Pool) error {
	caller := currentRunner(ctx)
	if err := l.open(ctx, p, caller); err != nil {
		return err
	}
	defer l.close()
	l.heed.Context = l.ctx
	l.taskCtx = &l.heed
	if l.log != nil {
		l.head = &l.reserveRecords(caller, 1)[0]
	}
	l.await(l, caller)
	return l.error()
}

func (l *loop[T]) start(r *runner) *job {
	l.whole = half[T]{job: job{source: &l.whole, level: l.caller.level}, loop: l, hi: l.n, queuedOn: r.worker}
	return r.keep(&l.whole.job)
}

func (h *half[T]) within() *scope { return &h.loop.scope }

func (h *half[T]) execute(r *runner, _ *job) *job {
	l := h.loop
	p := piece[T]{loop: l, cut: h.cut, side: 1, lo: h.lo, hi: h.hi, stolen: h.queuedOn != r.worker}
	if l.stopped() {
		p.ascend(r)
		return nil
	}
	for p.hi-p.lo > l.grain {
		middle := p.lo + ((p.hi-p.lo-1)/l.grain+1)/2*l.grain
		c := &cut[T]{above: p.cut, side: p.side}
		c.upper = half[T]{job{source: &c.upper, level: l.caller.level}, l, c, middle, p.hi, r.worker}
		r.worker.push(&c.upper.job)
		p.cut, p.side, p.hi = c, 0, middle
	}
	r.worker.counts.tasks.Add(1)
	r.enter(activity{scope: &l.scope, task: l.caller.task, held: l.held, level: l.caller.level})
	defer p.ascend(r) // even after a Goexit
	p.call(r, nil, func() (err error) {
		p.value, err = l.body(r.contextFor(&l.run), p.lo, p.hi)
		return err
	})
	return nil
}

// piece is a value on its way up through the cuts.
type piece[T any] struct {
	loop   *loop[T]
	cut    *cut[T]
	side   int
	lo, hi int
	value  T
	record *record.Task
	stolen bool
}

// ascend hands the value in, and goes on up for as long as it comes second.
func (p *piece[T]) ascend(r *runner) {
	l, exited := p.loop, true
	defer func() {
		if exited { // by a Goexit in combine
			p.ascend(r)
		}
	}()
	for c := p.cut; c != nil; c = p.cut {
		c.values[p.side], c.records[p.side] = p.value, p.record
		if c.arrived.Add(1) == 1 {
			exited = false
			return
		}
		p.cut, p.side = c.above, c.side
		if l.combine != nil && !l.stopped() {
			p.call(r, c.records[:], func() error { p.value = l.combine(c.values[0], c.values[1]); return nil })
		}
	}
	exited, l.result = false, p.value
	l.finish(r)
}

// call calls the body, or combine after the records of its operands.
func (p *piece[T]) call(r *runner, after []*record.Task, function func() error) {
	l := p.loop
	if l.log != nil {
		p.record = r.beginPieceRecord(l.head, after, p.stolen && after == nil)
	}
	returned := false
	defer func() {
		r.pauseRecord()
		switch {
		case returned:
		case after != nil:
			l.failAt(p.lo, abortedIn("the combining function of Reduce", l.caller.task, recover()))
		default:
			l.failAt(p.lo, aborted(l.caller.task, recover()))
		}
	}()
	if err := function(); err != nil {
		l.failAt(p.lo, err)
	}
	returned = true
}

// heed is the context of a loop's bodies. It notes whether any of them can have
// learnt of its end.
type heed struct {
	context.Context
	paid atomic.Bool
}

func (h *heed) Done() <-chan struct{} {
	if !h.paid.Load() {
		h.paid.Store(true)
	}
	return h.Context.Done()
}

func (h *heed) Err() error {
	err := h.Context.Err()
	if err != nil {
		h.paid.Store(true)
	}
	return err
}

// failAt keeps the error of the lowest range, but for those that may only echo the
// cancellation which another has caused. An echo can take any form, such as the exit
// status of a killed process.
func (l *loop[T]) failAt(lo int, err error) {
	l.mu.Lock()
	echo := l.ctx.Err() != nil && (l.heed.paid.Load() || errors.Is(err, l.ctx.Err()))
	switch {
	case l.err == nil, isPanic(err) && !isPanic(l.err):
	case echo, isPanic(l.err) && !isPanic(err), l.failedAt != 0 && l.failedAt <= lo:
		err = nil
	}
	if err != nil {
		if l.err, l.failedAt = err, lo+1; echo {
			l.failedAt = 0
		}
	}
	err = l.err
	l.mu.Unlock()
	l.fail(err)
}
