package sched_test

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func stackDepth() int { return runtime.Callers(0, make([]uintptr, 4096)) }

// Each waiter's own job is the least urgent, so it always finds another waiter
// first. Running those on its own stack would nest them all.
func TestWaitingDoesNotDeepenTheStack(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		depths := make([]int, 300)
		g := dag.New()
		for i := range depths {
			g.Add(func(ctx context.Context) error {
				depths[i] = stackDepth()
				inner := dag.New()
				inner.Add(nothing).Priority(0)
				return sched.Run(ctx, inner)
			}).Priority(1)
		}
		mustRun(t, pool, g)
		for i, depth := range depths {
			if depth != depths[0] {
				t.Fatalf("task %d ran %d calls deep, and the first %d", i, depth, depths[0])
			}
		}
	})
}

// The second task blocks until the first has gone on from its wait, which it
// could not if the second ran on top of it.
func TestATaskMayDependOnOneThatIsWaiting(t *testing.T) {
	pool := newPool(t, 2)
	waiterDone, dependentStarted := make(chan struct{}), make(chan struct{})
	meet := rendezvous(2)
	dependent := make(chan error)
	mustRun(t, pool, single(func(ctx context.Context) error {
		defer close(waiterDone)
		return sched.Join(ctx, meet, func(ctx context.Context) error {
			_ = meet(ctx)
			go func() {
				dependent <- pool.Run(context.Background(), single(func(context.Context) error {
					close(dependentStarted) // on the waiter's worker: the other is right here
					<-waiterDone
					return nil
				}))
			}()
			<-dependentStarted
			return nil
		})
	}))
	if err := <-dependent; err != nil {
		t.Fatal(err)
	}
}

func TestRunInsideATask(t *testing.T) {
	other := newPool(t, 1)
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		for name, run := range map[string]func(context.Context, *dag.Graph) error{
			"with its context":     sched.Run,
			"on the named pool":    pool.Run,
			"with another context": func(_ context.Context, g *dag.Graph) error { return sched.Run(context.Background(), g) },
			"with a derived context": func(ctx context.Context, g *dag.Graph) error {
				ctx, cancel := context.WithCancel(ctx)
				defer cancel()
				return sched.Run(ctx, g)
			},
			"by way of another pool": func(ctx context.Context, g *dag.Graph) error {
				return other.Run(ctx, single(func(ctx context.Context) error { return pool.Run(ctx, g) }))
			},
			"from a goroutine that it waits for": func(ctx context.Context, g *dag.Graph) error {
				result := make(chan error)
				go func() { result <- pool.Run(ctx, g) }()
				return <-result
			},
		} {
			var leaves atomic.Int32
			var tree func(depth int) *dag.Graph
			tree = func(depth int) *dag.Graph {
				g := dag.New()
				for range 3 {
					g.Add(func(ctx context.Context) error {
						switch {
						case sched.Current(ctx) != pool:
							return errors.New("the task is on another pool")
						case depth == 0:
							leaves.Add(1)
							return nil
						}
						return run(ctx, tree(depth-1))
					})
				}
				return g
			}
			if err := pool.Run(t.Context(), tree(3)); err != nil || leaves.Load() != 81 {
				t.Errorf("%s: %d of 81 leaves ran, with error %v", name, leaves.Load(), err)
			}
		}
	})
}

func TestNoMoreTasksRunThanThereAreWorkers(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		var running atomic.Int32
		g := dag.New()
		for i := range 50 {
			g.Add(func(ctx context.Context) error {
				return sched.For(ctx, 20, 1, func(context.Context, int, int) error {
					defer running.Add(-1)
					if int(running.Add(1)) > pool.Workers() {
						return errors.New("too many tasks at once")
					}
					runtime.Gosched()
					return nil
				})
			}).Priority(i % 3)
		}
		mustRun(t, pool, g)
	})
}

func TestScratchIsSafeAcrossWaits(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		scratch := sched.NewScratch[int](nil)
		mustRun(t, pool, single(func(ctx context.Context) error {
			return sched.For(ctx, 200, 1, func(ctx context.Context, i, _ int) error {
				held := scratch.Get(ctx)
				defer scratch.Put(ctx, held)
				*held = i
				err := sched.For(ctx, 8, 1, func(ctx context.Context, _, _ int) error {
					inner := scratch.Get(ctx)
					*inner = -1
					scratch.Put(ctx, inner)
					return nil
				})
				if *held != i {
					return errors.New("a held value was given out again")
				}
				return err
			})
		}))
	})
}

func TestScratchMakesOneValueAWorker(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		var made atomic.Int32
		scratch := sched.NewScratch(func() *int32 { return new(made.Add(1)) })
		g := dag.New()
		for range 1000 {
			g.Add(func(ctx context.Context) error {
				scratch.Put(ctx, scratch.Get(ctx))
				return nil
			})
		}
		mustRun(t, pool, g)
		runtime.GC()
		mustRun(t, pool, g)
		if int(made.Load()) > pool.Workers() {
			t.Errorf("%d values were made", made.Load())
		}
	})
}

func TestScratchStaysBoundedWhenValuesChangeWorker(t *testing.T) {
	pool, meet := newPool(t, 2), rendezvous(2)
	var contexts [2]context.Context
	g := dag.New()
	for i := range contexts {
		g.Add(func(ctx context.Context) error { contexts[i] = ctx; return meet(ctx) })
	}
	mustRun(t, pool, g)
	made := 0
	scratch := sched.NewScratch(func() *int { made++; return new(int) })
	for range 100 {
		scratch.Put(contexts[1], scratch.Get(contexts[0]))
	}
	if made != 2 {
		t.Errorf("%d values were made, want one for each worker", made)
	}
}
