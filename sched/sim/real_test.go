package sim_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// fill adds random tasks, edges, priorities and subgraphs.
func fill(g *dag.Graph, seed uint64, depth int) {
	random := rand.New(rand.NewPCG(seed, 0))
	var tasks []*dag.Task
	for range 8 {
		var t *dag.Task
		if inner := random.Uint64(); depth > 0 && inner%4 == 0 {
			t = g.Expand(func(_ context.Context, sub *dag.Graph) error { fill(sub, inner, depth-1); return nil })
		} else {
			t = g.Add(func(context.Context) error { return tick() })
		}
		if random.IntN(2) == 0 {
			t.Priority(random.IntN(4))
		}
		for _, earlier := range tasks {
			if random.IntN(4) == 0 {
				t.After(earlier)
			}
		}
		tasks = append(tasks, t)
	}
}

// tick lasts until the clock has moved, so that tasks can be ordered by time.
func tick() error {
	start := time.Now()
	for time.Since(start) == 0 {
		runtime.Gosched()
	}
	return nil
}

func recordRandom(t *testing.T, seed uint64) *trace.Trace {
	t.Helper()
	pool, err := sched.NewPool(sched.WithWorkers(1))
	if err != nil {
		t.Fatal(err)
	}
	defer pool.Close()
	g := dag.New()
	fill(g, seed, 3)
	recorded, err := trace.Record(t.Context(), func(ctx context.Context) error { return pool.Run(ctx, g) })
	if err != nil {
		t.Fatal(err)
	}
	return recorded
}

// One worker leaves nothing to chance, so the scheduler is an oracle for the
// simulator's order.
func TestOneWorkerKeepsTheRealOrder(t *testing.T) {
	for seed := range uint64(50) {
		recorded := recordRandom(t, seed)
		replay := run(t, recorded, 1, sim.Costs{Dispatch: 1})
		for i, a := range recorded.Tasks {
			for j, b := range recorded.Tasks {
				if a.Start < b.Start && replay.Tasks[i].Start > replay.Tasks[j].Start {
					t.Fatalf("seed %d: task %d ran before task %d, but not in the replay", seed, i, j)
				}
			}
		}
	}
}

// Graham's bounds hold for any scheduler that leaves no worker idle beside a
// ready task.
func TestReplaysKeepToTheWorkSpanBounds(t *testing.T) {
	for seed := range uint64(20) {
		recorded := recordRandom(t, seed)
		for i := range recorded.Tasks {
			recorded.Tasks[i].Worker = 0
		}
		a, err := recorded.Analyze()
		if err != nil {
			t.Fatal(err)
		}
		for _, workers := range []int{1, 2, 3, 7} {
			share := a.Work / time.Duration(workers)
			if got := run(t, recorded, workers, sim.Costs{}).Elapsed(); got < max(share, a.Span) || got > share+a.Span {
				t.Errorf("seed %d: %v on %d workers, for work %v and span %v", seed, got, workers, a.Work, a.Span)
			}
		}
		if got := run(t, recorded, len(recorded.Tasks), sim.Costs{}).Elapsed(); got != a.Span {
			t.Errorf("seed %d: %v with a worker for each task, want the span %v", seed, got, a.Span)
		}
	}
}

func TestMeasure(t *testing.T) {
	costs, err := sim.Measure(t.Context())
	if errors.Is(err, sim.ErrOneCPU) {
		t.Skip(err)
	}
	if _, refused := sim.Run(chain(1), 1, costs); err != nil || refused != nil {
		t.Errorf("%+v, %v, %v", costs, err, refused)
	}
	t.Logf("%+v", costs)

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sim.Measure(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if _, err := sim.Measure(t.Context()); !errors.Is(err, sim.ErrOneCPU) {
		t.Errorf("on one processor: %v", err)
	}
}
