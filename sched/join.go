package sched

import (
	"context"

	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// Join calls a and b, in parallel if a worker of the [Current] pool is free, and
// returns when both have ended. It returns the error of a, or else that of b.
// If a fails or ctx is cancelled before b has started, b is not called.
//
// The two may run one after the other, so neither may wait for the other.
func Join(ctx context.Context, a, b func(ctx context.Context) error) error {
	if a == nil || b == nil {
		return errNilFunction
	}
	r := joiner(ctx)
	if r == nil {
		return asRunner(ctx, func(ctx context.Context) error { return Join(ctx, a, b) })
	}
	return r.join(ctx, a, b)
}

// Split is [Join] for divide and conquer: it returns solve(ctx, a) and
// solve(ctx, b). It needs no closures, and so allocates nothing, which matters
// when the calls take less than a microsecond. After an error it returns zero values.
func Split[In, Out any](ctx context.Context, solve func(context.Context, In) (Out, error), a, b In) (Out, Out, error) {
	var x, y, zero Out
	if solve == nil {
		return zero, zero, errNilFunction
	}
	r := joiner(ctx)
	if r == nil {
		err := asRunner(ctx, func(ctx context.Context) (err error) {
			x, y, err = Split(ctx, solve, a, b)
			return err
		})
		return x, y, err
	}
	f := r.nextFork()
	second, ok := f.operands.(*operands[In, Out])
	if !ok {
		second = newOperands[In, Out]()
		f.operands = second
	}
	second.solve, second.in = solve, b
	err := r.join(ctx, func(ctx context.Context) (err error) {
		x, err = solve(ctx, a)
		return err
	}, second.call)
	if err != nil {
		return zero, zero, err
	}
	return x, second.out, nil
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

// joiner returns the runner that is calling, or nil if asRunner has to make it ready.
func joiner(ctx context.Context) *runner {
	r := callerOf(ctx)
	if _, own := ctx.(*taskContext); r == nil || !own && !r.recordsTo(record.From(ctx)) {
		return nil
	}
	return r
}

// join offers b to thieves, calls a, and then calls b or waits for it.
func (r *runner) join(ctx context.Context, a, b func(context.Context) error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	f := r.nextFork()
	f.call = b
	r.offer(ctx, f)

	offered, returned := true, false
	defer func() {
		if !returned {
			err = aborted(r.task, recover())
			if offered && !r.reclaim(f) {
				err = worse(err, r.waitForFork(f, true))
			}
		}
		r.forkDepth--
	}()
	err = a(ctx)
	offered = false
	if !r.reclaim(f) {
		err = worse(err, r.waitForFork(f, err != nil))
	} else if err == nil {
		if err = ctx.Err(); err == nil {
			err = b(ctx)
		}
	}
	returned = true
	return err
}
