package sim_test

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
)

const ms = time.Millisecond

func task(d time.Duration, after ...int) trace.Task {
	return trace.Task{Parent: trace.NoParent, After: after, End: d}
}

func graph(tasks ...trace.Task) *trace.Trace { return &trace.Trace{Workers: 1, Tasks: tasks} }

func chain(n int) *trace.Trace {
	g := graph(task(ms))
	for i := 1; i < n; i++ {
		g.Tasks = append(g.Tasks, task(ms, i-1))
	}
	return g
}

// fan is one task, then n side by side, then one.
func fan(n int) *trace.Trace {
	g, sink := graph(task(ms)), task(ms)
	for i := 1; i <= n; i++ {
		g.Tasks, sink.After = append(g.Tasks, task(ms, 0)), append(sink.After, i)
	}
	g.Tasks = append(g.Tasks, sink)
	return g
}

// wavefront is a grid whose cells wait for those above and to the left. Earlier
// diagonals are more urgent, which is an optimal order.
func wavefront(side int) *trace.Trace {
	g := graph()
	for i := range side * side {
		cell := task(ms)
		if cell.Priority = 2*side - i/side - i%side; i >= side {
			cell.After = append(cell.After, i-side)
		}
		if i%side > 0 {
			cell.After = append(cell.After, i-1)
		}
		g.Tasks = append(g.Tasks, cell)
	}
	return g
}

func run(t *testing.T, g *trace.Trace, workers int, costs sim.Costs) *trace.Trace {
	t.Helper()
	replay, err := sim.Run(g, workers, costs)
	if err != nil {
		t.Fatal(err)
	}
	return replay
}

func TestKnownGraphsAreExact(t *testing.T) {
	for name, c := range map[string]struct {
		graph      *trace.Trace
		work, span time.Duration
		times      map[int]time.Duration // by workers
	}{
		"chain": {chain(10), 10 * ms, 10 * ms, map[int]time.Duration{1: 10 * ms, 2: 10 * ms, 64: 10 * ms}},
		"fan":   {fan(12), 14 * ms, 3 * ms, map[int]time.Duration{1: 14 * ms, 2: 8 * ms, 5: 5 * ms, 12: 3 * ms, 64: 3 * ms}},
		// On p workers the two corners take p-1 steps each, and the rest fills all p: 64/p + p-1.
		"wavefront": {wavefront(8), 64 * ms, 15 * ms, map[int]time.Duration{1: 64 * ms, 2: 33 * ms, 4: 19 * ms, 8: 15 * ms, 64: 15 * ms}},
	} {
		if a, err := c.graph.Analyze(); err != nil || a.Work != c.work || a.Span != c.span {
			t.Errorf("%s: %+v, %v; want work %v and span %v", name, a, err, c.work, c.span)
		}
		for workers, want := range c.times {
			if got := run(t, c.graph, workers, sim.Costs{}).Elapsed(); got != want {
				t.Errorf("%s on %d workers takes %v, want %v", name, workers, got, want)
			}
		}
	}
}

func TestCostsAreCharged(t *testing.T) {
	const dispatch, steal, wake = 1, 100, 10_000
	outside := trace.Task{Parent: trace.NoParent, Worker: trace.Caller, End: ms}
	twoFans := graph(task(ms), task(ms, 0), task(ms, 0), task(0, 1, 2), task(ms, 3), task(ms, 3))
	for name, c := range map[string]struct {
		graph *trace.Trace
		want  time.Duration
	}{
		"a chain wakes one worker":      {chain(5), wake + 5*(dispatch+ms)},
		"a fan wakes a thief":           {fan(2), 2*wake + steal + 3*(dispatch+ms)},
		"a thief that is still looking": {twoFans, 2*wake + 2*steal + 4*dispatch + 3*ms},
		"the caller takes no worker":    {graph(outside, outside, outside), ms},
	} {
		if got := run(t, c.graph, 2, sim.Costs{Dispatch: dispatch, Steal: steal, Wake: wake}).Elapsed(); got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestSleepersWakeInATree(t *testing.T) {
	const wake = 10 * time.Microsecond
	if got, want := run(t, fan(8), 8, sim.Costs{Wake: wake}).Elapsed(), 3*ms+4*wake; got != want {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestALargePoolStaysAwakeLonger(t *testing.T) {
	const wake, pause = 10 * time.Microsecond, ms / 2
	twoFans := graph(task(ms), task(ms, 0), task(ms, 0), task(pause, 1, 2), task(ms, 3), task(ms, 3))
	for workers, wakes := range map[int]time.Duration{2: 3, 64: 1} {
		if got, want := run(t, twoFans, workers, sim.Costs{Wake: wake}).Elapsed(), 3*ms+pause+wakes*wake; got != want {
			t.Errorf("%d workers: %v, want %v", workers, got, want)
		}
	}
}

func TestThiefTakesTheMostUrgentThenTheLastSubmitted(t *testing.T) {
	g := graph(task(9*ms), task(ms), task(ms), task(ms))
	g.Tasks[0].Priority, g.Tasks[1].Priority = 2, 1
	var starts []time.Duration
	for _, replayed := range run(t, g, 2, sim.Costs{}).Tasks {
		starts = append(starts, replayed.Start)
	}
	if want := []time.Duration{0, 0, 2 * ms, ms}; !slices.Equal(starts, want) {
		t.Errorf("the tasks start at %v, want %v", starts, want)
	}
}

func TestRunLeavesItsInputAndRepeats(t *testing.T) {
	g := wavefront(6)
	first, second := run(t, g, 3, sim.Costs{Steal: 7}), run(t, g, 3, sim.Costs{Steal: 7})
	if !first.Simulated || !reflect.DeepEqual(first, second) || !reflect.DeepEqual(g, wavefront(6)) {
		t.Error("two replays differ, are not marked, or changed the trace")
	}
}

func TestRunRefuses(t *testing.T) {
	for name, c := range map[string]struct {
		graph   *trace.Trace
		workers int
		costs   sim.Costs
	}{
		"no workers":    {chain(2), 0, sim.Costs{}},
		"negative cost": {chain(2), 1, sim.Costs{Steal: -1}},
		"cycle":         {graph(task(ms, 1), task(ms, 0)), 1, sim.Costs{}},
	} {
		if _, err := sim.Run(c.graph, c.workers, c.costs); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}
