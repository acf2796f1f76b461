package sim_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
)

func moving(bytes int64, t trace.Task) trace.Task {
	t.Bytes = bytes
	return t
}

func TestTasksShareTheBandwidth(t *testing.T) {
	const perMillisecond = 1000
	for name, c := range map[string]struct {
		graph *trace.Trace
		ends  []time.Duration
	}{
		"within it":              {graph(moving(500, task(ms)), moving(500, task(ms))), []time.Duration{ms, ms}},
		"twice as much":          {graph(moving(1000, task(ms)), moving(1000, task(ms))), []time.Duration{2 * ms, 2 * ms}},
		"only while both run":    {graph(moving(1000, task(ms)), moving(3000, task(3*ms))), []time.Duration{2 * ms, 4 * ms}},
		"one that moves nothing": {graph(moving(4000, task(ms)), task(ms)), []time.Duration{4 * ms, ms}},
		"one that starts later":  {graph(moving(2000, task(2*ms)), task(ms), moving(1000, task(ms, 1))), []time.Duration{3 * ms, ms, 3 * ms}},
		"one that took no time":  {graph(moving(1000, task(0))), []time.Duration{ms}},
	} {
		for i, replayed := range run(t, c.graph, 2, sim.Costs{Bandwidth: 1000 * perMillisecond}).Tasks {
			if replayed.End != c.ends[i] {
				t.Errorf("%s: task %d ends at %v, want %v", name, i, replayed.End, c.ends[i])
			}
		}
	}
}

// At any moment the memory is saturated, or else Graham's argument applies.
func TestReplaysKeepToTheBandwidth(t *testing.T) {
	for seed := range uint64(20) {
		random, g := rand.New(rand.NewPCG(seed, 1)), wavefront(8)
		for i := range g.Tasks {
			g.Tasks[i].End, g.Tasks[i].Bytes = time.Duration(1+random.IntN(1000))*time.Microsecond, random.Int64N(3)*random.Int64N(1e6)
		}
		a, err := g.Analyze()
		if err != nil {
			t.Fatal(err)
		}
		const workers, rounding = 4, time.Microsecond
		for _, bandwidth := range []float64{1e7, 2e9, 1e12} {
			replay, memory := run(t, g, workers, sim.Costs{Bandwidth: bandwidth}), time.Duration(float64(a.Bytes)/bandwidth*1e9)
			if got := replay.Elapsed(); got+rounding < max(memory, a.Span, a.Work/workers) || got > memory+a.Span+a.Work/workers || replay.Validate() != nil {
				t.Errorf("seed %d: %v, for work %v, span %v and %v of memory", seed, got, a.Work, a.Span, memory)
			}
		}
	}
}

func TestDataFromAnotherWorkerIsCharged(t *testing.T) {
	const mib = 1 << 20
	child := func(parent int, t trace.Task) trace.Task { t.Parent = parent; return t }
	two := []trace.Task{moving(2*mib, task(ms)), moving(2*mib, task(ms))}
	for name, c := range map[string]struct {
		graph   *trace.Trace
		workers int
		cache   int64
		extra   time.Duration // for the last task
	}{
		"one worker":              {graph(two[0], two[1], moving(4*mib, task(ms, 0, 1))), 1, 8 * mib, 0},
		"a chain":                 {graph(two[0], moving(2*mib, task(ms, 0))), 2, 8 * mib, 0},
		"half is elsewhere":       {graph(two[0], two[1], moving(4*mib, task(ms, 0, 1))), 2, 8 * mib, 2 * ms},
		"no more than they moved": {graph(two[0], two[1], moving(9*mib, task(ms, 0, 1))), 2, 8 * mib, 2 * ms},
		"half left the cache":     {graph(two[0], two[1], moving(4*mib, task(ms, 0, 1))), 2, 2 * mib, ms},
		"through subgraphs":       {graph(task(ms), child(0, two[0]), child(0, two[1]), task(ms, 0), child(3, moving(2*mib, task(ms)))), 2, 8 * mib, ms},
	} {
		tasks := run(t, c.graph, c.workers, sim.Costs{Transfer: ms, Cache: c.cache}).Tasks
		if got := tasks[len(tasks)-1].Duration() - ms; got != c.extra {
			t.Errorf("%s: %v is charged, want %v", name, got, c.extra)
		}
	}
}

func TestRunRefusesAMemoryThatCannotBe(t *testing.T) {
	for _, costs := range []sim.Costs{{Bandwidth: -1}, {Bandwidth: math.NaN()}, {Bandwidth: 1}, {Cache: -1}, {Transfer: -1}, {Transfer: time.Second}} {
		if _, err := sim.Run(graph(moving(1<<50, task(ms))), 2, costs); err == nil {
			t.Errorf("%+v is accepted", costs)
		}
	}
}
