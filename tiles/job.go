package tiles

import (
	"context"
	"errors"
	"sync"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/internal/tally"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/words"
)

// job is what all the plans of one call of Run share.
type job struct {
	settings
	field      Field
	storage    block.Storage
	arithmetic block.Arithmetic
	shape      block.Shape
	spare      workspace
}

// Run carries out one step, and returns when everything that build plans, and
// that its steps plan in turn, is done. The step writes at least one matrix,
// and all matrices are over the same field.
//
// After an error or a cancelled context, what the steps write is unspecified.
func Run(ctx context.Context, step Step, build func(Plan), options ...Option) error {
	if len(step.Writes) == 0 || step.Writes[0] == nil {
		return errors.New("the step writes no matrix")
	}
	j, err := newJob(ctx, step.Writes[0], options)
	if err != nil {
		return err
	}
	if err := step.Writes[0].checkOutput(j.field); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	root := Plan{job: j, priority: unset}
	if !j.worthWaking(j.stepDuration(step)) {
		return root.runNow(ctx, build)
	}
	graph := dag.New()
	if err := root.planInto(graph, func(p Plan) { p.Then(step, build) }); err != nil {
		return err
	}
	return j.pool.Run(ctx, graph)
}

func newJob(ctx context.Context, output *Matrix, options []Option) (*job, error) {
	j := &job{field: output.field, storage: output.storage}
	var err error
	if j.arithmetic, err = j.apply(options).arithmeticFor(ctx, j.field); err != nil {
		return nil, err
	}
	j.shape = j.arithmetic.Shape()
	if j.tileSize > 0 {
		j.shape.Strassen, j.shape.Diagonal = 4*j.tileSize, min(j.shape.Diagonal, j.tileSize)
	}
	if j.pool == nil {
		j.pool = sched.Current(ctx)
	}
	if j.workers < 1 {
		j.workers = j.pool.Workers()
	}
	j.spare.left = j.workspace
	return j, nil
}

// arithmeticFor returns the kernel that the settings choose, counting if the context asks.
func (s *settings) arithmeticFor(ctx context.Context, f Field) (block.Arithmetic, error) {
	arithmetic, err := s.chooseKernel(f)
	if counts := tally.From(ctx); err == nil && counts != nil {
		arithmetic = words.Counting(arithmetic, counts)
	}
	return arithmetic, err
}

// worker is the state of a task that computes.
type worker struct {
	scratch      block.Scratch
	multiplyAdds float64
	schur        Schur // of the search under way
}

var workers = sched.NewScratch[worker](nil)

// runNow calls build with a plan that carries out each operation on the spot.
func (p Plan) runNow(ctx context.Context, build func(Plan)) (err error) {
	w := workers.Get(ctx)
	defer workers.Put(ctx, w)
	defer w.scratch.Trim()
	defer w.scratch.Release(w.scratch.Mark())
	w.multiplyAdds = 0
	p.stage, p.worker, p.err = nil, w, &err
	build(p)
	if p.progress != nil && w.multiplyAdds > 0 {
		p.progress(w.multiplyAdds)
	}
	return err
}

// Stages are reused, since growing their lists would be most of the cost of planning.
var stages = sync.Pool{New: func() any { return new(stage) }}

// planInto calls build with a plan that adds tasks to the graph.
func (p Plan) planInto(graph *dag.Graph, build func(Plan)) (err error) {
	s := stages.Get().(*stage)
	defer stages.Put(s)
	defer s.reset()
	s.graph = graph
	p.stage, p.worker, p.err = s, nil, &err
	build(p)
	return err
}
