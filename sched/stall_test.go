package sched_test

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/sched"
)

// Every range of the work brings a new request, which would block on the Once too.
func TestTheHolderOfAOnceGoesBeforeNewRuns(t *testing.T) {
	t.Parallel()
	const ranges = 16
	pool := newPool(t, 1)
	var once sync.Once
	var requests sync.WaitGroup
	var blocked atomic.Int32
	request := func() {
		_ = pool.Do(t.Context(), func(context.Context) error { blocked.Add(1); once.Do(func() {}); return nil })
	}
	mustEnd(t, func() error {
		return pool.Do(t.Context(), func(ctx context.Context) (err error) {
			once.Do(func() {
				err = sched.For(ctx, ranges, 1, func(_ context.Context, i, _ int) error {
					runs := pool.Stats().Runs
					requests.Go(request)
					eventually(func() bool { return pool.Stats().Runs > runs })
					if nap(); i == 0 { // the worker's turn ends
						eventually(func() bool { return pool.Stats().QueuedRuns == 1 })
						requests.Go(request)
						eventually(func() bool { return pool.Stats().QueuedRuns == 2 })
					}
					if i == 1 && blocked.Load() != 1 {
						t.Errorf("%d requests went before the holder, want the one on the worker", blocked.Load())
					}
					return nil
				})
			})
			return err
		})
	})
	requests.Wait()
}

// Nothing tells the holder's runs from those that block, and each of those is followed
// by a new one. If new runs went first, its turn would never come.
func TestAHolderOutsideGetsThroughAFloodOfRunsThatBlock(t *testing.T) {
	t.Parallel()
	pool := newPool(t, 1)
	var once sync.Once
	var requests sync.WaitGroup
	var over atomic.Bool
	var request func()
	request = func() {
		_ = pool.Do(t.Context(), func(context.Context) error {
			if !over.Load() {
				requests.Go(request)
			}
			once.Do(func() {})
			return nil
		})
	}
	mustEnd(t, func() (err error) {
		once.Do(func() {
			defer over.Store(true)
			for range 20 {
				requests.Go(request)
			}
			eventually(func() bool { return pool.Stats().QueuedRuns >= 20 })
			err = errors.Join(pool.Do(t.Context(), nothing), pool.Do(t.Context(), nothing))
		})
		return err
	})
	requests.Wait()
}

func TestAnEndlessRunOnAStandInDoesNotStarveTheHolder(t *testing.T) {
	t.Parallel()
	pool := newPool(t, 1)
	var started, over atomic.Bool
	endless := background(t, func() error {
		return pool.Do(t.Context(), func(ctx context.Context) (err error) {
			for started.Store(true); err == nil && !over.Load(); {
				err = sched.For(ctx, 1, 1, func(context.Context, int, int) error { nap(); return nil })
			}
			return err
		})
	})
	eventually(started.Load)
	mustEnd(t, func() error {
		return pool.Do(t.Context(), func(context.Context) error {
			defer over.Store(true)
			return background(t, func() error { return pool.Do(t.Context(), nothing) })()
		})
	})
	if err := endless(); err != nil {
		t.Error(err)
	}
}

// After the first stall, each holder ends its work before its worker goes to a
// caller that blocks. A loaded machine may stretch some beyond their overtime.
func TestCallersOfAMutexDoNotEachStallThePool(t *testing.T) {
	const callers = 40
	pool := newPool(t, 1)
	var lock sync.Mutex
	var running sync.WaitGroup
	var stalls atomic.Int32
	for range callers {
		running.Go(func() {
			err := pool.Do(t.Context(), func(ctx context.Context) error {
				lock.Lock()
				defer lock.Unlock()
				return sched.For(ctx, 2, 1, func(_ context.Context, i, _ int) error {
					if i == 0 {
						time.Sleep(1500 * time.Microsecond) // longer than a turn
					} else if pool.Stats().StandIns > 0 {
						stalls.Add(1)
					}
					return nil
				})
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	mustEnd(t, func() error { running.Wait(); return nil })
	if stalls.Load() > callers*3/4 {
		t.Errorf("%d of %d callers needed a stand-in", stalls.Load(), callers)
	}
}
