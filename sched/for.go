package sched

import (
	"context"
	"fmt"
)

const (
	// piecesPerWorker leaves enough slack to even out pieces of unequal cost.
	piecesPerWorker = 8
	// piecesOfReduction is as much for 32 workers. It must never change, since
	// the rounding of a sum of floats depends on it.
	piecesOfReduction = 256
)

// For calls body on ranges [lo, hi) that together cover 0 to n-1 once, in
// parallel on the [Current] pool. Each range starts at a multiple of grain, and
// all but the last are that long. A grain of 0 chooses one that gives each worker
// several ranges.
//
// After an error, or once ctx is cancelled, no more ranges start. The context of
// the bodies is cancelled then, and when For returns. For waits for the running
// ranges and returns the error of the lowest that had one. But if the bodies heed
// their context, a later error may only be the effect of the first, and For returns
// the first.
func For(ctx context.Context, n, grain int, body func(ctx context.Context, lo, hi int) error) error {
	if body == nil {
		return errNilFunction
	}
	if err := checkLoop(ctx, n, grain); err != nil || n == 0 {
		return err
	}
	p := Current(ctx)
	if grain == 0 {
		grain = (n-1)/(piecesPerWorker*max(p.Workers(), 1)) + 1
	}
	l := &loop[struct{}]{n: n, grain: grain, body: func(ctx context.Context, lo, hi int) (none struct{}, err error) {
		return none, body(ctx, lo, hi)
	}}
	return l.perform(ctx, p)
}

// Reduce is [For] with a result. It combines the values of neighbouring ranges,
// the lower one first, until one is left. Which it combines depends only on n and
// grain, so the result is the same on any pool and in any schedule, even if combine
// rounds. A grain of 0 is n/256, rounded up. For n = 0 it calls body(ctx, 0, 0).
// After an error it returns the zero value.
func Reduce[T any](ctx context.Context, n, grain int, body func(ctx context.Context, lo, hi int) (T, error), combine func(lower, upper T) T) (T, error) {
	var zero T
	if body == nil || combine == nil {
		return zero, errNilFunction
	}
	if err := checkLoop(ctx, n, grain); err != nil {
		return zero, err
	}
	if grain == 0 {
		grain = (n-1)/piecesOfReduction + 1
	}
	l := &loop[T]{n: n, grain: grain, body: body, combine: combine}
	if err := l.perform(ctx, Current(ctx)); err != nil {
		return zero, err
	}
	return l.result, nil
}

func checkLoop(ctx context.Context, n, grain int) error {
	if n < 0 || grain < 0 {
		return fmt.Errorf("sched: a loop needs a length and a grain of at least 0, not %d and %d", n, grain)
	}
	return ctx.Err()
}
