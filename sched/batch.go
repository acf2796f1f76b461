package sched

import (
	"slices"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
	"github.com/pluqpar/pluqpar/sched/internal/inflight"
)

// batch is a graph that was submitted to a stream.
type batch struct {
	frame
	stream   *stream
	number   int64 // in the order of submission
	accesses []taskgraph.Access
	groups   []*inflight.Group[member] // by access
}

type member struct {
	batch *batch
	index int32
}

// enter orders the tasks after those of earlier batches, and appends the ready ones.
func (b *batch) enter(roots []int32) []int32 {
	s := b.stream
	s.order.Lock()
	defer s.order.Unlock()
	for k, a := range b.accesses {
		group, waits := s.table.Enter(member{b, a.Task}, b.plan.Graph().Key(a.Datum), a.Mode)
		if b.groups[k] = group; waits {
			b.plan.InDegrees()[a.Task]++
		}
		if group.Turn != nil && b.claims == nil {
			b.claims = make([]*claim, b.plan.Len())
		}
		if b.records != nil {
			for _, earlier := range group.Predecessors() {
				b.records.tasks[a.Task].Follow(&earlier.batch.records.tasks[earlier.index])
			}
		}
	}
	return b.prepare(roots)
}

// groupsOf returns those of task i.
func (b *batch) groupsOf(i int32) []*inflight.Group[member] {
	from, _ := slices.BinarySearchFunc(b.accesses, i, func(a taskgraph.Access, i int32) int { return int(a.Task - i) })
	to := from
	for to < len(b.accesses) && b.accesses[to].Task == i {
		to++
	}
	return b.groups[from:to]
}

func (b *batch) appendTurns(limits []*limit.Limit, i int32) []*limit.Limit {
	for _, group := range b.groupsOf(i) {
		if group.Turn != nil {
			limits = append(limits, group.Turn)
		}
	}
	return limits
}

// done passes the end of task i on to later batches and to the window. It returns
// what r.prefer does.
func (b *batch) done(r *runner, i int32, kept *job) *job {
	if b.plan.Task(i).IsJunction() {
		return kept
	}
	s, freed := b.stream, make([]member, 0, 8)
	s.order.Lock()
	for _, group := range b.groupsOf(i) {
		freed = append(freed, s.table.Leave(group)...)
	}
	if s.unfinished--; s.wanted > 0 && s.fits(s.wanted) {
		s.wanted = 0
		select {
		case s.room <- struct{}{}:
		default:
		}
	}
	s.order.Unlock()
	for _, m := range slices.Backward(freed) {
		if m.batch.arrive(m.index) {
			kept = m.batch.ready(r, m.index, 0, kept)
		}
	}
	return kept
}
