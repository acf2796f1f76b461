package sched_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

type submitter = func(*dag.Graph) error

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
		err := streamOn(t, pool, window, func(_ context.Context, submit submitter) error {
			for submitted := int32(1); submitted <= tasks; submitted++ {
				g := dag.New()
				g.Async(func(_ context.Context, done func(error)) { pending <- done })
				if err := submit(g); err != nil {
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

// Every task has a key of its own, and all read one that nothing writes again.
func TestAStreamForgetsWhatIsDone(t *testing.T) {
	const tasks = 100_000
	sum, before := int64(0), liveBytes()
	err := streamOn(t, newPool(t, 2), 64, func(_ context.Context, submit submitter) error {
		for i := range tasks {
			g := dag.New()
			g.Add(func(context.Context) error { sum += int64(i); return nil }).Writes(i).Reads("constant", i-1).Updates(&sum)
			if err := submit(g); err != nil {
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
	err = streamOn(t, newPool(t, 1), 2, func(_ context.Context, submit submitter) error {
		for told == nil {
			told = submit(single(func(context.Context) error { return errBroken }))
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
		return sched.Stream(ctx, 1, func(_ context.Context, submit submitter) error {
			first := submit(single(nothing))
			go cancel()
			return errors.Join(first, submit(single(nothing)))
		})
	})()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMisuseOfAStreamIsAnError(t *testing.T) {
	var kept submitter
	for want, feed := range map[string]func(context.Context, submitter) error{
		"a task cannot submit": func(_ context.Context, submit submitter) error {
			kept = submit
			return submit(single(func(context.Context) error { return submit(single(nothing)) }))
		},
		"might wait for itself": func(_ context.Context, submit submitter) error {
			return submit(single(func(ctx context.Context) error {
				return sched.Block(ctx, func(context.Context) error { return submit(single(nothing)) })
			}))
		},
		"already running": func(_ context.Context, submit submitter) error {
			g := single(func(ctx context.Context) error { <-ctx.Done(); return nil })
			_, _ = submit(g), submit(g)
			return nil
		},
		"another graph": func(_ context.Context, submit submitter) error {
			first, second := dag.New(), dag.New()
			second.Add(nothing).After(first.Add(nothing))
			return errors.Join(submit(first), submit(second))
		},
	} {
		if err := streamOn(t, newPool(t, 1), 1, feed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := kept(single(nothing)); err == nil || !strings.Contains(err.Error(), "had returned") {
		t.Errorf("a late submit gave %v", err)
	}
}
