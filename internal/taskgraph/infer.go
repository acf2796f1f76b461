package taskgraph

import (
	"slices"

	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// junction stands between many readers and many updaters of one datum, which
// would otherwise need an edge for each pair. It does nothing, at once.
var junction = func() *Task {
	t := new(Graph).newTask()
	*t.describe() = details{kind: "junction", node: AnyNode, priority: MaxPriority, hasPriority: true}
	return t
}()

// inference is the order that follows from the declared data.
type inference struct {
	edges     list[edge]
	junctions int              // they are numbered after the tasks
	turns     [][]*limit.Limit // by task; nil if no updates commute
	tasks     int
}

// infer orders each group of accesses to a datum after the group before it, with
// at most three edges an access. The updates of a group share a limit of one.
func (in *inference) infer(log []Access, data int) {
	// A group is known by the position of its last access, counted from 1.
	type history struct {
		group, before int32
		junction      int32 // that follows the group before, or 0
		turn          *limit.Limit
	}
	histories := make([]history, data)
	previous := make([]int32, len(log)+1) // in the same group, or 0
	follow := func(group, task int32) {
		for ; group != 0; group = previous[group] {
			*in.edges.add() = edge{log[group-1].Task, task}
		}
	}
	for i, a := range log {
		h := &histories[a.Datum]
		if h.group == 0 || !a.Mode.Joins(log[h.group-1].Mode) {
			*h = history{before: h.group}
		} else if previous[i+1] = h.group; h.junction == 0 && previous[h.before] != 0 {
			h.junction = int32(in.tasks + in.junctions)
			in.junctions++
			follow(h.before, h.junction)
		}
		if h.junction != 0 {
			*in.edges.add() = edge{h.junction, a.Task}
		} else {
			follow(h.before, a.Task)
		}
		if a.Mode == Update && h.group != 0 {
			if h.turn == nil {
				h.turn = limit.New(1)
				in.limit(log[h.group-1].Task, h.turn)
			}
			in.limit(a.Task, h.turn)
		}
		h.group = int32(i + 1)
	}
}

func (in *inference) limit(task int32, l *limit.Limit) {
	if in.turns == nil {
		in.turns = make([][]*limit.Limit, in.tasks)
	}
	in.turns[task] = append(in.turns[task], l)
}

// Limited reports whether any task has a limit, its own or for an update.
func (p *Plan) Limited() bool { return p.graph.limited || p.turns != nil }

// Limits returns a new slice of all the limits of task i.
func (p *Plan) Limits(i int32) []*limit.Limit {
	if int(i) >= len(p.turns) {
		return slices.Clone(p.Task(i).Limits())
	}
	return slices.Concat(p.Task(i).Limits(), p.turns[i])
}
