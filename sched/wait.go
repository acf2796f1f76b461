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

func (s *scope) contains(j *job) bool {
	for inner := j.source.within(); inner != nil; inner = inner.parent {
		if inner == s {
			return true
		}
	}
	return false
}

// end lets the waiter go on, which may reuse s at once.
func (s *scope) end(by *runner) {
	switch waiter := s.state.Swap(scopeEnded); {
	case waiter == nil:
	case waiter.pool == by.pool:
		by.worker.push(&waiter.resume)
	default:
		waiter.pool.post(&waiter.pool.inbox, &waiter.resume)
	}
}

// wait returns when s has ended, perhaps with another worker than before.
//
// On its own stack r runs only jobs that s needs. So the stack gets no deeper
// than in a serial run, and nothing on it can depend on what lies beneath. For
// any other job r passes the worker to a new goroutine, and suspends.
func (r *runner) wait(s *scope) {
	outer := r.activity
	r.pauseRecord()
	defer func() {
		r.activity = outer
		if !s.ended() { // a job has called Goexit
			r.suspend(s, nil)
		}
		r.resumeRecord()
		r.label(outer.task)
	}()
	var j *job
	for !s.ended() {
		if j == nil {
			j = r.search(s)
		}
		if j == nil || !s.contains(j) {
			r.activity = outer
			r.suspend(s, j)
			return
		}
		j = r.do(j)
	}
}

// suspend blocks until s has ended. Meanwhile r's worker does next, or sleeps.
func (r *runner) suspend(s *scope, next *job) {
	if r.handoff == nil {
		r.handoff = make(chan *worker, 1)
	}
	r.resume.level = r.level
	if !s.state.CompareAndSwap(nil, r) {
		r.requeue(next)
		return
	}
	if next == nil {
		r.pool.sleep(r.release())
	} else if resumed, ok := next.source.(*runner); ok {
		resumed.execute(r, next)
	} else {
		r.pool.startRunner(r.release(), next)
	}
	r.hold(<-r.handoff)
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
