package sched

import (
	"context"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// keptDepth is how many frames of a chain stay to the end, to report a change to
// their graphs. Beyond it they are dropped early, so that a loop can go on for ever.
const keptDepth = 64

// expand fills the subgraph of a task, and returns it unless it is empty.
func (s step) expand(ctx context.Context, r *runner, fill func(context.Context, *taskgraph.Graph) error) (starter, error) {
	f := s.frame
	sub := &struct {
		frame
		graph taskgraph.Graph
	}{frame: frame{run: f.run, held: s.held(), level: s.level, node: f.preferredNode(s.index)}}
	err := fill(ctx, &sub.graph)
	if err == nil {
		err = sub.graph.Acquire()
	}
	if err == nil {
		sub.plan, err = sub.graph.Plan()
	}
	if err != nil || sub.plan.Len() == 0 {
		return nil, err
	}
	if f.records != nil {
		sub.beginRecords(f.run.log.Reserve(int(sub.plan.Len()), r.pool.Workers(), r.record, record.Expanded))
	}
	for s.frame.depth >= keptDepth && s.isTail() {
		s.frame.release()
		s = s.frame.expander
	}
	sub.expander, sub.depth = s, s.frame.depth+1
	return &sub.frame, nil
}

// isTail reports whether the task is all that is left of its frame, and has nothing
// to give back. Its subgraph can then take the frame's place, as in a tail call.
func (s step) isTail() bool {
	f := s.frame
	return len(f.plan.Successors(s.index)) == 0 && f.sinks.Load() == 1 && s.claim() == nil
}
