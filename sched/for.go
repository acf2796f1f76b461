package sched

import (
	"context"
	"fmt"
	"sync/atomic"
)

// piecesPerWorker leaves enough slack to even out pieces of unequal cost.
const piecesPerWorker = 8

// For calls body on ranges [lo, hi) that together cover 0 to n-1 once, in
// parallel on the [Current] pool. Each range starts at a multiple of grain, and
// all but the last are that long. A grain of 0 chooses one that gives each worker
// several ranges.
//
// After an error, or once ctx is cancelled, no more ranges start. For waits for
// the running ones and returns the error of the lowest range that had one.
func For(ctx context.Context, n, grain int, body func(ctx context.Context, lo, hi int) error) error {
	switch {
	case body == nil:
		return errNilFunction
	case n < 0 || grain < 0:
		return fmt.Errorf("sched: a loop needs a length and a grain of at least 0, not %d and %d", n, grain)
	}
	if err := ctx.Err(); err != nil || n == 0 {
		return err
	}
	return asRunner(ctx, func(ctx context.Context, r *runner) error {
		l := &loop{grain: grain, body: body}
		if grain == 0 {
			l.grain = (n-1)/(piecesPerWorker*r.pool.Workers()) + 1
		}
		_, err := runStretch(ctx, stretch{l, 0, n})
		return err
	})
}

type loop struct {
	grain  int
	body   func(ctx context.Context, lo, hi int) error
	failed atomic.Bool
}

type stretch struct {
	*loop
	lo, hi int
}

func runStretch(ctx context.Context, s stretch) (none struct{}, err error) {
	if s.failed.Load() {
		return none, nil
	}
	pieces := (s.hi-s.lo-1)/s.grain + 1
	if pieces == 1 {
		return none, s.call(ctx, s.lo, s.hi)
	}
	middle := s.lo + pieces/2*s.grain
	_, _, err = Split(ctx, runStretch, stretch{s.loop, s.lo, middle}, stretch{s.loop, middle, s.hi})
	return none, err
}

func (l *loop) call(ctx context.Context, lo, hi int) (err error) {
	returned := false
	defer func() {
		if !returned {
			err = aborted(taskContextOf(ctx).runner.task, recover())
		}
		if err != nil {
			l.failed.Store(true)
		}
	}()
	err = l.body(ctx, lo, hi)
	returned = true
	return err
}
