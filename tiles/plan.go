package tiles

import (
	"context"
	"strings"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// Plan turns operations on matrices into one task graph. They take effect as if
// in the order given, but each is cut into tiles, and a tile waits only for the
// earlier tiles that touch its entries. Views made by different calls of
// [Matrix.SelectRows] are taken to share their rows.
//
// A Plan comes from [Run] or [Plan.Then], and is valid until the function that
// received it returns. That function may look at the entries of its step only
// until it plans an operation on them. The first misuse becomes the error of Run.
type Plan struct {
	*job
	stage  *stage  // nil if the work is too small for tasks, and
	worker *worker // is done on the spot
	err    *error

	name       string
	background bool

	// An operation sets these for all the tasks that it breaks into.
	priority int
	grain    float64 // nanoseconds of a task
}

const unset = -1

// Step describes work that is planned only when the entries it needs are ready.
type Step struct {
	Name, Kind    string // of its task, in traces
	Reads, Writes []*Matrix

	// Estimates of the most that it does. They decide whether it breaks into tasks.
	MultiplyAdds float64
	Passes       float64 // over the entries that it writes, besides those of its products
}

func (j *job) stepDuration(step Step) float64 {
	const asEntries = 16 // what a row or a column costs for its place in a permutation
	entries := 0.0
	for _, a := range step.Writes {
		entries += (float64(a.Rows()) + asEntries) * (float64(a.Cols()) + asEntries)
	}
	return j.duration(step.MultiplyAdds + step.Passes*entries*float64(j.field.overhead()))
}

// Then calls build once the earlier operations on the step's matrices are done.
// Later operations on them wait for all that build plans.
func (p Plan) Then(step Step, build func(Plan)) {
	if p.failed() {
		return
	}
	p.name, p.background = "", false
	if p.immediate() {
		build(p)
		return
	}
	t := task{
		name: step.Name, kind: step.Kind, duration: p.stepDuration(step),
		writes: blocksOf(step.Writes), reads: blocksOf(step.Reads), body: build,
	}
	t.expands = p.worthSharing(t.duration)
	p.add(t)
}

// Named returns the plan with a name for its operations, as in "MM name".
func (p Plan) Named(name string) Plan {
	p.name = name
	return p
}

// Background returns the plan for operations that are off the critical path.
// Their tasks yield to those of operations of a similar size.
func (p Plan) Background() Plan {
	p.background = true
	return p
}

// Workers returns how many workers the plan is made for: 1 where its work is too small to share.
func (p Plan) Workers() int {
	if p.immediate() {
		return 1
	}
	return p.workers
}

func (p Plan) immediate() bool { return p.stage == nil }

func (p Plan) failed() bool { return *p.err != nil }

// accept reports whether an operation whose checks gave err may go ahead.
func (p Plan) accept(err error) bool {
	if !p.failed() {
		*p.err = err
	}
	return !p.failed()
}

// task is a piece of an operation.
type task struct {
	name, kind    string
	duration      float64 // estimated, in nanoseconds
	writes, reads []block.Block
	expands       bool // body plans more tasks, and does not compute
	body          func(Plan)
}

func (p Plan) add(t task) {
	if p.immediate() {
		t.body(p)
		return
	}
	var added *dag.Task
	body := t.body
	if t.expands {
		added = p.stage.graph.Expand(func(_ context.Context, sub *dag.Graph) error { return p.planInto(sub, body) }).Kind("plan")
	} else {
		bytes := p.bytesOf(t.reads) + 2*p.bytesOf(t.writes) // what is written is read first
		added = p.stage.graph.Add(func(ctx context.Context) error {
			sched.RecordBytes(ctx, bytes)
			return p.runNow(ctx, body)
		}).Kind(t.kind)
	}
	if t.name == "" {
		t.name = p.name
	}
	priority := p.priority
	if priority == unset {
		priority = dag.MaxPriority
	}
	p.stage.order(added.Name(t.name).Cost(t.duration).Priority(priority), t.writes, t.reads)
}

func (j *job) bytesOf(blocks []block.Block) (bytes int64) {
	for _, b := range blocks {
		bytes += int64(len(b.Rows)) * ((int64(b.Cols)*int64(j.field.Bits()) + 7) / 8)
	}
	return bytes
}

// begin returns the plan for the tasks of an operation of the given duration.
func (p Plan) begin(operation string, duration float64) Plan {
	if !p.immediate() {
		p.name = strings.TrimSpace(operation + " " + p.name)
		p.priority, p.grain = priorityOf(duration, p.background), p.grainOf(duration, p.background)
	}
	return p
}

func blocksOf(matrices []*Matrix) (blocks []block.Block) {
	for _, a := range matrices {
		if !a.block.Empty() {
			blocks = append(blocks, a.block)
		}
	}
	return blocks
}
