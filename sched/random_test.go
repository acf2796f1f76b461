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
	"time"

	"go.uber.org/goleak"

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

// build adds steps that begin at a position among their siblings.
func (tr *trial) build(g *dag.Graph, steps []*step, first int) *dag.Graph {
	if len(steps)%4 == 0 {
		g.PrioritizeCriticalPath()
	}
	tasks := make([]*dag.Task, len(steps))
	for i, s := range steps {
		switch s.behaviour {
		case expands:
			tasks[i] = g.Expand(func(ctx context.Context, sub *dag.Graph) error { return tr.perform(ctx, s, sub) })
		case completesOutside:
			tasks[i] = g.Async(func(ctx context.Context, done func(error)) {
				err := tr.perform(ctx, s, nil)
				s.outstanding.Store(true)
				go func() { s.outstanding.Store(false); done(err) }()
			})
		default:
			tasks[i] = g.Add(func(ctx context.Context) error { return tr.perform(ctx, s, nil) })
		}
		if s.priority >= 0 {
			tasks[i].Priority(s.priority)
		}
		for _, k := range s.after {
			tasks[i].After(tasks[k-first])
		}
		for _, datum := range s.reads {
			tasks[i].Reads(datum)
		}
		for _, datum := range s.writes {
			tasks[i].Writes(datum)
		}
		for _, datum := range s.updates {
			tasks[i].Updates(datum)
		}
		for _, l := range s.limits {
			tasks[i].Limit(l.limit)
		}
	}
	return g
}

func (tr *trial) stream(ctx context.Context, steps []*step) error {
	return sched.Stream(ctx, 1+len(steps)%5, func(ctx context.Context, submit func(context.Context, *dag.Graph) error) (err error) {
		for first, end := 0, 1; end <= len(steps) && err == nil; end++ {
			if end == len(steps) || steps[end].opensBatch {
				err, first = submit(ctx, tr.build(dag.New(), steps[first:end], first)), end
			}
		}
		return err
	})
}

// checkStart checks all that must hold when a task starts.
func (tr *trial) checkStart(s *step) {
	if s.starts++; s.starts > 1 {
		tr.complain("a task ran twice")
	}
	if slices.ContainsFunc(s.predecessors, func(p *step) bool { return !p.complete() }) {
		tr.complain("a task ran before its predecessor was complete")
	}
	for datum := range data {
		if s.commutes(datum) {
			if last := s.lastUpdaters[datum]; last != nil && !last.complete() {
				tr.complain("two updates of one datum overlapped")
			}
			s.lastUpdaters[datum] = s
		}
	}
}

func (tr *trial) perform(ctx context.Context, s *step, sub *dag.Graph) (err error) {
	tr.checkStart(s)
	for _, l := range s.limits {
		defer l.leave()
		if l.enter() > l.size {
			tr.complain("more tasks ran than their limit allows")
		}
	}
	defer func() {
		if tr.returned.Load() {
			tr.complain("a task was running after Run had returned")
		}
	}()
	if s.behaviour >= fails {
		tr.faulted.Store(true)
	}
	nested := func(ctx context.Context) error { return sched.Run(ctx, tr.build(dag.New(), s.children, 0)) }
	switch s.behaviour {
	case yields:
		runtime.Gosched()
	case expands:
		tr.build(sub, s.children, 0)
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
	case reduces:
		err = reduceAround(ctx, nested)
	case streams:
		err = tr.stream(ctx, s.children)
	case blocks:
		err = sched.Block(ctx, func(context.Context) error { runtime.Gosched(); return nil })
	case runsWhileBlocked:
		err = sched.Block(ctx, nested)
	case changesPool:
		err = sched.Join(sched.WithPool(ctx, nil), nothing, nested)
	case spawns:
		result := make(chan error)
		go func() { result <- nested(ctx) }()
		err = <-result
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

// reduceAround spells a word, and calls inner in the middle of it.
func reduceAround(ctx context.Context, inner func(context.Context) error) error {
	const word = "order"
	got, err := sched.Reduce(ctx, len(word), 1, func(ctx context.Context, lo, hi int) (_ string, err error) {
		if lo == 2 {
			err = inner(ctx)
		}
		return word[lo:hi], err
	}, func(a, b string) string { return a + b })
	if err == nil && got != word {
		return fmt.Errorf("the reduction spelled %q", got)
	}
	return err
}

// newLimits returns some for each depth of a random graph.
func newLimits() (limits [][]*gauge) {
	for range 6 {
		limits = append(limits, []*gauge{newGauge(1), newGauge(2), newGauge(3)})
	}
	return limits
}

func runTrial(pool *sched.Pool, seed uint64, limits [][]*gauge) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	tr := &trial{cancel: cancel}
	random := rand.New(rand.NewPCG(seed, 0))
	size := 10
	if random.IntN(32) == 0 {
		size = 32
	}
	root := &step{ends: 1, children: randomSteps(random, size, random.IntN(2) == 0, false, limits)}
	if random.IntN(8) == 0 {
		ctx = record.With(ctx, record.New())
	}
	g := tr.build(dag.New(), root.children, 0)
	if random.IntN(6) == 0 {
		ctx, cancel = context.WithTimeout(ctx, time.Microsecond<<random.IntN(12))
		defer cancel()
	}
	err := pool.Run(ctx, g)
	tr.returned.Store(true)
	complete := root.complete()
	switch report := new(sched.PanicError); {
	case tr.broken.Load() != nil:
		return errors.New(*tr.broken.Load())
	case err == nil && !complete:
		return errors.New("the run succeeded without all its tasks")
	case err == nil, errors.Is(err, context.DeadlineExceeded) && errors.Is(ctx.Err(), context.DeadlineExceeded):
		return nil
	case !tr.faulted.Load(), !errors.Is(err, errBroken) && !errors.Is(err, context.Canceled) && (!errors.As(err, &report) || report.Value != nil):
		return fmt.Errorf("no task caused this: %w", err)
	}
	return nil
}

func TestRandomGraphs(t *testing.T) {
	// Small pools come often: their workers meet more, on a machine of few CPUs.
	sizes := []int{1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 8, 9 + int(*firstSeed%53), 64, 1, 2, 3}
	graphs := *randomGraphs
	if graphs == 0 {
		if graphs = 6400; testing.Short() {
			graphs = 640
		}
	}
	others := goleak.IgnoreCurrent()
	for k, workers := range sizes {
		options := []sched.Option{sched.WithProfileLabels()}
		if k%9 == 8 {
			options = []sched.Option{sched.WithPinning(sched.PinOn)}
		}
		pool, submitters, limits := newPool(t, workers, options...), 1+k%5, newLimits()
		var running sync.WaitGroup
		for submitter := range submitters {
			running.Go(func() {
				for i := k + submitter*len(sizes); i < graphs && !t.Failed(); i += submitters * len(sizes) {
					seed := *firstSeed + uint64(i)
					if err := runTrial(pool, seed, limits); err != nil {
						t.Errorf("seed %d on %d workers: %v", seed, workers, err)
					}
				}
			})
		}
		running.Wait()
		requireAllWorkers(t, pool)
		if stats := pool.Stats(); stats.Runs != 0 || stats.QueuedRuns != 0 || stats.Waiting != 0 || stats.Blocked != 0 {
			t.Errorf("on %d workers runs are left: %+v", workers, stats)
		}
		pool.Close()
	}
	goleak.VerifyNone(t, others)
}
