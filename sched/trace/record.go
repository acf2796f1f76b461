package trace

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/record"
	"github.com/pluqpar/pluqpar/sched/internal/unfold"
)

// callerKind is the Kind of the tasks whose Worker is Caller.
const callerKind = "caller"

// Record calls program, and records all that runs under the context
// that it is given, on any pool. The time between those runs is recorded too,
// as tasks of kind "caller". If one is still under way when program returns, that
// is an error, and the trace is empty.
//
// Any other error is program's. The trace then holds the tasks that had started.
//
// A task that forks or waits appears as one task for each stretch between. Every
// range of a loop and every call of a Join or Split is a task, wherever it ran, so
// work and span do not depend on the pool, unless a loop lets it choose the grain.
func Record(ctx context.Context, program func(ctx context.Context) error) (*Trace, error) {
	if program == nil {
		return &Trace{Workers: 1}, errors.New("trace: the program to record is nil")
	}
	log := record.New()
	err := program(record.With(ctx, log))
	if !log.Seal() {
		return &Trace{Workers: 1}, errors.Join(err, errors.New("trace: the program returned while one of its runs was still under way"))
	}
	end := log.Now()
	return &Trace{Workers: max(log.Workers(), 1), Tasks: convert(log.Tasks(), end)}, err
}

// converter makes tasks that never wait out of logged ones, which may. Indices
// into logged are called IDs here.
type converter struct {
	logged []record.Task
	tasks  []Task

	first   []int       // by ID: the task's first stretch
	holders map[int]int // by outermost graph: the task that is the parent of its tasks
}

func convert(logged []record.Task, end time.Duration) []Task {
	c := &converter{logged: logged, first: make([]int, len(logged)), holders: map[int]int{}}
	c.addCaller(end)
	for id := range logged {
		c.addStretches(id)
	}
	c.addEdges()
	return c.tasks
}

func (c *converter) last(id int) int { return c.first[id] + len(c.logged[id].Spans) - 1 }

// addStretches makes a chain of siblings of a logged task's spans. A graph that it
// ran becomes the children of the stretch before, and a forked call a branch beside
// the chain.
func (c *converter) addStretches(id int) {
	t := &c.logged[id]
	c.first[id] = len(c.tasks)
	stretch := Task{Name: t.Name, Kind: t.Kind, Priority: t.Priority, Stolen: t.Stolen}
	switch t.Origin {
	case record.Submitted:
		stretch.Parent = c.holders[t.Graph]
	case record.Expanded, record.Nested:
		stretch.Parent = c.first[t.Parent] + t.From
	case record.Forked:
		stretch.Parent = c.tasks[c.first[t.Parent]].Parent
	}
	for _, span := range t.Spans {
		stretch.Worker, stretch.Start, stretch.End, stretch.Bytes = span.Worker, span.Start, span.End, span.Bytes
		c.tasks = append(c.tasks, stretch)
		stretch.Stolen, stretch.After = false, []int{len(c.tasks) - 1}
	}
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
	order := func(earlier, later int) {
		if len(c.logged[earlier].Spans) > 0 && len(c.logged[later].Spans) > 0 {
			edge(c.last(earlier), c.first[later])
		}
	}
	for id, t := range c.logged {
		for _, successor := range t.Successors {
			order(id, successor)
		}
		for _, predecessor := range t.Predecessors {
			order(predecessor, id)
		}
		if t.Origin == record.Forked {
			edge(c.first[t.Parent]+t.From, c.first[id])
			edge(c.last(id), c.first[t.Parent]+t.To)
		}
	}
	for i := range c.tasks { // two tasks of a stream may share several data
		slices.Sort(c.tasks[i].After)
		c.tasks[i].After = slices.Compact(c.tasks[i].After)
	}
}
