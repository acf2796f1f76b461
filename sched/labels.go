package sched

import (
	"context"
	"runtime/pprof"
	"sync"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
)

// labelSet holds a labelled context for each kind, since making one allocates.
type labelSet struct{ byKind sync.Map }

// label sets the goroutine's profile label for a task, which may be nil.
func (r *runner) label(task *taskgraph.Task) {
	if r.pool.labels != nil {
		r.pool.labels.apply(r, task)
	}
}

func (l *labelSet) apply(r *runner, task *taskgraph.Task) {
	if task == nil || r.borrowed || task.Kind() == r.kind {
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
