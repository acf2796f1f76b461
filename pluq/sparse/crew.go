package sparse

import (
	"context"

	"github.com/pluqpar/pluqpar/dag"
)

// crew runs tasks that each need a large tool, and makes no more tools than memory allows.
type crew[T any] struct {
	w      *work
	idle   chan *T // its capacity is the number of tools
	create func() *T
}

// newCrew counts the memory of the tools that so many tasks can use, or of fewer if there is little room.
func newCrew[T any](w *work, tasks int, toolBytes int64, create func() *T) (*crew[T], error) {
	tools := max(1, min(int64(tasks), int64(w.pool.Workers()), w.room()/4/(toolBytes+1)))
	return &crew[T]{w, make(chan *T, tools), create}, w.take(tools * toolBytes)
}

// run calls body for each k below count.
func (c *crew[T]) run(count int, body func(ctx context.Context, k int, tool *T) error) error {
	graph, tasks, tools := dag.New(), make([]*dag.Task, count), cap(c.idle)
	for k := range tasks {
		tasks[k] = graph.Add(func(ctx context.Context) error {
			var tool *T
			select {
			case tool = <-c.idle:
			default:
				tool = c.create()
			}
			defer func() { c.idle <- tool }()
			return body(ctx, k, tool)
		}).Name("schur").Kind("schur")
		if k >= tools && tools < c.w.pool.Workers() {
			tasks[k].After(tasks[k-tools])
		}
	}
	return c.w.pool.Run(c.w.ctx, graph)
}
