package sched

import "context"

// Join and Split each spell out the same steps. A function that both called would
// add its call to every fork, and need closures for Split.

// Join calls a and b, in parallel if a worker of the [Current] pool is free, and
// returns when both have ended. It returns the error of a, or else that of b.
// If a fails or ctx is cancelled before b has started, b is not called.
//
// The two may run one after the other, so neither may wait for the other. They
// get ctx as it is: to have a failure cancel the other call, use [For] or [Run].
func Join(ctx context.Context, a, b func(ctx context.Context) error) (err error) {
	if a == nil || b == nil {
		return errNilFunction
	}
	c, ok := ctx.(*taskContext)
	if !ok || !c.runner.isCalling() {
		return asRunner(ctx, func(ctx context.Context) error { return Join(ctx, a, b) })
	}
	if err := c.Err(); err != nil {
		return err
	}
	r := c.runner
	f := r.nextFork()
	f.call = b
	if r.stale(f, c) {
		r.prepare(f, c)
	}
	r.forkDepth++
	if f.queue.Push(&f.job); r.unheard(f) {
		f.share.announce(r.level)
	}
	at := inFirstCall
	defer func() {
		if at != pastCalls {
			err = r.abort(f, at, recover())
		}
	}()
	err, at = a(c), inSecondCall
	if !r.undisturbed(f) && !r.mayReclaim(f) || !f.queue.Reclaim(&f.job) {
		err = r.waitForFork(f, err)
	} else if r.forkDepth--; err == nil {
		if err = c.Err(); err == nil {
			err = b(c)
		}
	}
	at = pastCalls
	return err
}

// Split is [Join] for divide and conquer: it returns solve(ctx, a) and
// solve(ctx, b). It needs no closures, and so its recursion allocates nothing,
// which matters when the calls take less than a microsecond. After an error it
// returns zero values.
func Split[In, Out any](ctx context.Context, solve func(context.Context, In) (Out, error), a, b In) (x, y Out, err error) {
	if solve == nil {
		return x, y, errNilFunction
	}
	c, ok := ctx.(*taskContext)
	if !ok || !c.runner.isCalling() {
		return splitAsRunner(ctx, solve, a, b)
	}
	if err := c.Err(); err != nil {
		return x, y, err
	}
	r := c.runner
	f := r.nextFork()
	second, ok := f.operands.(*operands[In, Out])
	if !ok {
		second = newOperands[In, Out]()
		f.operands = second
	}
	second.solve, second.in, f.call = solve, b, second.call
	if r.stale(f, c) {
		r.prepare(f, c)
	}
	r.forkDepth++
	if f.queue.Push(&f.job); r.unheard(f) {
		f.share.announce(r.level)
	}
	at := inFirstCall
	defer func() {
		if at != pastCalls {
			err = r.abort(f, at, recover())
		}
	}()
	var first, last Out
	first, err = solve(c, a)
	if at = inSecondCall; !r.undisturbed(f) && !r.mayReclaim(f) || !f.queue.Reclaim(&f.job) {
		err = r.waitForFork(f, err)
		last = second.out
	} else if r.forkDepth--; err == nil {
		if err = c.Err(); err == nil {
			last, err = solve(c, b)
		}
	}
	if at = pastCalls; err != nil {
		return x, y, err
	}
	return first, last, nil
}

func splitAsRunner[In, Out any](ctx context.Context, solve func(context.Context, In) (Out, error), a, b In) (x, y Out, err error) {
	err = asRunner(ctx, func(ctx context.Context) (err error) {
		x, y, err = Split(ctx, solve, a, b)
		return err
	})
	return x, y, err
}

// operands is the second call of a Split, as a closure that can be used again.
type operands[In, Out any] struct {
	solve func(context.Context, In) (Out, error)
	in    In
	out   Out
	call  func(context.Context) error
}

func newOperands[In, Out any]() *operands[In, Out] {
	o := new(operands[In, Out])
	o.call = func(ctx context.Context) (err error) {
		o.out, err = o.solve(ctx, o.in)
		return err
	}
	return o
}

// progress says how far a Join had come, should it panic.
type progress uint8

const (
	inFirstCall progress = iota
	inSecondCall
	pastCalls
)

// abort returns the error of a Join that is unwinding, once its fork has ended.
func (r *runner) abort(f *fork, at progress, recovered any) error {
	err := aborted(r.task, recovered)
	if at == inFirstCall {
		return r.waitForFork(f, err)
	}
	return err
}
