package sched_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

// load keeps urgent tasks ready on a pool, from four goroutines, until the test ends.
func load(t *testing.T, pool *sched.Pool, task func()) {
	ctx, stop := context.WithCancel(context.Background())
	var callers sync.WaitGroup
	t.Cleanup(func() { stop(); callers.Wait() })
	var started atomic.Int32
	for range 4 {
		var first sync.Once
		var again func(context.Context, *dag.Graph) error
		again = func(ctx context.Context, sub *dag.Graph) error {
			first.Do(func() { started.Add(1) })
			task()
			sub.Expand(again)
			return ctx.Err()
		}
		g := dag.New()
		for range pool.Workers() {
			g.Expand(again).Priority(dag.MaxPriority)
		}
		callers.Go(func() { _ = pool.Run(ctx, g) })
	}
	eventually(func() bool { return started.Load() > 0 })
}

func nap() { time.Sleep(50 * time.Microsecond) }

func emptyRange(context.Context, int, int) error { return nil }

// calls are the ways to give the default pool something to do.
var calls = map[string]func(ctx context.Context, body func(context.Context) error) error{
	"Run":  func(ctx context.Context, body func(context.Context) error) error { return sched.Run(ctx, single(body)) },
	"Join": func(ctx context.Context, body func(context.Context) error) error { return sched.Join(ctx, body, body) },
	"For": func(ctx context.Context, body func(context.Context) error) error {
		return sched.For(ctx, 8, 1, func(ctx context.Context, _, _ int) error { return body(ctx) })
	},
}

func TestACallGetsThroughAnEndlessUrgentLoad(t *testing.T) {
	load(t, sched.Default(), nap)
	for _, call := range calls {
		mustEnd(t, func() error { return call(t.Context(), nothing) })
	}
}

// A fair share is a fifth. Counting tasks alone would starve a run of short ones.
func TestALongRunGetsItsShare(t *testing.T) {
	pool := newPool(t, 2)
	var theirs, ours atomic.Int64
	timed := func(total *atomic.Int64, while time.Duration) {
		start := time.Now()
		time.Sleep(while)
		total.Add(int64(min(time.Since(start), 100*time.Millisecond)))
	}
	load(t, pool, func() { timed(&theirs, 4*time.Millisecond) })
	g := dag.New()
	for range 100 {
		g.Add(func(context.Context) error { timed(&ours, time.Millisecond); return nil })
	}
	theirs.Store(0)
	mustEnd(t, func() error { return pool.Run(t.Context(), g) })
	if ratio := float64(theirs.Load()) / float64(ours.Load()); ratio > 7 {
		t.Errorf("four other runs had %.1f times as much of the workers", ratio)
	}
}

func TestAShortLoopEndsBeforeALongRunThatBeganEarlier(t *testing.T) {
	for name, long := range map[string]func(ctx context.Context, task func(context.Context) error) error{
		"a graph": func(ctx context.Context, task func(context.Context) error) error {
			g := dag.New()
			for range 5000 {
				g.Add(task).Priority(1)
			}
			return sched.Run(ctx, g)
		},
		"a loop": func(ctx context.Context, task func(context.Context) error) error {
			return sched.For(ctx, 5000, 1, func(ctx context.Context, _, _ int) error { return task(ctx) })
		},
		"a recursion": func(ctx context.Context, task func(context.Context) error) error {
			var halve func(context.Context, int) (int, error)
			halve = func(ctx context.Context, n int) (int, error) {
				if n == 1 {
					return 1, task(ctx)
				}
				a, b, err := sched.Split(ctx, halve, n/2, n/2)
				return a + b, err
			}
			_, err := halve(ctx, 4096)
			return err
		},
	} {
		pool := newPool(t, 1)
		var started atomic.Int32
		var shortEnded atomic.Bool
		result := background(t, func() error {
			return pool.Run(t.Context(), single(func(ctx context.Context) error {
				return long(ctx, func(context.Context) error {
					if started.Add(1); !shortEnded.Load() {
						nap()
					}
					return nil
				})
			}))
		})
		eventually(func() bool { return started.Load() > 0 })
		mustRun(t, pool, single(func(ctx context.Context) error { return sched.For(ctx, 8, 1, emptyRange) }))
		if shortEnded.Store(true); started.Load() >= 4096 {
			t.Errorf("the short loop waited for all of %s", name)
		}
		if err := result(); err != nil {
			t.Error(err)
		}
	}
}

func TestADeadlineNeedsNoWorker(t *testing.T) {
	keepBusy(t, sched.Default())
	for name, call := range calls {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
		defer cancel()
		err := background(t, func() error { return call(ctx, func(context.Context) error { return errBroken }) })()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestADeadlineNeedsNoWorkerWhileAllAreBlocked(t *testing.T) {
	pool := newPool(t, 1)
	defer occupy(pool, dag.New())() //nolint:errcheck // it only blocks
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	// On a slow machine a stand-in may come first.
	task := func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }
	if err := background(t, func() error { return pool.Run(ctx, single(task)) })(); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// The holder of the lock waits for tasks, while all workers wait for the lock.
func TestWorkInsideAOnceEndsWhileTheWorkersWaitForIt(t *testing.T) {
	for name, call := range calls {
		t.Run(name, func(t *testing.T) {
			var once sync.Once
			var blocked atomic.Int32
			inside, workers := make(chan struct{}), sched.Default().Workers()
			holder := background(t, func() (err error) {
				once.Do(func() {
					close(inside)
					eventually(func() bool { return int(blocked.Load()) >= workers })
					err = errors.Join(call(t.Context(), nothing), call(t.Context(), nothing))
				})
				return err
			})
			<-inside
			mustEnd(t, func() error {
				return sched.For(t.Context(), 1000, 1, func(context.Context, int, int) error {
					blocked.Add(1)
					once.Do(func() {})
					return nil
				})
			})
			if err := holder(); err != nil {
				t.Error(err)
			}
		})
	}
}

// Each holder's own work is the least urgent, so its worker goes to a task that blocks.
func TestTasksThatHoldASemaphoreAcrossAWaitEnd(t *testing.T) {
	for _, workers := range []int{1, 2} {
		pool, semaphore, g := newPool(t, workers), make(chan struct{}, 1), dag.New()
		for range workers + 1 {
			g.Add(func(ctx context.Context) error {
				semaphore <- struct{}{}
				defer func() { <-semaphore }()
				inner := dag.New()
				inner.Add(nothing).Priority(0)
				return sched.Run(ctx, inner)
			}).Priority(1)
		}
		mustEnd(t, func() error { return pool.Run(t.Context(), g) })
	}
}

func TestCriticalPathKeepsFewChainsOpen(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		chunks, g := newGauge(1), dag.New()
		g.PrioritizeCriticalPath()
		for chunk := range 2000 {
			g.Add(func(context.Context) error { chunks.enter(); return nil }).Writes(chunk)
			g.Add(func(context.Context) error { chunks.leave(); return nil }).Reads(chunk)
		}
		if mustRun(t, pool, g); int(chunks.most.Load()) > 6*pool.Workers() {
			t.Errorf("%d chunks were alive at once", chunks.most.Load())
		}
	})
}

func TestALoopOfExpansionsTakesConstantMemory(t *testing.T) {
	const rounds = 100_000
	round, before := 0, liveBytes()
	var next func(context.Context, *dag.Graph) error
	next = func(_ context.Context, sub *dag.Graph) error {
		if round++; round < rounds {
			sub.Expand(next).After(sub.Add(nothing))
		} else if grown := liveBytes() - before; grown > 10*rounds {
			return fmt.Errorf("%d rounds keep %d bytes", rounds, grown)
		}
		return nil
	}
	g := dag.New()
	g.Expand(next)
	mustRun(t, newPool(t, 2), g)
}

func TestAFailingRangeCancelsTheOthers(t *testing.T) {
	for failing := range 2 {
		pool, meet := newPool(t, 2), rendezvous(2)
		err := background(t, func() error {
			return pool.Run(t.Context(), single(func(ctx context.Context) error {
				return sched.For(ctx, 2, 1, func(ctx context.Context, i, _ int) error {
					if _ = meet(ctx); i == failing {
						return errBroken
					}
					<-ctx.Done()
					return fmt.Errorf("waiting: %w", ctx.Err())
				})
			}))
		})()
		if !errors.Is(err, errBroken) {
			t.Errorf("range %d failed, and For gave %v", failing, err)
		}
	}
}

func TestTheGoroutinesOfATaskKeepToThePoolsSize(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		for name, call := range calls {
			bodies := newGauge(1)
			mustRun(t, pool, single(func(ctx context.Context) error {
				errs := make([]error, 16)
				var goroutines sync.WaitGroup
				for i := range errs {
					goroutines.Go(func() {
						errs[i] = call(ctx, func(context.Context) error {
							bodies.enter()
							defer bodies.leave()
							for range 20 {
								runtime.Gosched()
							}
							return nil
						})
					})
				}
				goroutines.Wait()
				return errors.Join(errs...)
			}))
			if most := int(bodies.most.Load()); most > pool.Workers() {
				t.Errorf("%s: %d bodies ran at once", name, most)
			}
		}
	})
}
