package sched

import (
	"context"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// frame is a graph or subgraph while it runs. After a failure its tasks are
// still passed through, uncalled, so that every frame ends in the same way.
type frame struct {
	run     *run
	plan    taskgraph.Plan
	records *frameRecords // nil unless the run is being recorded
	claims  []*claim      // by task; nil unless some have limits
	held    *limit.Claim  // the places of the nearest task around it that has any
	batch   *batch        // nil unless it was submitted to a stream
	node    int           // the preferred node, which its tasks inherit
	level   uint8         // and the priority
	// sinks counts the unfinished tasks without successors. Every other task
	// precedes one of them, so it need not be counted.
	sinks atomic.Int32

	expander step // that this is the subgraph of; the zero one for the graph of a run
	depth    int  // of subgraphs
}

// step is a task that has been taken up, at some priority.
type step struct {
	frame *frame
	task  *taskgraph.Task
	index int32
	level uint8
}

// String names the task for a message.
func (s step) String() string { return s.placed(s.task.String()) }

// placed adds to a name the piece of a stream that the task is in.
func (s step) placed(name string) string {
	if b := s.frame.batch; b != nil {
		return name + " of piece #" + strconv.FormatInt(b.number, 10)
	}
	return name
}

// stage says what the job of a task has to do.
type stage uint8

const (
	fresh     stage = iota // take the places of its limits, and call it
	placed                 // call it
	completed              // pass its end on
)

func (f *frame) within() *scope { return &f.run.scope }

func (f *frame) preferredNode(i int32) int {
	if node := f.plan.Task(i).Node(); node != taskgraph.AnyNode {
		return node
	}
	return f.node
}

// prepare appends to roots the tasks that wait for nothing. The graph is not empty.
func (f *frame) prepare(roots []int32) []int32 {
	for i, waiting := range f.plan.InDegrees() {
		if waiting == 0 {
			roots = append(roots, int32(i))
		}
	}
	f.sinks.Store(f.plan.Sinks())
	if f.plan.Limited() && f.claims == nil {
		f.claims = make([]*claim, f.plan.Len())
	}
	return roots
}

// start finds all the roots first: once one is queued, the counts change.
func (f *frame) start(r *runner) *job {
	var next *job
	for _, i := range slices.Backward(f.prepare(make([]int32, 0, 64))) {
		next = f.ready(r, i, 0, next)
	}
	return r.keep(next)
}

func (f *frame) execute(r *runner, j *job) *job {
	s, stage := step{f, f.plan.Task(j.index), j.index, j.level}, j.stage
	r.worker.freeJobs.put(j)
	if f.claims != nil {
		if stage == placed {
			s = s.claim().step
		} else if stage == fresh && !s.claimPlaces() {
			return nil
		}
	}
	if stage == completed || f.run.stopped() {
		return s.finish(r)
	}
	r.enter(activity{scope: &f.run.scope, task: s.task, held: s.held(), level: s.level})
	ctx := r.contextFor(f.run)
	if f.records != nil {
		f.records.begin(r, s.index)
	}
	returned := false
	defer func() {
		if !returned {
			r.pauseRecord()
			f.run.fail(abortedIn("task "+s.placed(strconv.Quote(s.task.Label())), s.task, recover()))
			r.requeue(s.finish(r)) // after a Goexit, nobody would take a result
		}
	}()
	var sequel starter
	var err error
	if body := s.task.Body(); body != nil {
		r.worker.counts.tasks.Add(1)
		err = body(ctx)
	} else {
		sequel, err = s.begin(ctx, r)
	}
	returned = true
	if r.pauseRecord(); err != nil {
		f.run.fail(err)
	}
	if sequel != nil {
		return sequel.start(r)
	}
	return s.finish(r)
}

// begin calls the function of a task that does not end with it, and returns what is
// left, or nil.
func (s step) begin(ctx context.Context, r *runner) (starter, error) {
	if s.task.IsJunction() {
		return nil, nil
	}
	r.worker.counts.tasks.Add(1)
	if fill := s.task.Fill(); fill != nil {
		return s.expand(ctx, r, fill)
	}
	return s.launch(ctx, s.task.Start()), nil
}

// finish passes the end of a task on to its successors, or to the task or run that
// its frame belongs to. It loops, since subgraphs may nest to any depth.
func (s step) finish(r *runner) *job {
	var next *job
	for ; ; s = s.frame.expander {
		f := s.frame
		if f.claims != nil {
			next = s.releasePlaces(r, next)
		}
		if f.batch != nil {
			next = f.batch.done(r, s.index, next)
		}
		floor := f.plan.Done(s.task, s.level, len(r.pool.workers))
		if successors := f.plan.SuccessorsOf(s.index, s.task); len(successors) > 0 {
			for k := len(successors) - 1; k >= 0; k-- {
				if i := successors[k]; f.arrive(i) {
					next = f.ready(r, i, floor, next)
				}
			}
			break
		}
		if f.sinks.Add(-1) != 0 || !f.end(r) {
			break
		}
	}
	return r.keep(next)
}

// arrive counts one predecessor of task i, and reports whether it was the last.
func (f *frame) arrive(i int32) bool {
	waiting := &f.plan.InDegrees()[i]
	return atomic.LoadInt32(waiting) == 1 || atomic.AddInt32(waiting, -1) == 0
}

// end is called when all tasks are done. It reports whether that ends a task too.
func (f *frame) end(r *runner) bool {
	if f.expander.frame == nil && f.batch == nil {
		f.run.finish(r)
		return false
	}
	f.release()
	if f.batch != nil {
		f.batch.stream.leave(r)
	}
	return f.batch == nil
}

func (f *frame) release() {
	if err := f.plan.Graph().Release(); err != nil {
		f.run.fail(err)
	}
}

// ready makes a job of task i, and returns what r.prefer does. Callers go from the
// last task to the first, so that a worker follows the order of submission.
func (f *frame) ready(r *runner, i int32, floor uint8, kept *job) *job {
	w := r.worker
	j := w.freeJobs.take(f)
	j.index, j.level = i, f.plan.Priority(i, f.level, floor)
	if f.records != nil {
		f.records.readiedBy[i] = w
	}
	if r.pool.nodes != nil && w.share.sendToNode(j, f.preferredNode(i), w.node) {
		return kept
	}
	return r.prefer(j, kept)
}

// prefer returns the more urgent of j and kept, which may be nil, for r to do
// itself. It queues the other.
func (r *runner) prefer(j, kept *job) *job {
	if kept == nil {
		return j
	}
	if j.level >= kept.level {
		j, kept = kept, j
	}
	r.worker.push(j)
	return kept
}

// keep returns the job that r has kept, unless that must give way.
func (r *runner) keep(kept *job) *job {
	if w := r.worker; kept != nil && (w.outranked(kept.level) || w.contested() && w.turnIsOver()) {
		w.push(kept)
		return nil
	}
	return kept
}
