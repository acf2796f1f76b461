package trace_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/trace"
)

func nothing(context.Context) error { return nil }

func newPool(t *testing.T, workers int) *sched.Pool {
	t.Helper()
	pool, err := sched.NewPool(sched.WithWorkers(workers), sched.WithPinning(sched.PinOff))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return pool
}

// recordChecked records program, and checks what holds of any real run: no task
// starts before all that it waits for has ended, and no worker runs two at once.
func recordChecked(t *testing.T, program func(context.Context) error) *trace.Trace {
	t.Helper()
	recorded, err := trace.Record(t.Context(), program)
	if err = errors.Join(err, recorded.Validate()); err != nil {
		t.Fatal(err)
	}
	tasks := recorded.Tasks
	done := make([]time.Duration, len(tasks))
	for i, task := range tasks {
		for ; i != trace.NoParent; i = tasks[i].Parent {
			done[i] = max(done[i], task.End)
		}
	}
	for i, task := range tasks {
		if task.Parent != trace.NoParent && task.Start < tasks[task.Parent].End {
			t.Fatalf("task %d starts before its parent ends: %+v, %+v", i, task, tasks[task.Parent])
		}
		for _, p := range task.After {
			if task.Start < done[p] {
				t.Fatalf("task %d starts before task %d is done: %+v, %+v", i, p, task, tasks[p])
			}
		}
	}
	free := make(map[int]time.Duration)
	for _, task := range slices.SortedFunc(slices.Values(tasks), func(a, b trace.Task) int { return int(a.Start - b.Start) }) {
		if task.Duration() > 0 && task.Start < free[task.Worker] {
			t.Fatalf("worker %d is still busy at the start of %+v", task.Worker, task)
		}
		free[task.Worker] = max(free[task.Worker], task.End)
	}
	return recorded
}

// outline gives each task as "name<parent[after]".
func outline(recorded *trace.Trace) string {
	var text string
	for _, task := range recorded.Tasks {
		text += fmt.Sprintf("%s%s<%d%v ", task.Name, task.Kind, task.Parent, task.After)
	}
	return text
}

func TestRecordsSubgraphsNestedRunsAndTheCaller(t *testing.T) {
	pool := newPool(t, 3)
	g, inner := dag.New(), dag.New()
	inner.Add(nothing).Name("inner")
	g.Expand(func(_ context.Context, sub *dag.Graph) error {
		sub.Add(nothing).Name("tile")
		return nil
	}).Name("expands").Priority(7).Writes("x")
	g.Add(func(ctx context.Context) error { return sched.Run(ctx, inner) }).Name("waits").Reads("x")
	recorded := recordChecked(t, func(ctx context.Context) error { return errors.Join(pool.Run(ctx, g), pool.Run(ctx, inner)) })

	const want = "caller<-1[] caller<-1[0] caller<-1[1] expands<0[] waits<0[3] waits<0[4] tile<3[] inner<4[] inner<1[] "
	if got := outline(recorded); got != want {
		t.Fatalf("got  %s\nwant %s", got, want)
	}
	if tile := recorded.Tasks[6]; recorded.Workers != 3 || tile.Priority != 7 {
		t.Errorf("%d workers, and %+v", recorded.Workers, tile)
	}
}

func TestStolenCallBranchesAndJoins(t *testing.T) {
	pool, g, started := newPool(t, 2), dag.New(), make(chan struct{})
	g.Add(func(ctx context.Context) error {
		return sched.Join(ctx,
			func(context.Context) error { <-started; return nil },
			func(context.Context) error { close(started); return nil })
	}).Name("t")
	recorded := recordChecked(t, func(ctx context.Context) error { return pool.Run(ctx, g) })
	const want = "caller<-1[] caller<-1[0] t<0[] t<0[2] t<0[3 5] t<0[2] "
	if got := outline(recorded); got != want || !recorded.Tasks[5].Stolen {
		t.Errorf("got  %s\nwant %s, the last stolen", got, want)
	}
}

// tangle is a random mix of every way to make work.
func tangle(ctx context.Context, seed uint64, depth int) error {
	random := rand.New(rand.NewPCG(seed, 0))
	part := func() func(context.Context) error {
		seed := random.Uint64()
		return func(ctx context.Context) error { return tangle(ctx, seed, depth-1) }
	}
	switch runtime.Gosched(); {
	case depth == 0:
		return nil
	case random.IntN(3) == 0:
		g := dag.New()
		first, inner := g.Add(part()).Priority(random.IntN(3)), part()
		g.Expand(func(_ context.Context, sub *dag.Graph) error { sub.Add(inner); return nil }).After(first)
		g.Add(part())
		return sched.Run(ctx, g)
	}
	return errors.Join(sched.Join(ctx, part(), part()), part()(ctx))
}

func TestRandomProgramsGiveConsistentTraces(t *testing.T) {
	for seed := range uint64(40) {
		pool := newPool(t, 1+int(seed%4))
		recordChecked(t, func(ctx context.Context) error {
			errs := make([]error, 1+seed%3)
			var callers sync.WaitGroup
			for k := range errs {
				g := dag.New()
				g.Add(func(ctx context.Context) error { return tangle(ctx, seed+uint64(k), 4) })
				callers.Go(func() { errs[k] = pool.Run(ctx, g) })
			}
			callers.Wait()
			return errors.Join(errs...)
		})
	}
}

func TestFailedRunKeepsTheTasksThatStarted(t *testing.T) {
	failure, g := errors.New("no"), dag.New()
	g.Add(nothing).Name("never").After(g.Add(func(context.Context) error { return failure }).Name("fails"))
	recorded, err := trace.Record(t.Context(), func(ctx context.Context) error { return sched.Run(ctx, g) })
	if got := outline(recorded); !errors.Is(err, failure) || got != "caller<-1[] caller<-1[0] fails<0[] " {
		t.Errorf("got %s, %v", got, err)
	}
}
