package sched

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/sched/internal/inflight"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

var (
	errSubmitFromTask = errors.New("sched: a task cannot submit to the stream that it is part of, since it might wait for itself; use Expand, or submit from the feeding function")
	errStreamEnded    = errors.New("sched: submit was called after the stream's feeding function had returned")
)

// Stream runs a graph while feed builds it, on the [Current] pool, and returns when
// feed has returned and all tasks are done. It fails as [Run] does, and also with
// the error or panic of feed: the tasks that have not started by then never do.
//
// Each graph that feed submits starts at once. Its tasks follow the earlier ones
// whose data they share, as if all were one graph. submit waits while more than
// window tasks would be unfinished; a larger graph waits until none is. What is done
// is forgotten, so a stream of any length takes constant memory. Once the stream has
// failed or is cancelled, submit returns that error. If only the context given to
// submit ends, it returns that error without the graph, and the stream goes on.
//
// feed runs on the calling goroutine without a worker, so it may block. Until it
// returns, anyone may call submit but the stream's own tasks and their goroutines.
func Stream(ctx context.Context, window int, feed func(ctx context.Context, submit func(context.Context, *dag.Graph) error) error) error {
	switch {
	case feed == nil:
		return errNilFunction
	case window < 1:
		return fmt.Errorf("sched: a stream needs a window of at least 1 task, not %d", window)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	s, caller := &stream{window: window, room: make(chan struct{}, 1), submitting: make(chan struct{}, 1)}, currentRunner(ctx)
	if err := s.open(ctx, Current(ctx), caller); err != nil {
		return err
	}
	defer s.close()
	s.finished = make(chan struct{})
	if s.log != nil {
		s.head, s.table.Remember = &s.reserveRecords(caller, 1)[0], true
	}
	if caller != nil {
		defer caller.stepIn(caller.stepOut())
	}
	if s.log != nil {
		s.detour = (&detour{head: s.head}).begin()
		defer s.detour.end()
	}
	s.drive(feed)
	return s.error()
}

// stream is a run whose frames arrive one by one.
type stream struct {
	run
	window int
	head   *record.Task
	detour *detour       // of feed, if it is being recorded
	parts  atomic.Int64  // feed, and the unfinished batches
	room   chan struct{} // tells a waiting submit to look again

	submitting chan struct{} // a lock over the next two, for which the wait can be given up
	fed        bool          // feed has returned
	batches    int64

	order      sync.Mutex
	table      inflight.Table[member]
	unfinished int // tasks
	wanted     int // room for so many, by a waiting submit; or 0
}

// drive calls feed, and waits for the tasks however that ends.
func (s *stream) drive(feed func(context.Context, func(context.Context, *dag.Graph) error) error) {
	s.parts.Store(1)
	returned := false
	defer func() {
		if !returned {
			s.fail(abortedIn("the feeding function of Stream", s.caller.task, recover()))
		}
		s.submitting <- struct{}{}
		s.fed = true
		<-s.submitting
		s.leave(nil)
		s.waitOutside()
	}()
	if err := feed(s.ctx, s.submit); err != nil {
		s.fail(err)
	}
	returned = true
}

func (s *stream) leave(r *runner) {
	if s.parts.Add(-1) == 0 {
		s.finish(r)
	}
}

func (s *stream) submit(ctx context.Context, g *dag.Graph) error {
	if origin, _ := originOf(ctx, runnerOf(ctx)); origin.stemsFrom(func(n *run) bool { return n == &s.run }) {
		return errSubmitFromTask
	}
	added := false
	if s.lock(ctx) {
		defer func() { <-s.submitting }()
		if s.fed {
			return errStreamEnded
		}
		var err error
		if added, err = s.add(ctx, (*taskgraph.Graph)(g)); err != nil {
			s.fail(err)
		}
	}
	switch {
	case s.stopped():
		return s.error()
	case !added:
		return ctx.Err()
	}
	return nil
}

// lock reports whether the caller got s.submitting before ctx ended.
func (s *stream) lock(ctx context.Context) bool {
	select {
	case s.submitting <- struct{}{}:
		return true
	default:
	}
	return Block(ctx, func(ctx context.Context) error {
		select {
		case s.submitting <- struct{}{}:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}) == nil
}

func (s *stream) add(ctx context.Context, g *taskgraph.Graph) (added bool, err error) {
	if g == nil {
		return false, errNilGraph
	}
	if err := g.Acquire(); err != nil {
		return false, err
	}
	plan, err := g.Plan()
	if err != nil || g.Len() == 0 || !s.awaitRoom(ctx, g.Len()) {
		return g.Len() == 0, worse(err, g.Release())
	}
	b := &batch{frame: frame{run: &s.run, plan: plan, held: s.held, level: s.caller.level, node: taskgraph.AnyNode}, stream: s, number: s.batches, accesses: g.Accesses()}
	b.batch, b.groups = b, make([]*inflight.Group[member], len(b.accesses))
	if s.log != nil {
		b.beginRecords(s.log.Extend(s.head, int(plan.Len())))
		if d := currentDetour(); d == s.detour && d.last != nil && currentRunner(ctx) == nil {
			for i := range b.records.tasks { // feed has waited for its last call
				b.records.tasks[i].Follow(d.last)
			}
		}
	}
	s.parts.Add(1)
	for _, i := range b.enter(make([]int32, 0, 16)) {
		j := &job{source: &b.frame, index: i, level: plan.Priority(i, b.level, 0)}
		if !s.share.sendToNode(j, b.preferredNode(i), anyNode) {
			s.share.post(j)
		}
	}
	if s.batches++; s.batches == 1 && s.outer == nil {
		s.share.welcome()
		s.share.pool.wakeIfNeeded()
	}
	return true, nil
}

// awaitRoom counts so many tasks in, or reports that the stream has stopped or ctx has ended.
func (s *stream) awaitRoom(ctx context.Context, tasks int) bool {
	for !s.stopped() && ctx.Err() == nil {
		s.order.Lock()
		fits := s.fits(tasks)
		if s.wanted = tasks; fits {
			s.unfinished, s.wanted = s.unfinished+tasks, 0
		}
		s.order.Unlock()
		if fits {
			return true
		}
		_ = Block(ctx, func(ctx context.Context) error {
			select {
			case <-s.room:
			case <-s.ctx.Done():
			case <-ctx.Done():
			}
			return nil
		})
	}
	return false
}

func (s *stream) fits(tasks int) bool { return s.unfinished == 0 || tasks <= s.window-s.unfinished }
