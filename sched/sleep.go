package sched

import (
	"runtime"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/patience"
)

// No wake-up is lost. A worker must be woken when all of this holds:
//
//	some level's bit is set, some worker sleeps, and no worker is searching.
//
// Only three steps can make it true: announce sets a bit, sleep adds a sleeper,
// and stopSearching removes a searcher. Each writes first and then tests the whole
// condition. Go's atomics are sequentially consistent, so the step that writes
// last sees the writes of the others, and wakes a worker.
//
// That leaves the bits. announce pushes the job and then reads its bit; retract
// clears the bit and then reads the queues. One of them sees the other's write, so
// a queued job has its bit set, or some goroutine is about to announce it.
//
// No counter of events could wrap: the two counts are of workers.

// pollsPerYield keeps a spinning worker from holding up other goroutines
// for more than a few microseconds.
const pollsPerYield = 2048

// announce makes a job that was just queued, perhaps in an inbox, known to all.
func (p *Pool) announce(level uint8, in *inbox) {
	if bit := uint32(1) << level; p.levels.Load()&bit == 0 {
		p.levels.Or(bit)
	}
	if p.sleeping.Load() > 0 {
		p.wakeIfNeeded(in)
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
	p.wakeIfNeeded(nil)
}

func (p *Pool) stopSearching() {
	p.searching.Add(-1)
	p.wakeIfNeeded(nil)
}

// wakeIfNeeded wakes one worker, which recruits others only when it finds a job.
// So a narrow graph does not keep a wide pool spinning.
//
// A job in an inbox does not wait for a searcher: either it is for another node,
// or its submitter is about to block and leave a processor free.
func (p *Pool) wakeIfNeeded(in *inbox) {
	if p.levels.Load() == 0 || p.sleeping.Load() == 0 || in == nil && p.searching.Load() > 0 {
		return
	}
	p.wake(in)
}

// recruit is called by a searcher that has found a job. It wakes two more while
// the other searchers are too few for the jobs that are left, so that a pool
// fills in a logarithmic number of wake-up times.
func (p *Pool) recruit() {
	for range 2 {
		if p.sleeping.Load() == 0 || !p.holdsAtLeast(int(p.searching.Load())) {
			return
		}
		p.wake(nil)
	}
}

// wake starts a runner on a sleeping worker, which counts as searching from now on.
func (p *Pool) wake(in *inbox) {
	p.mu.Lock()
	defer p.mu.Unlock()
	w := p.takeSleeper(in)
	if w == nil {
		return
	}
	p.searching.Add(1)
	p.startRunner(w, nil)
	if in != &p.inbox {
		// Go keeps the newest goroutine for the processor that started it, and an
		// idle one sleeps for some 50 µs before taking it. Let that be another.
		p.runners.Go(func() error { return nil })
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

// search spins for a job. It returns nil when its patience is up, or as soon as the
// awaited scope, if there is one, has ended.
func (r *runner) search(awaited *scope) *job {
	if j := r.worker.find(); j != nil {
		return j
	}
	r.pool.searching.Add(1)
	return r.spin(awaited)
}

// spin is search for a runner that already counts as searching.
func (r *runner) spin(awaited *scope) *job {
	defer r.pool.stopSearching()
	limit := patience.Of(len(r.pool.workers))
	for start := time.Now(); time.Since(start) < limit && !r.pool.stopped.Load(); {
		for range pollsPerYield {
			if awaited != nil && awaited.ended() {
				return nil
			}
			if j := r.worker.find(); j != nil {
				r.pool.recruit()
				return j
			}
		}
		yieldCPU()
		if r.unpin == nil { // on a locked thread a yield costs two thread switches
			runtime.Gosched()
		}
	}
	return nil
}
