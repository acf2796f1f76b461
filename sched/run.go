package sched

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// run is one call of Run, Stream, For or Reduce.
type run struct {
	scope
	ctx      context.Context
	taskCtx  context.Context // ctx, as its tasks get it
	cancel   context.CancelCauseFunc
	share    *share
	outer    *run          // the one that it is nested in, on the same pool
	origin   *run          // the one whose task made the call, on any pool and perhaps through a goroutine
	held     *limit.Claim  // the places of that task, or of the nearest around it
	caller   activity      // the zero one outside any task
	log      *record.Log   // nil unless it is being recorded
	finished chan struct{} // nil if the caller is a runner, which waits on the scope
	work     starter
	opening  job // starts the work, for a caller that holds none of the pool's workers

	failed  atomic.Bool
	mu      sync.Mutex
	err     error
	claims  map[*claim]struct{} // that wait
	unwatch func() bool         // nil until one has
}

// starter is the work of a run. It may return a job that it made ready and did not queue.
type starter interface{ start(r *runner) *job }

// Run runs g on the [Current] pool. See [Pool.Run].
func Run(ctx context.Context, g *dag.Graph) error { return Current(ctx).Run(ctx, g) }

// Run runs each task of g once, after its predecessors, and returns when all
// are done. If a task fails or ctx is cancelled, no more tasks start; Run waits
// for the running ones and returns the first error, unchanged, or ctx.Err().
// It needs no worker for that, however busy the pool is.
//
// A task may call Run. The tasks of that graph inherit its priority, and its
// worker stays in use while it waits.
func (p *Pool) Run(ctx context.Context, g *dag.Graph) (err error) {
	switch {
	case p == nil:
		return errZeroPool
	case g == nil:
		return errNilGraph
	}
	n, caller := new(run), currentRunner(ctx)
	if err := n.open(ctx, p, caller); err != nil {
		return err
	}
	defer n.close()
	graph := (*taskgraph.Graph)(g)
	if err := graph.Acquire(); err != nil {
		return err
	}
	defer func() { err = worse(err, graph.Release()) }()
	plan, err := graph.Plan()
	if err != nil {
		return err
	}
	if err := ctx.Err(); err != nil || plan.Len() == 0 {
		return err
	}
	root := &frame{run: n, plan: plan, held: n.held, level: n.caller.level, node: taskgraph.AnyNode}
	if n.log != nil {
		root.beginRecords(n.reserveRecords(caller, int(plan.Len())))
	}
	n.await(root, caller)
	return n.error()
}

// Do calls body as a task of p, and returns its error. [For], [Join] and the
// other functions of this package then use p when body calls them. It is
// [Pool.Run] on a graph of that one task. See also [WithPool].
func (p *Pool) Do(ctx context.Context, body func(ctx context.Context) error) error {
	if body == nil {
		return errNilFunction
	}
	g := dag.New()
	g.Add(body).Name("Pool.Do")
	return p.Run(ctx, g)
}

// open admits the run to p, until close. The caller is nil outside any task.
func (n *run) open(ctx context.Context, p *Pool, caller *runner) (err error) {
	if caller != nil {
		n.caller = caller.activity
	}
	if caller != nil && caller.pool == p {
		n.parent, n.outer, n.share = caller.scope, caller.scope.run, caller.worker.share
	} else if n.share, err = p.admit(ctx); err != nil {
		return err
	}
	if caller == nil {
		caller = registeredRunner() // in Block
	}
	n.run = n
	n.origin, n.held = originOf(ctx, caller)
	if log := record.From(ctx); log.Enter() {
		n.log = log
	}
	n.ctx, n.cancel = context.WithCancelCause(ctx)
	n.taskCtx = n.ctx
	return nil
}

func (n *run) close() {
	if n.unwatch != nil {
		n.unwatch()
	}
	if n.log != nil {
		n.log.Leave()
	}
	if n.cancel(nil); n.outer == nil {
		n.share.pool.dismiss(n.share)
	}
}

// stemsFrom reports whether n, which may be nil, or a run that may be waiting for it
// is one of those sought.
func (n *run) stemsFrom(sought func(*run) bool) bool {
	for ; n != nil && !n.ended(); n = n.origin {
		if sought(n) {
			return true
		}
	}
	return false
}

// await starts the work, and returns when it has finished the run.
func (n *run) await(work starter, caller *runner) {
	if n.outer != nil {
		caller.wait(&n.scope, work.start(caller))
		return
	}
	n.work, n.opening.source, n.finished = work, n, make(chan struct{})
	n.share.enter(&n.opening)
	if caller != nil {
		defer caller.stepIn(caller.stepOut())
	}
	n.waitOutside()
}

// A run is the source of one job, which starts its work.
func (n *run) execute(r *runner, _ *job) *job {
	r.pool.queued.Add(-1)
	return n.work.start(r)
}

func (n *run) within() *scope { return &n.scope }

func (n *run) fail(err error) {
	n.mu.Lock()
	n.err = worse(n.err, err)
	n.mu.Unlock()
	n.failed.Store(true)
	n.cancel(err)
}

func (n *run) error() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.err
}

// stopped reports whether tasks must no longer start.
func (n *run) stopped() bool {
	err := n.ctx.Err()
	if err != nil && !n.failed.Load() {
		n.fail(err)
	}
	return err != nil
}

// finish lets the caller go on. The runner is nil for the feed of a stream.
func (n *run) finish(r *runner) {
	n.end(r)
	if n.finished == nil {
		return
	}
	if close(n.finished); r != nil && !r.worker.share.private { // or else this is the caller
		runtime.Gosched() // it may have no other processor to go on with
	}
}
