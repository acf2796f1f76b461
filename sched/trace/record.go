package trace

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/record"
	"github.com/pluqpar/pluqpar/sched/internal/unfold"
)

// callerKind is the Kind of the tasks whose Worker is Caller.
const callerKind = "caller"

// Record calls program, and records every graph that runs under the context
// that it is given, on any pool. Those runs must have returned when program
// does. The time between them is recorded too, as tasks of kind "caller".
//
// The error is program's. The trace then holds the tasks that had started.
//
// A task that waits in Run, Join or For appears as one task for each stretch
// that it ran. A call of Join or For is a task of its own only if it ran apart
// from the task that made it.
func Record(ctx context.Context, program func(ctx context.Context) error) (*Trace, error) {
	log := record.New()
	err := program(record.With(ctx, log))
	end := log.Now()
	return &Trace{Workers: max(log.Workers(), 1), Tasks: convert(log.Tasks(), end)}, err
}

// converter makes tasks that never wait out of logged ones, which may. Indices
// into logged are called IDs here.
type converter struct {
	logged []record.Task
	tasks  []Task

	first, last []int         // by ID: the task's first and last stretch
	holders     map[int]int   // by graph: the task that is the parent of its tasks
	forks       map[int][]int // by ID: the calls taken from the task, in order
	nested      map[int][]int // by ID: the graphs that the task ran, in order
	forkedAfter map[int]int   // by ID of a call: the stretch that it follows
	joinedBy    map[int]int   // and the one that follows it
}

func convert(logged []record.Task, end time.Duration) []Task {
	c := &converter{
		logged: logged, first: make([]int, len(logged)), last: make([]int, len(logged)),
		holders: map[int]int{}, forks: map[int][]int{}, nested: map[int][]int{},
		forkedAfter: map[int]int{}, joinedBy: map[int]int{},
	}
	for id, t := range logged {
		switch {
		case t.Origin == record.Forked:
			c.forks[t.Parent] = append(c.forks[t.Parent], id)
		case t.Origin == record.Nested && t.Graph == id:
			c.nested[t.Parent] = append(c.nested[t.Parent], id)
		}
	}
	c.addCaller(end)
	for id, t := range logged {
		if len(t.Spans) > 0 {
			c.addStretches(id)
		}
	}
	c.addEdges()
	return c.tasks
}

// addCaller adds the program's own time, with a task before each outermost
// graph and one at the end. Each is taken to have waited for the graph that
// ended last, and has no length if another was still running.
func (c *converter) addCaller(end time.Duration) {
	ends := make([]time.Duration, len(c.logged)) // by graph, with all that is inside it
	var outermost []int
	for id, t := range slices.Backward(c.logged) {
		for _, span := range t.Spans {
			ends[t.Graph] = max(ends[t.Graph], span.End)
		}
		if t.Parent != record.NoParent {
			outer := c.logged[t.Parent].Graph
			ends[outer] = max(ends[outer], ends[t.Graph])
		} else if t.Graph == id {
			outermost = append(outermost, id)
		}
	}
	slices.SortFunc(outermost, func(a, b int) int { return cmp.Or(cmp.Compare(c.logged[a].Born, c.logged[b].Born), a-b) })

	var running unfold.Agenda[int]
	own := Task{Kind: callerKind, Parent: NoParent, Worker: Caller}
	runUntil := func(now time.Duration) {
		for running.Len() > 0 && running.Peek() <= now {
			ended, holder := running.Next()
			own.Start, own.After = ended, []int{holder}
		}
		if own.End = now; running.Len() > 0 {
			own.Start = now
		}
		c.tasks = append(c.tasks, own)
	}
	for _, graph := range outermost {
		born := c.logged[graph].Born
		runUntil(born)
		c.holders[graph] = len(c.tasks) - 1
		running.Add(max(ends[graph], born), c.holders[graph])
	}
	runUntil(end)
}

func (c *converter) addEdges() {
	edge := func(from, to int) { c.tasks[to].After = append(c.tasks[to].After, from) }
	for id, t := range c.logged {
		for _, successor := range t.Successors {
			if len(c.logged[successor].Spans) > 0 {
				edge(c.last[id], c.first[successor])
			}
		}
		if t.Origin == record.Forked {
			edge(c.forkedAfter[id], c.first[id])
			edge(c.last[id], c.joinedBy[id])
		}
	}
}
