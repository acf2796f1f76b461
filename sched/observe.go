package sched

import (
	"context"
	"runtime/pprof"
	"slices"
	"sync"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// frameRecords is a frame's part of a log.
type frameRecords struct {
	tasks     []record.Task
	readiedBy []*worker
}

// logOf is record.From, without walking up the contexts of all enclosing runs.
func logOf(ctx context.Context) *record.Log {
	if c, ok := ctx.(*taskContext); ok && c.Context == c.run.ctx {
		return c.run.log
	}
	return record.From(ctx)
}

func (f *frame) beginRecords(p *Pool, parent *record.Task, origin record.Origin) {
	tasks := f.run.log.Reserve(int(f.plan.Len()), p.Workers(), parent, origin)
	for i := range f.plan.Len() {
		task, t := f.plan.Task(i), &tasks[i]
		t.Name, t.Kind, t.Cost = task.Name(), task.Kind(), task.Cost()
		t.Priority, t.Expands = int(f.plan.Priority(i, f.level)), task.Body() == nil
		for _, s := range f.plan.Successors(i) {
			t.Successors = append(t.Successors, tasks[s].ID)
		}
		slices.Sort(t.Successors)
		t.Successors = slices.Compact(t.Successors)
	}
	f.records = &frameRecords{tasks, make([]*worker, len(tasks))}
}

func (f *frameRecords) begin(r *runner, i int32) {
	r.record = &f.tasks[i]
	r.record.Stolen = f.readiedBy[i] != r.worker
	r.resumeRecord()
}

// beginForkRecord records a fork as a child of the task that r has inherited.
func (r *runner) beginForkRecord(stolen bool) {
	parent := r.record
	t := &r.scope.run.log.Reserve(1, r.pool.Workers(), parent, record.Forked)[0]
	t.Name, t.Kind, t.Priority, t.Stolen = parent.Name, parent.Kind, parent.Priority, stolen
	r.record = t
	r.resumeRecord()
}

func (r *runner) resumeRecord() {
	if t := r.record; t != nil {
		t.Spans = append(t.Spans, record.Span{Worker: r.worker.index, Start: r.scope.run.log.Now()})
	}
}

func (r *runner) pauseRecord() {
	if r.record != nil {
		r.endSpan()
	}
}

func (r *runner) endSpan() {
	spans := r.record.Spans
	spans[len(spans)-1].End = r.scope.run.log.Now()
}

// labelSet holds a labelled context for each kind, since making one allocates.
type labelSet struct{ byKind sync.Map }

// label sets the goroutine's profile label for a task, which may be nil.
func (r *runner) label(task *taskgraph.Task) {
	if r.pool.labels != nil {
		r.pool.labels.apply(r, task)
	}
}

func (l *labelSet) apply(r *runner, task *taskgraph.Task) {
	if task == nil || task.Kind() == r.kind {
		return
	}
	r.kind = task.Kind()
	labelled, ok := l.byKind.Load(r.kind)
	if !ok {
		ctx := context.Background()
		if r.kind != "" {
			ctx = pprof.WithLabels(ctx, pprof.Labels("kind", r.kind))
		}
		labelled, _ = l.byKind.LoadOrStore(r.kind, ctx)
	}
	pprof.SetGoroutineLabels(labelled.(context.Context))
}
