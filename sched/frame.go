package sched

import (
	"context"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/record"
	"github.com/pluqpar/pluqpar/internal/taskgraph"
)

// frame is a graph or subgraph while it runs. After a failure its tasks are
// still passed through, uncalled, so that every frame ends in the same way.
type frame struct {
	run     *run
	plan    taskgraph.Plan
	jobs    []job
	records *frameRecords // nil unless the run is being recorded
	level   uint8         // the priority that its tasks inherit
	node    int           // and the preferred node
	// sinks counts the unfinished tasks without successors. Every other task
	// precedes one of them, so it need not be counted.
	sinks atomic.Int32

	parent   *frame // nil for the graph given to Run
	expander int32  // the parent's task that this is the subgraph of
	subgraph taskgraph.Graph
}

func (f *frame) within() *scope        { return &f.run.scope }
func (f *frame) priority(j *job) uint8 { return f.plan.Priority(j.index, f.level) }

func (f *frame) preferredNode(i int32) int {
	if node := f.plan.Task(i).Node(); node != taskgraph.AnyNode {
		return node
	}
	return f.node
}

// start makes the tasks without predecessors ready. The graph is not empty.
func (f *frame) start(r *runner) *job {
	f.jobs = make([]job, f.plan.Len())
	var sinks int32
	for i := range f.plan.Len() {
		f.jobs[i] = job{f, i, f.plan.InDegree(i)}
		if len(f.plan.Successors(i)) == 0 {
			sinks++
		}
	}
	f.sinks.Store(sinks)
	var next successor
	for i := f.plan.Len() - 1; i >= 0; i-- {
		if f.plan.InDegree(i) == 0 {
			f.ready(r, i, &next)
		}
	}
	return next.claim(r)
}

func (f *frame) execute(r *runner, j *job) *job {
	if f.run.stopped() {
		return f.finish(r, j.index)
	}
	exited := true
	defer func() {
		if exited { // by runtime.Goexit, which nothing can stop
			r.requeue(f.finish(r, j.index))
		}
	}()
	sub := f.call(r, j)
	exited = false
	if sub != nil {
		return sub.start(r)
	}
	return f.finish(r, j.index)
}

// call calls a task's function, and returns the subgraph that is left to run.
func (f *frame) call(r *runner, j *job) (sub *frame) {
	task := f.plan.Task(j.index)
	r.activity = activity{scope: &f.run.scope, task: task, level: f.priority(j)}
	if f.records != nil {
		f.records.begin(r, j.index)
	}
	r.label(task)
	returned := false
	defer func() {
		r.pauseRecord()
		if !returned {
			f.run.fail(aborted(task, recover()))
		}
	}()
	var err error
	if ctx, body := r.contextFor(f.run), task.Body(); body != nil {
		err = body(ctx)
	} else {
		sub, err = f.expand(ctx, r, j.index)
	}
	if err != nil {
		f.run.fail(err)
	}
	returned = true
	return sub
}

func (f *frame) expand(ctx context.Context, r *runner, i int32) (*frame, error) {
	sub := &frame{run: f.run, level: r.level, node: f.preferredNode(i), parent: f, expander: i}
	err := f.plan.Task(i).Fill(ctx, &sub.subgraph)
	if err == nil {
		err = sub.subgraph.Acquire()
	}
	if err == nil {
		sub.plan, err = sub.subgraph.Plan()
	}
	if err != nil || sub.plan.Len() == 0 {
		return nil, err
	}
	if f.records != nil {
		sub.beginRecords(r.pool, r.record, record.Expanded)
	}
	return sub, nil
}

// finish passes the end of task i on to its successors, or to the task or run
// that the frame belongs to. It loops, since subgraphs may nest to any depth.
func (f *frame) finish(r *runner, i int32) *job {
	successors := f.plan.Successors(i)
	for len(successors) == 0 {
		if f.sinks.Add(-1) != 0 {
			return nil
		}
		if f.parent == nil {
			f.run.finish(r)
			return nil
		}
		if err := f.subgraph.Release(); err != nil {
			f.run.fail(err)
		}
		f, successors = f.parent, f.parent.plan.Successors(f.expander)
	}
	var next successor
	for k := len(successors) - 1; k >= 0; k-- {
		s := successors[k]
		if f.plan.InDegree(s) == 1 || atomic.AddInt32(&f.jobs[s].waiting, -1) == 0 {
			f.ready(r, s, &next)
		}
	}
	return next.claim(r)
}

// successor is the job that a runner keeps for itself out of those that it has
// made ready, which saves a trip through a queue: the first of the most urgent.
type successor struct {
	job   *job
	level uint8
}

// ready queues task i or keeps it in next. Callers go from the last task to the
// first, so that the worker's own pops follow the order of submission.
func (f *frame) ready(r *runner, i int32, next *successor) {
	s := successor{&f.jobs[i], f.plan.Priority(i, f.level)}
	if f.records != nil {
		f.records.readiedBy[i] = r.worker
	}
	if p := r.pool; p.nodeInboxes != nil {
		if in := p.nodeInboxes[f.preferredNode(i)]; in != nil && in != r.worker.nodeInbox {
			p.post(in, s.job, s.level)
			return
		}
	}
	if s.level >= next.level {
		s, *next = *next, s
	}
	if s.job != nil {
		r.worker.push(s.job, s.level)
	}
}

// claim returns the job, unless the pool has a more urgent one.
func (s successor) claim(r *runner) *job {
	if s.job != nil && r.pool.outranked(s.level) {
		r.worker.push(s.job, s.level)
		return nil
	}
	return s.job
}
