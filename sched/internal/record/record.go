// Package record is the hook through which sched tells what it ran.
//
// Every graph, loop and Join that runs under a context made by [With] is recorded,
// on any pool, with all that is nested in it. Read the [Log] when those
// runs have returned.
package record

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"
)

// NoParent is the Parent of a task of an outermost graph.
const NoParent = -1

// Origin says how a task relates to its parent.
type Origin uint8

// The origins of a task.
const (
	Submitted Origin = iota // of an outermost graph
	Expanded                // of the parent's subgraph: it starts after the parent's function returns
	Nested                  // of a graph or loop that the parent ran and waited for
	Forked                  // the second call of a Join of the parent
)

// Task is what is known of one task.
type Task struct {
	Log        *Log
	ID, Parent int
	Origin     Origin
	// From is the parent's span that it follows, and To the one that follows a forked call.
	From, To int
	// Graph is the ID of the first task of the same graph, and Born the time
	// at which that graph, or the forked call, was started.
	Graph        int
	Born         time.Duration
	Name, Kind   string
	Priority     int // as scheduled: set, derived or inherited
	Cost         float64
	Expands      bool  // the successors wait for the subgraph as well
	Stolen       bool  // run by another worker than the one that made it ready
	Successors   []int // IDs in the same graph, without repeats
	Predecessors []int // IDs in the same graph that could not know of it
	// Spans holds the times at which the task's own function had a worker, in
	// order: one, unless the task forked or waited, and none if a
	// failure kept it from starting. The spans of one worker never overlap.
	Spans   []Span
	running bool
}

// Resume begins a span.
func (t *Task) Resume(worker int) {
	t.Spans, t.running = append(t.Spans, Span{Worker: worker, Start: t.Log.Now()}), true
}

// Pause ends the span, if one is open.
func (t *Task) Pause() {
	if t.running {
		t.Spans[len(t.Spans)-1].End, t.running = t.Log.Now(), false
	}
}

// AddBytes counts bytes towards the span, if one is open.
func (t *Task) AddBytes(n int64) {
	if t.running {
		t.Spans[len(t.Spans)-1].Bytes += n
	}
}

// Mark adds a span of no length, to a task that only holds others.
func (t *Task) Mark() {
	now := t.Log.Now()
	t.Spans = append(t.Spans, Span{Start: now, End: now})
}

// Follow adds an edge from a task of the same graph.
func (t *Task) Follow(earlier *Task) { t.Predecessors = append(t.Predecessors, earlier.ID) }

// Span is a stretch of one worker's time, counted from the making of the log.
type Span struct {
	Worker     int
	Start, End time.Duration
	Bytes      int64 // that its task said it moved
}

// Log collects tasks. Workers of different pools share its worker numbers.
type Log struct {
	epoch   time.Time
	mu      sync.Mutex
	graphs  [][]Task
	count   int
	workers int
	open    int // calls that are writing to it
	sealed  bool
}

// New returns an empty log whose clock starts now.
func New() *Log { return &Log{epoch: time.Now()} }

// Key leads from a context to its *Log.
type Key struct{}

// With returns a context under which runs are recorded in log.
func With(ctx context.Context, log *Log) context.Context {
	return context.WithValue(ctx, Key{}, log)
}

// From returns the log of a context, or nil.
func From(ctx context.Context) *Log {
	log, _ := ctx.Value(Key{}).(*Log)
	return log
}

// Enter reports whether a call may write to the log, which may be nil, until it
// calls Leave.
func (l *Log) Enter() bool {
	if l == nil {
		return false
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.sealed {
		l.open++
	}
	return !l.sealed
}

// Leave undoes Enter.
func (l *Log) Leave() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.open--
}

// Seal lets no more calls enter. It reports whether all have left, so that the
// log can be read.
func (l *Log) Seal() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sealed = true
	return l.open == 0
}

// Now reads the log's clock.
func (l *Log) Now() time.Duration { return time.Since(l.epoch) }

// Reserve adds n tasks of a new graph, for a pool of so many workers to fill in.
// They are called like the parent, which may be nil.
func (l *Log) Reserve(n, workers int, parent *Task, origin Origin) []Task {
	common := Task{Log: l, Parent: NoParent, Graph: newGraph, Born: l.Now()}
	if parent != nil {
		common.Parent, common.Origin, common.From = parent.ID, origin, len(parent.Spans)-1
		common.Name, common.Kind = parent.Name, parent.Kind
	}
	return l.add(n, workers, common)
}

// Extend adds n tasks like head to its graph. head is a task that never starts,
// and stands for a graph whose size was not known.
func (l *Log) Extend(head *Task, n int) []Task { return l.add(n, 0, *head) }

const newGraph = -1

func (l *Log) add(n, workers int, common Task) []Task {
	tasks := make([]Task, n)
	l.mu.Lock()
	first := l.count
	l.count += n
	l.graphs = append(l.graphs, tasks)
	l.workers = max(l.workers, workers)
	l.mu.Unlock()

	if common.Graph == newGraph {
		common.Graph = first
	}
	spans := make([]Span, n)
	for i := range tasks {
		tasks[i] = common
		tasks[i].ID, tasks[i].Spans = first+i, spans[i:i:i+1]
	}
	return tasks
}

// Tasks returns all tasks, each at the index that is its ID. A parent comes
// before its children.
func (l *Log) Tasks() []Task { return slices.Concat(l.graphs...) }

// Workers returns the size of the largest pool that was recorded.
func (l *Log) Workers() int { return l.workers }

// Idle returns the periods, between the first start and the last end, in which
// a worker ran no recorded task. They are ordered by worker, then by time.
func (l *Log) Idle() []Span {
	var busy []Span
	for _, task := range l.Tasks() {
		busy = append(busy, task.Spans...)
	}
	if len(busy) == 0 {
		return nil
	}
	first, last := busy[0].Start, busy[0].End
	for _, span := range busy {
		first, last = min(first, span.Start), max(last, span.End)
	}
	for worker := range l.workers {
		busy = append(busy, Span{Worker: worker, Start: last, End: last})
	}
	slices.SortFunc(busy, func(a, b Span) int {
		return cmp.Or(cmp.Compare(a.Worker, b.Worker), cmp.Compare(a.Start, b.Start))
	})
	var idle []Span
	free := Span{Start: first}
	for _, span := range busy {
		if span.Worker != free.Worker {
			free = Span{Worker: span.Worker, Start: first}
		}
		if span.Start > free.Start {
			idle = append(idle, Span{Worker: span.Worker, Start: free.Start, End: span.Start})
		}
		free.Start = max(free.Start, span.End)
	}
	return idle
}
