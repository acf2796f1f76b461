package sched_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

var (
	randomGraphs = flag.Int("graphs", 0, "how many random graphs to run (default: a quick share)")
	firstSeed    = flag.Uint64("seed", 0, "the seed of the first random graph")
)

// trial is one random graph, with what its tasks saw.
type trial struct {
	cancel   context.CancelFunc
	faulted  atomic.Bool // some task has failed or cancelled
	returned atomic.Bool
	broken   atomic.Pointer[string]
}

func (tr *trial) complain(problem string) { tr.broken.CompareAndSwap(nil, &problem) }

func (tr *trial) build(g *dag.Graph, steps []*step) *dag.Graph {
	if len(steps)%4 == 0 {
		g.PrioritizeCriticalPath()
	}
	tasks := make([]*dag.Task, len(steps))
	for i, s := range steps {
		if s.behaviour == expands {
			tasks[i] = g.Expand(func(ctx context.Context, sub *dag.Graph) error { return tr.perform(ctx, s, sub) })
		} else {
			tasks[i] = g.Add(func(ctx context.Context) error { return tr.perform(ctx, s, nil) })
		}
		if s.priority >= 0 {
			tasks[i].Priority(s.priority)
		}
		for _, k := range s.after {
			tasks[i].After(tasks[k])
		}
		for _, datum := range s.reads {
			tasks[i].Reads(datum)
		}
		for _, datum := range s.writes {
			tasks[i].Writes(datum)
		}
	}
	return g
}

func (tr *trial) perform(ctx context.Context, s *step, sub *dag.Graph) (err error) {
	if s.starts++; s.starts > 1 {
		tr.complain("a task ran twice")
	}
	if slices.ContainsFunc(s.predecessors, func(p *step) bool { return !p.complete() }) {
		tr.complain("a task ran before its predecessor was complete")
	}
	defer func() {
		if tr.returned.Load() {
			tr.complain("a task was running after Run had returned")
		}
	}()
	if s.behaviour >= fails {
		tr.faulted.Store(true)
	}
	nested := func(ctx context.Context) error { return sched.Run(ctx, tr.build(dag.New(), s.children)) }
	switch s.behaviour {
	case yields:
		runtime.Gosched()
	case expands:
		tr.build(sub, s.children)
	case runsNested:
		err = nested(ctx)
	case joins:
		err = sched.Join(ctx, func(ctx context.Context) error { _, err := fib(ctx, 4); runtime.Gosched(); return err }, nested)
	case loops:
		err = sched.For(ctx, 5, 1, func(ctx context.Context, lo, _ int) error {
			if lo == len(s.children)%5 {
				return nested(ctx)
			}
			return nil
		})
	case fails:
		err = errBroken
	case panics:
		panic(errBroken)
	case exits:
		runtime.Goexit()
	case cancels:
		tr.cancel()
	}
	if err == nil {
		s.ends++
	}
	return err
}

func runTrial(pool *sched.Pool, seed uint64) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	tr := &trial{cancel: cancel}
	random := rand.New(rand.NewPCG(seed, 0))
	size := 10
	if random.IntN(32) == 0 {
		size = 32
	}
	root := &step{ends: 1, children: randomSteps(random, size, random.IntN(2) == 0)}
	if random.IntN(8) == 0 {
		ctx = record.With(ctx, record.New())
	}
	err := pool.Run(ctx, tr.build(dag.New(), root.children))
	tr.returned.Store(true)
	complete := root.complete()
	switch report := new(sched.PanicError); {
	case tr.broken.Load() != nil:
		return errors.New(*tr.broken.Load())
	case err == nil && !complete:
		return errors.New("the run succeeded without all its tasks")
	case err == nil:
		return nil
	case !tr.faulted.Load(), !errors.Is(err, errBroken) && !errors.Is(err, context.Canceled) && (!errors.As(err, &report) || report.Value != nil):
		return fmt.Errorf("no task caused this: %w", err)
	}
	return nil
}

func TestRandomGraphs(t *testing.T) {
	const maxWorkers, submitters = 64, 2
	graphs := *randomGraphs
	if graphs == 0 {
		if graphs = 6400; testing.Short() {
			graphs = 640
		}
	}
	for workers := 1; workers <= maxWorkers && !t.Failed(); workers++ {
		options := []sched.Option{sched.WithProfileLabels()}
		if workers%20 == 3 {
			options = []sched.Option{sched.WithPinning(sched.PinOn)}
		}
		pool := newPool(t, workers, options...)
		var running sync.WaitGroup
		for submitter := range submitters {
			running.Go(func() {
				for i := workers - 1 + submitter*maxWorkers; i < graphs; i += submitters * maxWorkers {
					seed := *firstSeed + uint64(i)
					if err := runTrial(pool, seed); err != nil {
						t.Errorf("seed %d on %d workers: %v", seed, workers, err)
						return
					}
				}
			})
		}
		running.Wait()
		requireAllWorkers(t, pool)
		pool.Close()
	}
}
