package sched

import (
	"runtime"
	"slices"
	"time"
)

// No wake-up is lost. Three steps touch the shared state, and each writes one
// thing before it reads another:
//
//	announce:  push the job;       read its bit, and set it;  read sleeping, and wake one
//	retract:   clear the bit;      read the queues, and announce what is there
//	sleep:     raise sleeping;     read the bits, and wake one if any is set
//
// Go's atomics are sequentially consistent, so of two such steps at least one
// sees the other's write. Between announce and retract: a queued job has its bit
// set, or some goroutine is on its way to announcing it. Between announce and
// sleep: the announcer sees the sleeper, or the sleeper sees the bit. And a worker
// that is awake only sleeps through this step. There is no counter of events that
// could wrap: sleeping lies between 0 and the number of workers.

const (
	// spinTime is how long a worker looks for work before it sleeps: a few times
	// what it costs to wake a thread.
	spinTime = 200 * time.Microsecond
	// pollsPerYield keeps a spinning worker from holding up other goroutines
	// for more than a few microseconds.
	pollsPerYield = 2048
)

// announce makes a job that was just queued, perhaps in an inbox, known to all.
func (p *Pool) announce(level uint8, in *inbox) {
	if bit := uint32(1) << level; p.levels.Load()&bit == 0 {
		p.levels.Or(bit)
	}
	if p.sleeping.Load() > 0 {
		p.wake(in)
	}
}

// retract clears the bit of a level that was found empty.
func (p *Pool) retract(level uint8) {
	p.levels.And(^(uint32(1) << level))
	if p.holds(level) {
		p.announce(level, nil)
	}
}

// sleep gives up a worker.
func (p *Pool) sleep(w *worker) {
	for level := range w.queues {
		w.queues[level].Trim()
	}
	p.mu.Lock()
	p.sleepers = append(p.sleepers, w)
	p.sleeping.Add(1)
	p.mu.Unlock()
	if p.levels.Load() != 0 {
		p.wake(nil)
	}
}

// wake starts a runner on a sleeping worker, if there still is one.
func (p *Pool) wake(in *inbox) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if w := p.takeSleeper(in); w != nil {
		p.startRunner(w, nil)
	}
}

// takeSleeper prefers a worker of the node that owns the inbox, then the one
// whose caches are warmest. The caller holds p.mu.
func (p *Pool) takeSleeper(in *inbox) *worker {
	if len(p.sleepers) == 0 || p.stopped.Load() {
		return nil
	}
	i := len(p.sleepers) - 1
	if in != nil && in != &p.inbox {
		if near := slices.IndexFunc(p.sleepers, func(w *worker) bool { return w.nodeInbox == in }); near >= 0 {
			i = near
		}
	}
	w := p.sleepers[i]
	p.sleepers = slices.Delete(p.sleepers, i, i+1)
	p.sleeping.Add(-1)
	return w
}

// search spins for a job. It returns nil when spinTime is up, or as soon as the
// awaited scope, if there is one, has ended.
func (r *runner) search(awaited *scope) *job {
	if j := r.worker.find(); j != nil {
		return j
	}
	for start := time.Now(); time.Since(start) < spinTime && !r.pool.stopped.Load(); {
		for range pollsPerYield {
			if awaited != nil && awaited.ended() {
				return nil
			}
			if j := r.worker.find(); j != nil {
				return j
			}
		}
		if r.unpin == nil { // on a locked thread a yield costs two thread switches
			runtime.Gosched()
		}
	}
	return nil
}
