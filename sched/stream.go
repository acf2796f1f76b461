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
	errSubmitFromTask = errors.New("sched: a task cannot submit to a stream, since it might wait for itself; use Expand, or submit from the feeding function")
	errStreamEnded    = errors.New("sched: submit was called after the stream's feeding function had returned")
)

// Stream runs a graph while feed builds it, on the [Current] pool, and returns when
// feed has returned and all tasks are done. It fails as [Run] does, and also with
// the error or panic of feed.
//
// Each graph that feed submits starts at once. Its tasks follow the earlier ones
// whose data they share, as if all were one graph. submit waits while more than
// window tasks would be unfinished; a larger graph waits until none is. What is done
// is forgotten, so a stream of any length takes constant memory. Once the stream has
// failed or is cancelled, submit returns that error.
//
// feed runs on the calling goroutine without a worker, so it may block. It and its
// goroutines may call submit; tasks may not.
func Stream(ctx context.Context, window int, feed func(ctx context.Context, submit func(*dag.Graph) error) error) error {
	switch {
	case feed == nil:
		return errNilFunction
	case window < 1:
		return fmt.Errorf("sched: a stream needs a window of at least 1 task, not %d", window)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	s, caller := &stream{window: window, room: make(chan struct{}, 1)}, currentRunner(ctx)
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
	s.drive(feed)
	return s.error()
}

// stream is a run whose frames arrive one by one.
type stream struct {
	run
	window int
	head   *record.Task
	parts  atomic.Int64  // feed, and the unfinished batches
	room   chan struct{} // tells a waiting submit to look again

	submitting sync.Mutex
	fed        bool // feed has returned
	begun      bool

	order      sync.Mutex
	table      inflight.Table[member]
	unfinished int // tasks
	wanted     int // room for so many, by a waiting submit; or 0
}

// drive calls feed, and waits for the tasks however that ends.
func (s *stream) drive(feed func(context.Context, func(*dag.Graph) error) error) {
	s.parts.Store(1)
	returned := false
	defer func() {
		if !returned {
			s.fail(aborted(s.caller.task, recover()))
		}
		s.submitting.Lock()
		s.fed = true
		s.submitting.Unlock()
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

func (s *stream) submit(g *dag.Graph) error {
	if r := registeredRunner(); r != nil && (r.worker != nil || r.scope.isWithin(&s.scope)) {
		return errSubmitFromTask
	}
	s.submitting.Lock()
	defer s.submitting.Unlock()
	if s.fed {
		return errStreamEnded
	}
	if err := s.add((*taskgraph.Graph)(g)); err != nil {
		s.fail(err)
	}
	if s.stopped() {
		return s.error()
	}
	return nil
}

func (s *stream) add(g *taskgraph.Graph) error {
	if g == nil {
		return errNilGraph
	}
	if err := g.Acquire(); err != nil {
		return err
	}
	plan, err := g.Plan()
	if err != nil || g.Len() == 0 || !s.awaitRoom(g.Len()) {
		return worse(err, g.Release())
	}
	b := &batch{frame: frame{run: &s.run, plan: plan, level: s.caller.level, node: taskgraph.AnyNode}, stream: s, accesses: g.Accesses()}
	b.batch, b.groups = b, make([]*inflight.Group[member], len(b.accesses))
	if s.log != nil {
		b.beginRecords(s.log.Extend(s.head, int(plan.Len())))
	}
	s.parts.Add(1)
	for _, i := range b.enter(make([]int32, 0, 16)) {
		j := &job{source: &b.frame, index: i, level: plan.Priority(i, b.level, 0)}
		if !s.share.sendToNode(j, b.preferredNode(i), anyNode) {
			s.share.post(j)
		}
	}
	if !s.begun && s.outer == nil {
		s.begun = true
		s.share.welcome()
		s.share.pool.wakeIfNeeded()
	}
	return nil
}

// awaitRoom counts so many tasks in, or reports that the stream has stopped.
func (s *stream) awaitRoom(tasks int) bool {
	for !s.stopped() {
		s.order.Lock()
		fits := s.fits(tasks)
		if s.wanted = tasks; fits {
			s.unfinished, s.wanted = s.unfinished+tasks, 0
		}
		s.order.Unlock()
		if fits {
			return true
		}
		select {
		case <-s.room:
		case <-s.ctx.Done():
		}
	}
	return false
}

func (s *stream) fits(tasks int) bool { return s.unfinished == 0 || tasks <= s.window-s.unfinished }
