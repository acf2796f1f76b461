package sched

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// frame is a graph or subgraph while it runs. After a failure its tasks are
// still passed through, uncalled, so that every frame ends in the same way.
type frame struct {
	run     *run
	plan    taskgraph.Plan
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

func (f *frame) within() *scope { return &f.run.scope }

func (f *frame) preferredNode(i int32) int {
	if node := f.plan.Task(i).Node(); node != taskgraph.AnyNode {
		return node
	}
	return f.node
}

// start makes the tasks without predecessors ready. The graph is not empty.
func (f *frame) start(r *runner) *job {
	var sinks int32
	roots := make([]int32, 0, 64) // all found first: once one is queued, the counts change
	for i, waiting := range f.plan.InDegrees() {
		if len(f.plan.Successors(int32(i))) == 0 {
			sinks++
		}
		if waiting == 0 {
			roots = append(roots, int32(i))
		}
	}
	f.sinks.Store(sinks)
	var next *job
	for _, i := range slices.Backward(roots) {
		next = f.ready(r, i, next)
	}
	return r.claim(next)
}

func (f *frame) execute(r *runner, j *job) *job {
	i, level := j.index, j.level
	r.worker.recycle(j)
	if f.run.stopped() {
		return f.finish(r, i)
	}
	exited := true
	defer func() {
		if exited { // by runtime.Goexit, which nothing can stop
			r.requeue(f.finish(r, i))
		}
	}()
	sub := f.call(r, i, level)
	exited = false
	if sub != nil {
		return sub.start(r)
	}
	return f.finish(r, i)
}

// call calls a task's function, and returns the subgraph that is left to run.
func (f *frame) call(r *runner, i int32, level uint8) (sub *frame) {
	task := f.plan.Task(i)
	r.activity = activity{scope: &f.run.scope, task: task, level: level}
	if f.records != nil {
		f.records.begin(r, i)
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
		sub, err = f.expand(ctx, r, i)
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
	var next *job
	waiting := f.plan.InDegrees()
	for _, s := range slices.Backward(successors) {
		if atomic.LoadInt32(&waiting[s]) == 1 || atomic.AddInt32(&waiting[s], -1) == 0 {
			next = f.ready(r, s, next)
		}
	}
	return r.claim(next)
}

// ready makes a job of task i. Of that and kept, which may be nil, it returns the
// more urgent for r to do itself, and queues the other. Callers go from the last
// task to the first, so that a worker follows the order of submission.
func (f *frame) ready(r *runner, i int32, kept *job) *job {
	j := r.worker.newJob()
	j.source, j.index, j.level = f, i, f.plan.Priority(i, f.level)
	if f.records != nil {
		f.records.readiedBy[i] = r.worker
	}
	if p := r.pool; p.nodeInboxes != nil {
		if in := p.nodeInboxes[f.preferredNode(i)]; in != nil && in != r.worker.nodeInbox {
			p.post(in, j)
			return kept
		}
	}
	if kept == nil {
		return j
	}
	if j.level >= kept.level {
		j, kept = kept, j
	}
	r.worker.push(j)
	return kept
}

// claim returns the job that r has kept, unless the pool has a more urgent one.
func (r *runner) claim(kept *job) *job {
	if kept != nil && r.pool.outranked(kept.level) {
		r.worker.push(kept)
		return nil
	}
	return kept
}
