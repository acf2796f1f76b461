// Package trace records what a pool of package sched runs, saves the record as
// Chrome trace JSON, and explains it: work, span and the critical path.
//
// A task in a trace is a stretch of time in which one worker ran without
// waiting. It starts once its parent has ended and the tasks that it comes
// after are done. It is done once it has ended and its children are done.
package trace

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched/internal/unfold"
)

const (
	// NoParent is the Parent of a task that no other task made.
	NoParent = -1
	// Caller is the Worker of time that the program spent outside the pool.
	Caller = -1
	// MaxWorkers is the largest pool that a trace describes.
	MaxWorkers = 1 << 16
)

// maxTime, 13 days, keeps a time exact as a float64 of microseconds.
const maxTime time.Duration = 1 << 50

// Trace is the record of one run. Tasks refer to each other by index.
type Trace struct {
	Title     string // what ran, in the recording program's words
	Workers   int
	Simulated bool // the tasks' durations were measured, but their places are predicted
	Tasks     []Task
}

// Task is one stretch of work.
type Task struct {
	Name, Kind string
	Parent     int   // the task that expanded into it or forked it, or NoParent
	After      []int // the tasks that had to be done first
	Priority   int
	Worker     int           // from 0, or Caller
	Start, End time.Duration // since the recording began
	Stolen     bool          // its worker took it from another's queue
	Bytes      int64         // that it read and wrote, as far as it told sched.RecordBytes
}

// Duration returns the task's own time, without its children's.
func (t Task) Duration() time.Duration { return t.End - t.Start }

// Elapsed returns the time at which the last task ended.
func (t *Trace) Elapsed() time.Duration {
	var elapsed time.Duration
	for i := range t.Tasks {
		elapsed = max(elapsed, t.Tasks[i].End)
	}
	return elapsed
}

// Validate returns why the trace is no graph that could run, or nil. It does
// not ask that the times keep to the edges, so that a program may add edges to
// a trace and see what they would cost.
func (t *Trace) Validate() error {
	if t.Workers < 1 || t.Workers > MaxWorkers {
		return fmt.Errorf("the trace has %d workers, outside 1 to %d", t.Workers, MaxWorkers)
	}
	var work time.Duration
	var bytes int64
	for i, task := range t.Tasks {
		if err := t.checkTask(task); err != nil {
			return fmt.Errorf("task %d %w", i, err)
		}
		if work += task.Duration(); work > math.MaxInt64/2 {
			return fmt.Errorf("the first %d tasks take too long to add up", i+1)
		}
		if task.Bytes > math.MaxInt64-bytes {
			return fmt.Errorf("the first %d tasks move too many bytes to add up", i+1)
		}
		bytes += task.Bytes
	}
	graph := t.unfold()
	for ready := graph.Roots(); len(ready) > 0; {
		ready = graph.End(ready[len(ready)-1], ready[:len(ready)-1])
	}
	if i, stuck := graph.Stuck(); stuck {
		return fmt.Errorf("task %d can never start: the edges form a cycle", i)
	}
	return nil
}

func (t *Trace) checkTask(task Task) error {
	missing := func(i int) bool { return i < 0 || i >= len(t.Tasks) }
	if at := slices.IndexFunc(task.After, missing); at >= 0 {
		return fmt.Errorf("comes after task %d, which does not exist", task.After[at])
	}
	switch {
	case task.Parent != NoParent && missing(task.Parent):
		return fmt.Errorf("has parent %d, which does not exist", task.Parent)
	case task.Worker < Caller || task.Worker >= t.Workers:
		return fmt.Errorf("ran on worker %d of a pool of %d", task.Worker, t.Workers)
	case task.Priority < 0 || task.Priority > dag.MaxPriority:
		return fmt.Errorf("has priority %d, outside 0 to %d", task.Priority, dag.MaxPriority)
	case task.Bytes < 0:
		return fmt.Errorf("moves %d bytes, which is negative", task.Bytes)
	case task.Start < 0 || task.End < task.Start || task.End > maxTime:
		return fmt.Errorf("runs from %v to %v, which is no interval within 0 to %v", task.Start, task.End, maxTime)
	}
	return nil
}

func (t *Trace) unfold() *unfold.Graph {
	return unfold.New(len(t.Tasks), func(i int) (int, []int) { return t.Tasks[i].Parent, t.Tasks[i].After })
}
