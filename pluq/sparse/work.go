package sparse

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// work is what the stages of one answer share.
type work struct {
	settings
	ctx   context.Context
	field tiles.Field
	held  atomic.Int64 // bytes

	reporting sync.Mutex
	reported  float64
}

// answer returns what find does, with the work set up for a.
func answer[T any](ctx context.Context, a *Matrix, options []Option, find func(*work) (T, error)) (result T, err error) {
	if a == nil || a.block == nil {
		return result, errNoMatrix
	}
	w := &work{settings: settings{limit: math.MaxInt64, choose: cheaper}, ctx: ctx, field: a.field}
	for _, option := range options {
		option(&w.settings)
	}
	if w.pool == nil {
		w.pool = sched.Current(ctx)
	}
	if _, err := tiles.DescribeKernel(w.field, w.tiles...); err != nil {
		return result, err
	}
	if err := ctx.Err(); err != nil {
		return result, err
	}
	found, err := find(w)
	if err != nil {
		return result, err
	}
	w.report(1)
	return found, nil
}

var errNoMatrix = errors.New("there is no matrix: make one with a Builder or FromDense")

// tasks calls body for each k below count, as tasks of the given kind.
func (w *work) tasks(kind string, count int, body func(ctx context.Context, k int) error) error {
	graph := dag.New()
	for k := range count {
		graph.Add(func(ctx context.Context) error { return body(ctx, k) }).Name(kind).Kind(kind)
	}
	return w.pool.Run(w.ctx, graph)
}

// task is tasks for one piece of work, which a trace then shows.
func (w *work) task(kind string, body func() error) error {
	return w.tasks(kind, 1, func(context.Context, int) error { return body() })
}

// take counts bytes that are about to be allocated, or returns why they may not be.
func (w *work) take(bytes int64) error {
	if held := w.held.Add(bytes); held > w.limit {
		w.held.Add(-bytes)
		return &pluq.MemoryError{Need: uint64(held), Limit: uint64(w.limit)}
	}
	return nil
}

// isFull reports whether err is that of the memory limit.
func isFull(err error) bool { return errors.As(err, new(*pluq.MemoryError)) }

func (w *work) give(bytes int64) { w.held.Add(-bytes) }

// keep counts only the given bytes of those taken since the count stood at mark.
func (w *work) keep(mark, bytes int64) { w.held.Store(mark + bytes) }

func (w *work) room() int64 { return w.limit - w.held.Load() }

func (w *work) report(fraction float64) {
	if w.progress == nil {
		return
	}
	w.reporting.Lock()
	defer w.reporting.Unlock()
	if fraction > w.reported {
		w.reported = fraction
		w.progress(fraction)
	}
}

// stage gives a share of the progress that is left to a stage, which reports its own fraction.
func (w *work) stage(share float64) (report func(fraction float64)) {
	from := w.reported
	return func(fraction float64) { w.report(from + (1-from)*share*min(fraction, 1)) }
}
