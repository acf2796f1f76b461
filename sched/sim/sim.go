// Package sim predicts how a recorded graph would run on any number of workers.
//
// It replays the tasks with their measured times under the rules of package
// sched. A task that recorded its bytes takes longer where they come from another
// worker's cache, and while the running tasks exceed the memory's bandwidth. NUMA
// distance and clock rates are left out, so a prediction for many workers is a hopeful one.
package sim

import (
	"fmt"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/patience"
	"github.com/pluqpar/pluqpar/sched/internal/unfold"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// none stands for no task.
const none = -1

// Run returns the trace that t's tasks would leave on so many workers. They keep
// their indices and edges, and their durations unless the memory slows them. The
// predicted time is the result's Elapsed. The same arguments always give the same result.
func Run(t *trace.Trace, workers int, costs Costs) (*trace.Trace, error) {
	if workers < 1 || workers > trace.MaxWorkers {
		return nil, fmt.Errorf("cannot simulate %d workers, only 1 to %d", workers, trace.MaxWorkers)
	}
	if err := t.Validate(); err != nil {
		return nil, err
	}
	if err := costs.validate(t); err != nil {
		return nil, err
	}
	s := &simulation{tasks: slices.Clone(t.Tasks), costs: costs, patience: patience.Of(workers), queues: newQueues(workers)}
	s.caches, s.bus.bandwidth = newCaches(s.tasks, costs.Cache), costs.Bandwidth/float64(time.Second)
	for worker := workers - 1; worker >= 0; worker-- {
		s.idle = append(s.idle, idler{worker, -s.patience})
	}
	s.run()
	return &trace.Trace{Title: t.Title, Workers: workers, Simulated: true, Tasks: s.tasks}, nil
}

type simulation struct {
	tasks    []trace.Task
	costs    Costs
	patience time.Duration
	now      time.Duration
	events   unfold.Agenda[event]
	bus      bus // has the ends of the tasks that share the bandwidth, and events the rest
	caches   *caches
	queues   *queues
	idle     []idler // the one that has waited least comes last, and is roused first
	roused   int     // workers on their way to look for a task
}

// An event is a worker, or the caller, becoming free.
type event struct {
	worker int
	ended  int // the task that it ran, or none if it was roused
}

type idler struct {
	worker int
	since  time.Duration
}

func (s *simulation) run() {
	graph := unfold.New(len(s.tasks), func(i int) (int, []int) { return s.tasks[i].Parent, s.tasks[i].After })
	ready := graph.Roots()
	s.proceed(trace.Caller, ready, false)
	for s.events.Len()+s.bus.ends.Len() > 0 {
		var e event
		if s.bus.ends.Len() > 0 && (s.events.Len() == 0 || s.bus.peek() < s.events.Peek()) {
			s.now, e = s.bus.next()
		} else {
			s.now, e = s.events.Next()
		}
		if e.ended == none {
			s.roused--
			s.proceed(e.worker, nil, true)
		} else {
			s.tasks[e.ended].End = s.now
			ready = graph.End(e.ended, ready[:0])
			s.proceed(e.worker, ready, false)
		}
	}
}

// proceed queues the tasks that a worker has made ready, gives it its next one,
// and rouses others for the rest.
func (s *simulation) proceed(worker int, ready []int, searched bool) {
	host := worker
	if worker == trace.Caller { // its graph is started by the first worker to notice
		if host = 0; len(s.idle) > 0 {
			host = s.idle[len(s.idle)-1].worker
		}
	}
	// The last goes in first, so that the worker takes them in order of submission.
	for _, i := range slices.Backward(ready) {
		if s.tasks[i].Worker == trace.Caller {
			s.start(i, trace.Caller, 0, false)
		} else {
			s.queues.push(host, s.tasks[i].Priority, i)
		}
	}
	if worker != trace.Caller {
		s.look(worker)
	}
	for n := min(len(ready), s.queues.length); n > 0 && s.anySpinning(); n-- {
		s.rouse(0)
	}
	// A searcher that has found a task recruits two sleepers, if there is work for them.
	for n := 2; searched && n > 0 && s.queues.length > s.roused && len(s.idle) > 0; n-- {
		s.rouse(s.costs.Wake)
	}
	// And while there may be work, some worker searches.
	if (searched || s.queues.length > 0) && s.roused == 0 && len(s.idle) > 0 && !s.anySpinning() {
		s.rouse(s.costs.Wake)
	}
}

func (s *simulation) look(worker int) {
	switch i, stolen := s.queues.take(worker); {
	case i == none:
		s.idle = append(s.idle, idler{worker, s.now})
	case stolen:
		s.start(i, worker, s.costs.Dispatch+s.costs.Steal, true)
	default:
		s.start(i, worker, s.costs.Dispatch, false)
	}
}

func (s *simulation) start(i, worker int, delay time.Duration, stolen bool) {
	t := &s.tasks[i]
	length := delay + t.Duration()
	if s.costs.Transfer > 0 {
		length += time.Duration(s.caches.elsewhere(i, worker) / mebibyte * float64(s.costs.Transfer))
	}
	t.Start, t.Worker, t.Stolen = s.now+delay, worker, stolen
	if s.costs.Bandwidth > 0 && t.Bytes > 0 {
		s.bus.add(s.now, length, t.Bytes, event{worker, i})
	} else {
		s.events.Add(s.now+length, event{worker, i})
	}
}

func (s *simulation) anySpinning() bool {
	return len(s.idle) > 0 && s.now-s.idle[len(s.idle)-1].since < s.patience
}

func (s *simulation) rouse(delay time.Duration) {
	last := len(s.idle) - 1
	s.events.Add(s.now+delay, event{s.idle[last].worker, none})
	s.idle = s.idle[:last]
	s.roused++
}
