package taskgraph

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// AnyNode is the preferred NUMA node of a task that has no preference.
const AnyNode = -1

// Task is a vertex of a Graph.
type Task struct {
	body    func(context.Context) error
	graph   *Graph
	index   int32
	details int32 // counts from 1 in the graph's list; 0 until one is set, which keeps plain tasks small
	// next holds its first successors, or noTask. Most tasks have no more, and their
	// edges then need neither a list nor sorting.
	next [2]int32
}

const noTask = -1

func (t *Task) firstSuccessors() []int32 {
	switch {
	case t.next[1] != noTask:
		return t.next[:]
	case t.next[0] != noTask:
		return t.next[:1]
	}
	return nil
}

type details struct {
	fill        func(context.Context, *Graph) error
	rare        *rarities
	name, kind  string
	cost        float64
	node        int32
	priority    uint8
	hasPriority bool
}

// rarities is what few tasks have, and the details of the others need no room for.
type rarities struct {
	start  func(context.Context, func(error))
	limits []*limit.Limit
}

var defaultDetails = details{cost: 1, node: AnyNode}

func (t *Task) describe() *details {
	if all := &t.graph.details; t.details == 0 {
		*all.add() = defaultDetails
		t.details = int32(all.len)
	}
	return t.description()
}

func (t *Task) description() *details {
	if t.details == 0 {
		return &defaultDetails
	}
	return t.graph.details.at(t.details - 1)
}

// rejectf keeps the first mistake for Plan to return, since the chainable
// methods of a task cannot.
func (t *Task) rejectf(format string, args ...any) {
	if t.graph.mistake == nil {
		t.graph.mistake = &taskError{t, fmt.Sprintf(format, args...)}
	}
}

// taskError names its task only when printed: the name may be set later.
type taskError struct {
	task    *Task
	problem string
}

func (e *taskError) Error() string { return "dag: task " + e.task.String() + " " + e.problem }

// After adds an edge from predecessor, unless that is nil.
func (t *Task) After(predecessor *Task) {
	switch g := t.graph; {
	case predecessor == nil || !g.editable():
	case predecessor.graph != g:
		t.rejectf("is placed after a task of another graph; across subgraphs order the tasks that expand, and in a stream use keys")
	default:
		if n := len(predecessor.firstSuccessors()); n < len(predecessor.next) {
			predecessor.next[n] = t.index
		} else {
			*g.edges.add() = edge{predecessor.index, t.index}
		}
		g.backEdge = g.backEdge || predecessor.index >= t.index
	}
}

// SetName sets the name.
func (t *Task) SetName(name string) {
	if t.graph.editable() {
		t.describe().name = name
	}
}

// SetKind sets the kind.
func (t *Task) SetKind(kind string) {
	if t.graph.editable() {
		t.describe().kind = kind
	}
}

// SetCost sets the cost estimate.
func (t *Task) SetCost(cost float64) {
	switch {
	case !t.graph.editable():
	case cost < 0 || math.IsNaN(cost) || math.IsInf(cost, 0):
		t.rejectf("has cost %v, which is not a finite number of at least 0", cost)
	default:
		t.describe().cost = cost
	}
}

// SetPriority sets the priority.
func (t *Task) SetPriority(priority int) {
	switch {
	case !t.graph.editable():
	case priority < 0 || priority > MaxPriority:
		t.rejectf("has priority %d, outside 0 to %d", priority, MaxPriority)
	default:
		d := t.describe()
		d.priority, d.hasPriority, t.graph.prioritized = uint8(priority), true, true
	}
}

// SetNode sets the preferred NUMA node.
func (t *Task) SetNode(node int) {
	switch {
	case !t.graph.editable():
	case node < 0 || node > math.MaxInt32:
		t.rejectf("prefers NUMA node %d, which no machine has", node)
	default:
		t.describe().node = int32(node)
	}
}

// AddLimit makes the task need a place of l.
func (t *Task) AddLimit(l *limit.Limit) {
	switch {
	case !t.graph.editable():
	case l == nil:
		t.rejectf("has a nil limit")
	case l.Size() < 1:
		t.rejectf("has a limit of %d tasks at once, so it could never start", l.Size())
	default:
		d := t.describe()
		if d.rare == nil {
			d.rare = new(rarities)
		}
		d.rare.limits, t.graph.limited = append(d.rare.limits, l), true
	}
}

// Limits returns those that were added.
func (t *Task) Limits() []*limit.Limit {
	if rare := t.description().rare; rare != nil {
		return rare.limits
	}
	return nil
}

// Body returns the function of a plain task, or nil.
func (t *Task) Body() func(context.Context) error { return t.body }

// Fill returns the function of a task that expands, or nil.
func (t *Task) Fill() func(context.Context, *Graph) error { return t.description().fill }

// Start returns the function of a task that is completed from outside, or nil.
func (t *Task) Start() func(context.Context, func(error)) {
	if rare := t.description().rare; rare != nil {
		return rare.start
	}
	return nil
}

// IsJunction reports whether t only carries edges, and has no function.
func (t *Task) IsJunction() bool { return t == junction }

// Name returns the name, which may be empty.
func (t *Task) Name() string { return t.description().name }

// Kind returns the kind, which may be empty.
func (t *Task) Kind() string { return t.description().kind }

// Node returns the preferred NUMA node, or AnyNode.
func (t *Task) Node() int { return int(t.description().node) }

// Cost returns the cost estimate.
func (t *Task) Cost() float64 { return t.description().cost }

// Label returns the name, or else "#" and the task's position in its graph.
func (t *Task) Label() string {
	if name := t.Name(); name != "" {
		return name
	}
	return "#" + strconv.Itoa(int(t.index))
}

// String is Label for a message: a name is quoted.
func (t *Task) String() string {
	if name := t.Name(); name != "" {
		return strconv.Quote(name)
	}
	return t.Label()
}
