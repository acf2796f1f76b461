package sched

import "sync/atomic"

// scope is a run or a fork, seen as something that one runner waits for.
type scope struct {
	parent *scope // the scope in which the waiter is working, on the same pool
	run    *run   // the innermost one, which may be this scope itself
	// state is nil, then perhaps the runner that has suspended, then scopeEnded.
	state atomic.Pointer[runner]
}

var scopeEnded = new(runner)

func (s *scope) ended() bool { return s.state.Load() == scopeEnded }

// isWithin reports whether outer cannot end before s, which may be nil, has.
func (s *scope) isWithin(outer *scope) bool {
	for s != nil && s != outer {
		s = s.parent
	}
	return s != nil
}

// end lets the waiter go on, which may reuse s at once.
func (s *scope) end(by *runner) {
	if waiter := s.state.Swap(scopeEnded); waiter != nil {
		by.worker.push(&waiter.resume)
	}
}

// wait returns when s has ended, perhaps with another worker than before. It begins
// with j, unless that is nil.
//
// On its own stack r runs only jobs that s needs. So the stack gets no deeper
// than in a serial run, and nothing on it can depend on what lies beneath. For
// any other job r passes the worker to a new goroutine, and suspends.
func (r *runner) wait(s *scope, j *job) {
	outer, share := r.activity, r.worker.share
	r.pauseRecord()
	defer func() {
		r.enter(outer)
		if !s.ended() { // a job has called Goexit
			r.suspend(s, nil)
		}
		w := r.worker
		if w.share == nil || w.share.home != share.home { // its search has led it away
			w.attach(share)
		}
		w.counts.work(r.pool)
		r.resumeRecord()
	}()
	for !s.ended() {
		if j == nil {
			j = r.search(s)
		}
		if j == nil || !j.source.within().isWithin(s) {
			r.activity = outer
			r.suspend(s, j)
			return
		}
		j = r.do(j)
	}
}

// suspend blocks until s has ended. Meanwhile r's worker does next, or sleeps.
func (r *runner) suspend(s *scope, next *job) {
	r.prepareResume(r.level)
	if !s.state.CompareAndSwap(nil, r) {
		r.requeue(next)
		return
	}
	r.pool.waiters.Add(1)
	defer r.pool.waiters.Add(-1)
	if next == nil {
		r.pool.sleep(r.release())
	} else if resumed, ok := next.source.(*runner); ok {
		resumed.execute(r, next)
	} else {
		r.pool.startRunner(r.release(), next)
	}
	r.hold(<-r.handoff)
}

func (r *runner) prepareResume(level uint8) {
	if r.handoff == nil {
		r.handoff = make(chan *worker, 1)
	}
	r.resume.level = level
}

// requeue gives back a job, or nil, that r has taken and will not do.
func (r *runner) requeue(j *job) {
	if j != nil {
		r.worker.push(j)
	}
}

// A suspended runner is the source of one job, which hands it the worker. The
// runner that did the job then ends.
func (r *runner) execute(by *runner, _ *job) *job {
	r.handoff <- by.release()
	return nil
}

func (r *runner) within() *scope { return nil }
