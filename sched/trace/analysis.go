package trace

import (
	"cmp"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/unfold"
)

// Analysis says where the time of a trace went.
type Analysis struct {
	Work   time.Duration // all tasks' time
	Span   time.Duration // the time of the longest chain: what unlimited workers would take
	Idle   time.Duration // the workers' time outside tasks: searching, parked or scheduling
	Steals int
	Bytes  int64 // that all tasks moved
	// CriticalPath is a chain of tasks whose times add up to Span, first to last.
	CriticalPath []int
	// Kinds divides Work and Span among the kinds of task, most work first.
	Kinds []KindTime
}

// KindTime is the share of one kind of task.
type KindTime struct {
	Kind     string
	Tasks    int
	Work     time.Duration
	Critical time.Duration // its time on the critical path
}

// Parallelism returns work over span, which bounds the speed-up on any number
// of workers. It is 1 if there is no work.
func (a *Analysis) Parallelism() float64 {
	if a.Span == 0 {
		return 1
	}
	return float64(a.Work) / float64(a.Span)
}

// Analyze finds the work, the span and the critical path. The error is that of
// [Trace.Validate].
func (t *Trace) Analyze() (*Analysis, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	a := &Analysis{Idle: time.Duration(t.Workers) * t.Elapsed()}
	a.CriticalPath, a.Span = t.criticalPath()
	places := make(map[string]int)
	for _, task := range t.Tasks {
		place, known := places[task.Kind]
		if !known {
			place = len(a.Kinds)
			places[task.Kind] = place
			a.Kinds = append(a.Kinds, KindTime{Kind: task.Kind})
		}
		a.Kinds[place].Tasks++
		a.Kinds[place].Work += task.Duration()
		a.Work += task.Duration()
		a.Bytes += task.Bytes
		if task.Worker != Caller {
			a.Idle -= task.Duration()
		}
		if task.Stolen {
			a.Steals++
		}
	}
	a.Idle = max(a.Idle, 0) // the workers of several pools share numbers
	for _, i := range a.CriticalPath {
		a.Kinds[places[t.Tasks[i].Kind]].Critical += t.Tasks[i].Duration()
	}
	slices.SortStableFunc(a.Kinds, func(x, y KindTime) int { return cmp.Compare(y.Work, x.Work) })
	return a, nil
}

// criticalPath starts every task the moment that it may, and then follows the
// last to end back through the tasks that set each other free.
func (t *Trace) criticalPath() (path []int, span time.Duration) {
	const none = -1
	graph := t.unfold()
	freedBy := make([]int, len(t.Tasks))
	var ends unfold.Agenda[int]
	last := none
	for ready := graph.Roots(); ; ready = graph.End(last, ready[:0]) {
		for _, i := range ready {
			freedBy[i] = last
			ends.Add(span+t.Tasks[i].Duration(), i)
		}
		if ends.Len() == 0 {
			break
		}
		span, last = ends.Next()
	}
	for i := last; i != none; i = freedBy[i] {
		path = append(path, i)
	}
	slices.Reverse(path)
	return path, span
}
