package sched

import (
	"context"
	"time"
)

// admit counts a caller from outside, and returns the share for its jobs. It must
// then call dismiss. A goroutine of a task is part of a run under way, so it gets
// in even after Close.
func (p *Pool) admit(ctx context.Context) (*share, error) {
	host := hostOf(ctx)
	guest := host != nil && host.pool == p
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.closed && (!guest || p.callers == 0):
		return nil, ErrClosed
	case len(p.workers) == 0:
		return nil, errZeroPool
	}
	p.callers++
	p.waiters.Add(1)
	if !p.watchdog.armed {
		p.watchdog.armed = true
		p.watch(p.stallTime())
	}
	if guest {
		return host.guestShare(), nil
	}
	s, ok := p.shares.Get().(*share)
	if !ok {
		s = p.newShare()
	}
	s.ticket.Store(p.watchdog.tickets.Add(1))
	return s, nil
}

func (p *Pool) dismiss(s *share) {
	if s.standIn == nil && !s.relieved.Load() {
		p.shares.Put(s)
	}
	p.waiters.Add(-1)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.callers--
	p.endIfDeserted()
}

// enter queues the first job of a caller that is about to block. It does not wait
// for a searcher, since the caller leaves a processor free.
func (s *share) enter(j *job) {
	s.mark(s.inbox.add(j))
	s.welcome()
	s.pool.queued.Add(1)
	s.pool.wake(anyNode, true)
}

// welcome gives a new run the next turn. The goroutines of a task are not new.
func (s *share) welcome() {
	if s.standIn == nil {
		s.pool.turns.Welcome(&s.Party)
	}
}

// waitOutside returns when the run has finished, to a caller that holds no worker.
// Once the run has stopped, the caller clears its jobs away itself. It has to look
// again while tasks are running, since they may leave more behind.
func (n *run) waitOutside() {
	const firstPause, longestPause = 100 * time.Microsecond, 5 * time.Millisecond
	select {
	case <-n.finished:
		return
	case <-n.ctx.Done():
	}
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		n.share.clearStopped()
		if home := n.share.home; home.relieved.Load() {
			for _, annex := range home.pool.turns.Owners() {
				if annex.home == home {
					annex.clearStopped()
				}
			}
		}
		select {
		case <-n.finished:
			return
		case <-time.After(pause):
		}
	}
}

// clearStopped passes through the jobs of runs that have stopped, and those that
// follow from them. That calls nothing of the program's, so it takes no worker.
func (s *share) clearStopped() {
	jobs := s.sweep()
	if len(jobs) == 0 {
		return
	}
	aside := s.pool.newShare()
	aside.private = true
	r := &runner{pool: s.pool, worker: aside.newSpareWorker(new(worker), 0)}
	for _, j := range jobs {
		for j != nil {
			if n := j.run(); n != nil && n.ctx.Err() != nil {
				j = j.source.execute(r, j)
			} else {
				s.post(j)
				j = nil
			}
			if j == nil {
				j = r.worker.take()
			}
		}
	}
}
