package sched

import "sync/atomic"

// standIn is a worker beyond the pool's number. It takes the place of one that is
// blocked, and serves only its own share, so that it starts no unrelated task.
type standIn struct {
	worker
	entitled func() bool           // whether it may start another job
	stall    atomic.Pointer[stall] // that it was added for, until it first dozes
	dozing   atomic.Bool
}

// newSpareWorker returns a worker for the last lane of s.
func (s *share) newSpareWorker(w *worker, index int) *worker {
	p := s.pool
	*w = worker{pool: p, index: index, slot: len(p.workers), node: anyNode, counts: &p.spareCounts}
	w.attach(s)
	return w
}

// newShareWithStandIn returns a share that gets on even if no worker comes to it.
func (p *Pool) newShareWithStandIn(index int, entitled func() bool) *share {
	s := p.newShare()
	s.standIn = &standIn{entitled: entitled}
	s.newSpareWorker(&s.standIn.worker, index).standIn = s.standIn
	s.standIn.dozing.Store(true)
	return s
}

// rouse starts the stand-in, which may be nil, if it has something to do.
func (in *standIn) rouse() {
	if in == nil || !in.dozing.Load() {
		return
	}
	s := in.share
	if s.Levels.Load() == 0 || !in.entitled() || !in.dozing.CompareAndSwap(true, false) {
		return
	}
	p := s.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.stopped.Load() {
		p.standIns.Add(1)
		p.startRunner(&in.worker, nil)
	}
}

func (in *standIn) doze() {
	in.pool.standIns.Add(-1)
	in.overUntil = 0
	in.dozing.Store(true)
	if in.rouse(); in.dozing.Load() {
		if st := in.stall.Swap(nil); st != nil {
			st.passOn()
		}
	}
}

// guestShare returns the one share of all the goroutines that call with the context
// of r's tasks. A task may be blocked on them while it holds the last worker, so
// they get a stand-in for as long as r holds one.
func (r *runner) guestShare() *share {
	if r.guests.Load() == nil {
		r.guests.CompareAndSwap(nil, r.pool.newShareWithStandIn(int(r.workerIndex.Load()), r.holding.Load))
	}
	return r.guests.Load()
}
