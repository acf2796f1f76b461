// Package taskgraph is the representation of a task graph that dag builds and
// sched runs. The types of dag are defined from Graph and Task, so the two
// packages share it by a pointer conversion and neither exports any of it.
package taskgraph

import (
	"context"
	"errors"
	"sync/atomic"
)

// MaxPriority is the most urgent priority. The least urgent is 0.
const MaxPriority = 31

// Errors of a graph that is used while it runs.
var (
	ErrRunning  = errors.New("dag: the graph is already running")
	errModified = errors.New("dag: the graph was changed while it ran; only the subgraph given to an Expand function can grow")
)

// Graph is a set of tasks and the constraints on their order.
type Graph struct {
	tasks        list[Task]
	details      list[details]
	edges        list[edge] // those that did not fit in their tasks
	data         *dataAccesses
	backEdge     bool // against the order of submission; without one there is no cycle
	criticalPath bool
	prioritized  bool  // by hand or by the critical path
	limited      bool  // some task has a limit
	mistake      error // the first one made while building
	running      atomic.Bool
	modified     atomic.Bool // a change was refused during the current run
}

type edge struct{ from, to int32 }

// Add appends a task that calls body.
func (g *Graph) Add(body func(context.Context) error) *Task {
	t := g.newTask()
	t.body = body
	if body == nil {
		t.rejectf("has a nil function")
	}
	return t
}

// Expand appends a task that fills a subgraph.
func (g *Graph) Expand(fill func(context.Context, *Graph) error) *Task {
	t := g.newTask()
	t.describe().fill = fill
	if fill == nil {
		t.rejectf("has a nil function")
	}
	return t
}

// Async appends a task that is done when its function says so.
func (g *Graph) Async(start func(context.Context, func(error))) *Task {
	t := g.newTask()
	t.describe().rare = &rarities{start: start}
	if start == nil {
		t.rejectf("has a nil function")
	}
	return t
}

// PrioritizeCriticalPath makes plans derive the priorities that are not set.
func (g *Graph) PrioritizeCriticalPath() {
	if g.editable() {
		g.criticalPath, g.prioritized = true, true
	}
}

// Len returns the number of tasks.
func (g *Graph) Len() int { return g.tasks.len }

// Acquire freezes the graph for one run, until Release.
func (g *Graph) Acquire() error {
	if !g.running.CompareAndSwap(false, true) {
		return ErrRunning
	}
	return nil
}

// Release ends a run, and reports whether a change was attempted during it.
func (g *Graph) Release() error {
	modified := g.modified.Swap(false)
	g.running.Store(false)
	if modified {
		return errModified
	}
	return nil
}

func (g *Graph) editable() bool {
	if g.running.Load() {
		g.modified.Store(true)
		return false
	}
	return true
}

func (g *Graph) newTask() *Task {
	if !g.editable() {
		return new(Graph).newTask() // keeps the caller's chain of calls harmless
	}
	t := g.tasks.add()
	t.graph, t.index, t.next = g, int32(g.tasks.len-1), [2]int32{noTask, noTask}
	return t
}
