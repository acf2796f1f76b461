// Package dag describes what to run: tasks, and the order that they must keep.
// Package sched runs it.
//
// Order comes from explicit edges ([Task.After]), from the data that tasks
// declare ([Task.Reads], [Task.Writes], [Task.Updates]), or from both. Work whose
// shape is only known at run time goes in a task that expands into a subgraph
// ([Graph.Expand]).
//
// Building never fails on the spot. The first mistake, such as a cycle or a
// priority out of range, is the error of running or validating the graph.
package dag

import (
	"context"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
)

var (
	// ErrCycle is wrapped by the error that names the tasks of a cycle.
	ErrCycle = taskgraph.ErrCycle
	// ErrRunning is the error of running a graph that is already running.
	ErrRunning = taskgraph.ErrRunning
)

// Graph is a set of tasks. The zero value is an empty graph. One goroutine at a
// time builds it. It can run any number of times, one run at a time, and grow
// between runs; a change during a run is refused and fails that run.
type Graph taskgraph.Graph

// New returns an empty graph.
func New() *Graph { return new(Graph) }

func (g *Graph) core() *taskgraph.Graph { return (*taskgraph.Graph)(g) }

// Add adds a task that calls body. The context is cancelled when the run fails,
// is cancelled or ends.
func (g *Graph) Add(body func(ctx context.Context) error) *Task {
	return (*Task)(g.core().Add(body))
}

// Expand adds a task that calls fill with a new, empty subgraph. The subgraph
// starts when fill returns, and the task is done when the subgraph is; no worker
// waits for it meanwhile. Edges and declared data do not cross graphs: order the
// expanding task, and its whole subgraph follows.
func (g *Graph) Expand(fill func(ctx context.Context, sub *Graph) error) *Task {
	if fill == nil {
		return (*Task)(g.core().Expand(nil))
	}
	return (*Task)(g.core().Expand(func(ctx context.Context, sub *taskgraph.Graph) error {
		return fill(ctx, (*Graph)(sub))
	}))
}

// Async adds a task that is completed from outside, such as by a message. start
// sets that up and returns. The task is done, or fails, when some goroutine calls
// done; meanwhile it holds no worker and no goroutine. Later calls do nothing.
//
// A run that has failed or is cancelled does not wait for done, so the operation
// should end with ctx, and may use its data after the run has returned. It keeps its
// places of any [Limit] until done is called all the same. A done that is dropped
// uncalled fails the run once the garbage collector finds it, which can take minutes.
func (g *Graph) Async(start func(ctx context.Context, done func(error))) *Task {
	return (*Task)(g.core().Async(start))
}

// PrioritizeCriticalPath derives a priority for each task that has none of its
// own, in proportion to the cost of the longest path that starts with it. The
// scale runs from the priority that the graph inherits up to [MaxPriority].
// It covers tasks added later too, but does not look into subgraphs.
//
// While so much work is left that no path can delay the end, a task is at least
// as urgent as the one that set it free. Chains that have begun then end before
// others begin, and few intermediate results are alive at once.
func (g *Graph) PrioritizeCriticalPath() { g.core().PrioritizeCriticalPath() }

// Len returns the number of tasks. One that expands counts once.
func (g *Graph) Len() int { return g.core().Len() }

// Validate returns the error with which a run would refuse the graph, or nil.
func (g *Graph) Validate() error {
	_, err := g.core().Plan()
	return err
}

// Work returns the sum of the tasks' costs.
func (g *Graph) Work() float64 { return g.core().Work() }

// Span returns the cost of the longest path. No number of workers gains more
// than Work divided by Span. The error is that of [Graph.Validate].
func (g *Graph) Span() (float64, error) {
	plan, err := g.core().Plan()
	if err != nil {
		return 0, err
	}
	return plan.Span(), nil
}
