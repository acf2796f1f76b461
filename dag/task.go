package dag

import (
	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// MaxPriority is the most urgent priority, 31. The least urgent, and the default, is 0.
const MaxPriority = taskgraph.MaxPriority

// Task is one step of a [Graph], made by [Graph.Add], [Graph.Expand] or
// [Graph.Async]. Its methods return the task, so that calls chain.
type Task taskgraph.Task

// Key names a piece of data: usually a pointer to it, otherwise any value that
// could be a map key. Keys name the same data exactly when they are equal, so
// overlapping memory under two keys is not detected.
type Key = taskgraph.Key

// Limit bounds how many of the tasks that name it are under way at once. Any
// number of graphs, runs and pools may share one.
type Limit limit.Limit

// NewLimit returns a limit of n tasks, which must be at least 1.
func NewLimit(n int) *Limit { return (*Limit)(limit.New(n)) }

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
func (t *Task) Reads(data ...Key) *Task { return t.access(data, taskgraph.Read) }

// Writes declares data that t writes, and may also read. It then runs after the
// tasks added before it that read or write the data.
func (t *Task) Writes(data ...Key) *Task { return t.access(data, taskgraph.Write) }

// Updates declares data that t changes in a way that commutes, such as adding to
// a sum. Tasks that update the same data run one at a time, in any order, and
// those that wait hold no worker. To tasks that read or write the data, an
// update is a write. So it is if t also reads the data.
func (t *Task) Updates(data ...Key) *Task { return t.access(data, taskgraph.Update) }

// Limit makes t wait, without a worker, for a place of l. It keeps the place
// until it is done, with its subgraph. A task with several limits takes all its
// places at once; if it is passed too often, places are kept free for it. Runs take
// turns at a limit, and within a run the highest priority is first, then the oldest.
//
// The run fails, rather than risk a deadlock, if a task within t asks for l too,
// or if two limits are nested both ways round at the same time.
func (t *Task) Limit(l *Limit) *Task {
	t.core().AddLimit((*limit.Limit)(l))
	return t
}

func (t *Task) access(data []Key, mode taskgraph.Mode) *Task {
	for _, key := range data {
		t.core().Access(key, mode)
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

// Priority sets the task's priority, from 0 to [MaxPriority]. Among the ready
// tasks of a run, and of the runs nested in it, the highest starts first. A task of
// a subgraph inherits the priority of the expanding task unless it has its own.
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
