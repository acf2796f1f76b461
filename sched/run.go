package sched

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// run is one call of Run.
type run struct {
	scope
	ctx      context.Context
	cancel   context.CancelCauseFunc
	log      *record.Log   // nil unless it is being recorded
	finished chan struct{} // nil if the caller is a runner, which waits on the scope
	root     frame
	opening  job // starts root, for a caller that holds none of the pool's workers

	failed atomic.Bool
	mu     sync.Mutex
	err    error
}

// Run runs g on the [Current] pool. See [Pool.Run].
func Run(ctx context.Context, g *dag.Graph) error { return Current(ctx).Run(ctx, g) }

// Run runs each task of g once, after its predecessors, and returns when all
// are done. If a task fails or ctx is cancelled, no more tasks start; Run waits
// for the running ones and returns the first error, unchanged, or ctx.Err().
//
// A task may call Run. The tasks of that graph inherit its priority, and its
// worker stays in use while it waits.
func (p *Pool) Run(ctx context.Context, g *dag.Graph) error {
	switch {
	case p == nil:
		return errZeroPool
	case g == nil:
		return errNilGraph
	}
	caller := currentRunner(ctx)
	switch {
	case caller != nil && caller.pool.home == p:
		p = caller.pool
	case caller == nil && lendingPool(ctx) == p:
		p = p.standIn()
		defer p.Close()
		fallthrough
	default:
		if err := p.admit(); err != nil {
			return err
		}
		defer p.callers.Done()
	}
	return p.runGraph(ctx, (*taskgraph.Graph)(g), caller)
}

func (p *Pool) runGraph(ctx context.Context, g *taskgraph.Graph, caller *runner) (err error) {
	if err := g.Acquire(); err != nil {
		return err
	}
	defer func() { err = worse(err, g.Release()) }()
	plan, err := g.Plan()
	if err != nil {
		return err
	}
	if err := ctx.Err(); err != nil || plan.Len() == 0 {
		return err
	}

	n := &run{log: logOf(ctx)}
	n.run = n
	n.ctx, n.cancel = context.WithCancelCause(ctx)
	defer n.cancel(nil)
	n.root = frame{run: n, plan: plan, node: taskgraph.AnyNode}
	var parent *record.Task
	if caller != nil {
		n.root.level = caller.level
		if caller.scope.run.log == n.log {
			parent = caller.record
		}
	}
	if n.log != nil {
		n.root.beginRecords(p, parent, record.Nested)
	}
	n.await(p, caller)
	return n.err
}

func (n *run) await(p *Pool, caller *runner) {
	switch {
	case caller == nil:
		n.finished = make(chan struct{})
		n.submit(p)
		<-n.finished
	case caller.pool == p:
		n.parent = caller.scope
		caller.requeue(n.root.start(caller))
		caller.wait(&n.scope)
	default:
		n.submit(p)
		caller.wait(&n.scope)
	}
}

// submit queues the run as urgently as its most urgent first task. Any more
// urgent, and a stream of new runs could bury an old one for ever.
func (n *run) submit(p *Pool) {
	n.opening.source = n
	for i, waiting := range n.root.plan.InDegrees() {
		if waiting == 0 {
			n.opening.level = max(n.opening.level, n.root.plan.Priority(int32(i), n.root.level))
		}
	}
	p.post(&p.inbox, &n.opening)
}

// A run is the source of one job, which starts its graph.
func (n *run) execute(r *runner, _ *job) *job { return n.root.start(r) }
func (n *run) within() *scope                 { return &n.scope }

func (n *run) fail(err error) {
	n.mu.Lock()
	n.err = worse(n.err, err)
	n.mu.Unlock()
	n.failed.Store(true)
	n.cancel(err)
}

// stopped reports whether tasks must no longer start.
func (n *run) stopped() bool {
	err := n.ctx.Err()
	if err != nil && !n.failed.Load() {
		n.fail(err)
	}
	return err != nil
}

func (n *run) finish(r *runner) {
	n.end(r)
	if n.finished != nil {
		close(n.finished)
		runtime.Gosched() // the caller may have no other processor to go on with
	}
}

// Do calls body as a task of p, and returns its error. [For], [Join] and the
// other functions of this package then use p when body calls them. It is
// [Pool.Run] on a graph of that one task.
func (p *Pool) Do(ctx context.Context, body func(ctx context.Context) error) error {
	if body == nil {
		return errNilFunction
	}
	g := dag.New()
	g.Add(body)
	return p.Run(ctx, g)
}
