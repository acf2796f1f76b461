package sched_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

type submitter = func(context.Context, *dag.Graph) error

func streamOn(t *testing.T, pool *sched.Pool, window int, feed func(context.Context, submitter) error) error {
	t.Helper()
	return background(t, func() error {
		return pool.Do(t.Context(), func(ctx context.Context) error { return sched.Stream(ctx, window, feed) })
	})()
}

func TestAStreamRunsWhileItIsFedAndKeepsToItsWindow(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		const window, tasks = 5, 100
		var completed atomic.Int32
		pending := make(chan func(error), tasks)
		go func() { // completes a task only when the window is full
			for i := range tasks {
				eventually(func() bool { return len(pending) >= min(window, tasks-i) })
				completed.Add(1)
				(<-pending)(nil)
			}
		}()
		err := streamOn(t, pool, window, func(ctx context.Context, submit submitter) error {
			for submitted := int32(1); submitted <= tasks; submitted++ {
				g := dag.New()
				g.Async(func(_ context.Context, done func(error)) { pending <- done })
				if err := submit(ctx, g); err != nil {
					return err
				}
				if open := submitted - completed.Load(); open > window {
					return fmt.Errorf("%d tasks are unfinished", open)
				}
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	})
}

// Every piece has a limit and a key of its own, and all read one that nothing writes again.
func TestAStreamForgetsWhatIsDone(t *testing.T) {
	const tasks = 100_000
	sum, before := int64(0), liveBytes()
	err := streamOn(t, newPool(t, 2), 64, func(ctx context.Context, submit submitter) error {
		for i := range tasks {
			g := dag.New()
			g.Add(func(context.Context) error { sum += int64(i); return nil }).Writes(i).Reads("constant", i-1).Updates(&sum).Limit(dag.NewLimit(1))
			if err := submit(ctx, g); err != nil {
				return err
			}
		}
		if grown := liveBytes() - before; grown > 10*tasks {
			return fmt.Errorf("%d tasks keep %d bytes", tasks, grown)
		}
		return nil
	})
	if err != nil || sum != tasks/2*(tasks-1) {
		t.Errorf("the sum is %d, with error %v", sum, err)
	}
}

func TestAStreamStopsItsFeedAtAnError(t *testing.T) {
	var told error
	err := streamOn(t, newPool(t, 1), 2, func(context.Context, submitter) error { return nil })
	if err != nil {
		t.Errorf("an empty stream gave %v", err)
	}
	err = streamOn(t, newPool(t, 1), 2, func(ctx context.Context, submit submitter) error {
		for told == nil {
			told = submit(ctx, single(func(context.Context) error { return errBroken }))
		}
		return nil
	})
	if !errors.Is(err, errBroken) || !errors.Is(told, errBroken) {
		t.Errorf("Stream gave %v, and submit %v", err, told)
	}
}

func TestAStreamsDeadlineNeedsNoWorker(t *testing.T) {
	keepBusy(t, sched.Default())
	ctx, cancel := context.WithCancel(t.Context())
	err := background(t, func() error {
		return sched.Stream(ctx, 1, func(ctx context.Context, submit submitter) error {
			first := submit(ctx, single(nothing))
			go cancel()
			return errors.Join(first, submit(ctx, single(nothing)))
		})
	})()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMisuseOfAStreamIsAnError(t *testing.T) {
	var kept submitter
	for want, feed := range map[string]func(context.Context, submitter) error{
		"a task cannot submit": func(ctx context.Context, submit submitter) error {
			kept = submit
			return submit(ctx, single(func(context.Context) error { return submit(ctx, single(nothing)) }))
		},
		"might wait for itself": func(ctx context.Context, submit submitter) error {
			return submit(ctx, single(func(ctx context.Context) error {
				return sched.Block(ctx, func(context.Context) error { return submit(ctx, single(nothing)) })
			}))
		},
		"the stream that it is part of": func(ctx context.Context, submit submitter) error {
			return submit(ctx, single(func(ctx context.Context) error {
				return background(t, func() error { return submit(ctx, single(nothing)) })()
			}))
		},
		"use Expand": func(feeding context.Context, submit submitter) error {
			return submit(feeding, single(func(ctx context.Context) error {
				return newPool(t, 1).Do(ctx, func(context.Context) error { return submit(feeding, single(nothing)) })
			}))
		},
		`task "#0" of piece #1 panicked`: func(ctx context.Context, submit submitter) error {
			_ = submit(ctx, single(nothing))
			return submit(ctx, single(func(context.Context) error { panic(errBroken) }))
		},
		"the feeding function of Stream panicked": func(context.Context, submitter) error { panic(errBroken) },
		"already running": func(ctx context.Context, submit submitter) error {
			g := single(func(ctx context.Context) error { <-ctx.Done(); return nil })
			_, _ = submit(ctx, g), submit(ctx, g)
			return nil
		},
		"in a stream use keys": func(ctx context.Context, submit submitter) error {
			first, second := dag.New(), dag.New()
			second.Add(nothing).After(first.Add(nothing))
			return errors.Join(submit(ctx, first), submit(ctx, second))
		},
	} {
		if err := streamOn(t, newPool(t, 1), 1, feed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := kept(t.Context(), single(nothing)); err == nil || !strings.Contains(err.Error(), "had returned") {
		t.Errorf("a late submit gave %v", err)
	}
}

func TestAProducerCanGiveUpWhileTheStreamGoesOn(t *testing.T) {
	var j journal
	pool := newPool(t, 1)
	err := streamOn(t, pool, 1, func(ctx context.Context, submit submitter) error {
		pending, full := make(chan func(error), 1), dag.New()
		full.Async(func(_ context.Context, done func(error)) { pending <- done })
		if err := submit(ctx, full); err != nil {
			return err
		}
		// One waits for room, and the other behind it.
		impatient, cancel := context.WithTimeout(ctx, time.Millisecond)
		defer cancel()
		patient := background(t, func() error { return submit(ctx, single(j.task("patient"))) })
		g := single(j.task("again"))
		if err := submit(impatient, g); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("with the window full, submit gave %v", err)
		}
		(<-pending)(nil)
		return errors.Join(patient(), submit(ctx, g))
	})
	if err != nil {
		t.Error(err)
	}
	j.require(t, "patient again")
}

func TestALoopInTheFeedMaySubmit(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		sum := 0
		err := streamOn(t, pool, 2, func(ctx context.Context, submit submitter) error {
			return sched.For(ctx, 100, 1, func(ctx context.Context, i, _ int) error {
				g := dag.New()
				g.Add(func(context.Context) error { sum += i; return nil }).Updates(&sum)
				return submit(ctx, g)
			})
		})
		if err != nil || sum != 4950 {
			t.Errorf("the sum is %d, with error %v", sum, err)
		}
	})
}
