package sched

import (
	"context"
	"slices"

	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// RecordBytes tells a trace that the calling task moves n bytes to or from memory:
// those that it reads, and those that it writes. Calls add up, and let package sim
// charge for memory. Outside a recorded task, or unless n is positive, it does nothing.
func RecordBytes(ctx context.Context, n int64) {
	if n <= 0 || record.From(ctx) == nil {
		return
	}
	if r := currentRunner(ctx); r != nil && r.record != nil {
		r.record.AddBytes(n)
	}
}

// frameRecords is a frame's part of a log.
type frameRecords struct {
	tasks     []record.Task
	readiedBy []*worker // nil for a task that came from outside
}

// reserveRecords returns the records of a graph within the caller, which may be nil.
// A loop or a stream reserves one, to extend.
func (n *run) reserveRecords(caller *runner, tasks int) []record.Task {
	return n.log.Reserve(tasks, n.share.pool.Workers(), parentRecord(n.log, caller), record.Nested)
}

// parentRecord ends the stretch of the caller, which may be nil, and returns the
// task of the log that waits for its call, or nil.
func parentRecord(log *record.Log, caller *runner) *record.Task {
	switch {
	case caller == nil:
		return currentDetour().link(log)
	case caller.recordsTo(log):
		caller.pauseRecord()
		return caller.record
	}
	return nil
}

func (f *frame) beginRecords(tasks []record.Task) {
	for i := range f.plan.Len() {
		task, t := f.plan.Task(i), &tasks[i]
		t.Name, t.Kind, t.Priority = task.Name(), task.Kind(), int(f.plan.Priority(i, f.level, 0))
		t.Cost, t.Expands = task.Cost(), task.Fill() != nil
		for _, s := range f.plan.Successors(i) {
			t.Successors = append(t.Successors, tasks[s].ID)
		}
		slices.Sort(t.Successors)
		t.Successors = slices.Compact(t.Successors)
	}
	f.records = &frameRecords{tasks, make([]*worker, len(tasks))}
}

func (f *frameRecords) begin(r *runner, i int32) {
	by := f.readiedBy[i]
	r.beginRecord(&f.tasks[i], by != nil && by != r.worker)
}

// beginPieceRecord records a range of a loop, or the combining of two.
func (r *runner) beginPieceRecord(head *record.Task, after []*record.Task, stolen bool) *record.Task {
	t := &head.Log.Extend(head, 1)[0]
	for _, earlier := range after {
		t.Follow(earlier)
	}
	r.beginRecord(t, stolen)
	return t
}

// recordsTo reports whether r's task is being recorded as a call that brings this
// log, or nil, needs it to be.
func (r *runner) recordsTo(log *record.Log) bool {
	return log == nil || r.record != nil && r.record.Log == log
}

// beginJoinRecord makes a task of a Join of r, whose own task is not in this log.
// The caller is r, a runner of another pool, or nil. It returns the record to go back to.
func (r *runner) beginJoinRecord(log *record.Log, caller *runner) (outer *record.Task) {
	outer = r.record
	r.pauseRecord()
	r.beginRecord(&log.Reserve(1, r.pool.Workers(), parentRecord(log, caller), record.Nested)[0], false)
	return outer
}

func (r *runner) endJoinRecord(outer *record.Task) {
	r.pauseRecord()
	r.record = outer
	r.epoch++
	r.resumeRecord()
}

func (r *runner) beginRecord(t *record.Task, stolen bool) {
	r.epoch++
	r.record, t.Stolen, t.Priority = t, stolen, int(r.level)
	r.resumeRecord()
}

func (r *runner) resumeRecord() {
	if r.record != nil {
		r.record.Resume(r.worker.index)
	}
}

func (r *runner) pauseRecord() {
	if r.record != nil {
		r.record.Pause()
	}
}
