package dag

import "github.com/pluqpar/pluqpar/internal/taskgraph"

// MaxPriority is the most urgent priority, 31. The least urgent, and the default, is 0.
const MaxPriority = taskgraph.MaxPriority

// Task is one step of a [Graph], made by [Graph.Add] or [Graph.Expand]. Its
// methods return the task, so that calls chain.
type Task taskgraph.Task

// Key names a piece of data: usually a pointer to it, otherwise any value that
// could be a map key. Keys name the same data exactly when they are equal, so
// overlapping memory under two keys is not detected.
type Key = taskgraph.Key

func (t *Task) core() *taskgraph.Task { return (*taskgraph.Task)(t) }

// After makes t start only when the given tasks of the same graph are done.
// Nil tasks and repeats are ignored.
func (t *Task) After(tasks ...*Task) *Task {
	for _, predecessor := range tasks {
		t.core().After(predecessor.core())
	}
	return t
}

// Reads declares data that t reads. It then runs after the tasks added before
// it that write the data, and may run alongside other readers.
func (t *Task) Reads(data ...Key) *Task { return t.access(data, false) }

// Writes declares data that t writes, and may also read. It then runs after the
// tasks added before it that read or write the data.
func (t *Task) Writes(data ...Key) *Task { return t.access(data, true) }

func (t *Task) access(data []Key, writes bool) *Task {
	for _, key := range data {
		t.core().Access(key, writes)
	}
	return t
}

// Name sets what errors and traces call the task.
func (t *Task) Name(name string) *Task {
	t.core().SetName(name)
	return t
}

// Kind sets the class under which traces and profiles count the task.
func (t *Task) Kind(kind string) *Task {
	t.core().SetKind(kind)
	return t
}

// Cost estimates the task's duration, in any unit that its graph shares. The
// default is 1.
func (t *Task) Cost(cost float64) *Task {
	t.core().SetCost(cost)
	return t
}

// Priority sets the task's priority, from 0 to [MaxPriority]. Among ready tasks
// the highest starts first. A task of a subgraph inherits the priority of the
// expanding task unless it has its own.
func (t *Task) Priority(priority int) *Task {
	t.core().SetPriority(priority)
	return t
}

// Node names the NUMA node, by the system's number, whose workers should run
// the task. It is a hint: another worker takes the task rather than idle, and
// it has no effect on a pool with no worker pinned there. A subgraph inherits it.
func (t *Task) Node(node int) *Task {
	t.core().SetNode(node)
	return t
}
