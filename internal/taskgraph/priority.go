package taskgraph

import "sync/atomic"

// paths is what priorities are derived from. Costs are in units of the span.
type paths struct {
	urgency  []float64 // by task: the longest path that starts with it
	span     float64
	workLeft atomic.Int64 // in spanParts
}

// spanParts is fine enough for 2³¹ tasks on one path, and as many paths fit an int64.
const spanParts = 1 << 31

// slackPerWorker is how many spans of work must be left for each worker before
// the order of the tasks can no longer delay the end.
const slackPerWorker = 2

func (p *Plan) measurePaths() *paths {
	ps := new(paths)
	ps.urgency, ps.span = p.remainingPaths()
	var work int64
	for i, path := range ps.urgency {
		ps.urgency[i] = ps.share(path)
		work += ps.parts(p.Task(int32(i)))
	}
	ps.workLeft.Store(work)
	return ps
}

func (ps *paths) share(cost float64) float64 {
	if cost == ps.span { // also when both are 0, or have overflowed
		return 1
	}
	return cost / ps.span
}

func (ps *paths) parts(t *Task) int64 { return int64(ps.share(t.Cost()) * spanParts) }

// Priority returns the priority of task i in a graph that inherits one. A priority
// that is derived from the critical path is at least floor.
func (p *Plan) Priority(i int32, inherited, floor uint8) uint8 {
	if !p.graph.prioritized {
		return inherited
	}
	return p.ownPriority(i, inherited, floor)
}

func (p *Plan) ownPriority(i int32, inherited, floor uint8) uint8 {
	if d := p.Task(i).description(); d.hasPriority {
		return d.priority
	}
	if p.paths == nil {
		return inherited
	}
	return max(floor, inherited+uint8(p.paths.urgency[i]*float64(MaxPriority-inherited)+0.5))
}

// Done notes the end of a task, which ran at a priority, and returns the floor for
// the tasks that it sets free. The longest paths go first only near the end: until
// then that would start every chain, and keep what they all hold alive.
func (p *Plan) Done(t *Task, priority uint8, workers int) (floor uint8) {
	if p.paths == nil {
		return 0
	}
	return p.paths.done(t, priority, workers)
}

func (ps *paths) done(t *Task, priority uint8, workers int) uint8 {
	if left := ps.workLeft.Add(-ps.parts(t)); left < slackPerWorker*spanParts*int64(workers) || t.description().hasPriority {
		return 0
	}
	return priority
}
