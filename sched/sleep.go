package sched

import (
	"math/bits"
	"runtime"
	"slices"

	"github.com/pluqpar/pluqpar/sched/internal/patience"
)

// No wake-up is lost. A worker must be woken when all of this holds:
//
//	some share is listed, some worker sleeps, and no worker is searching.
//
// Only three steps can make it true: announce lists a share, sleep adds a sleeper,
// and stopSearching removes a searcher. Each writes first and then tests the whole
// condition. Go's atomics are sequentially consistent, so the step that writes
// last sees the writes of the others, and wakes a worker.
//
// It remains that a share with a job is listed. Two races decide that, and in each
// both sides write before they read, so one sees the other's write:
//
//   - announce pushes the job and then reads its bit; retract clears the bit and
//     then reads the queues.
//   - announce sets the bit and then reads whether the share is listed; the queue
//     of turns strikes it off and then reads the bits.
//
// A stand-in is woken in the same way: when its share has a bit set, it dozes, and
// it is entitled. Whoever makes one of these true then calls rouse.
//
// No counter of events could wrap: the counts are of workers. Package
// internal/wakeup checks a model of these steps in every interleaving.

// pollsPerYield keeps a spinning worker from holding up other goroutines
// for more than a few microseconds.
const pollsPerYield = 2048

// announce makes a job that was just queued known to all.
func (s *share) announce(level uint8) {
	s.mark(level)
	if s.pool.sleeping.Load() > 0 {
		s.pool.wakeIfNeeded()
	}
}

// mark is announce without the waking.
func (s *share) mark(level uint8) {
	bit := uint32(1) << level
	if s.Levels.Load()&bit != 0 {
		return
	}
	if s.Levels.Or(bit); !s.private {
		s.pool.turns.List(&s.Party)
		s.standIn.rouse()
	}
}

// retract clears the bit of a level that was found empty.
func (s *share) retract(level uint8) {
	s.Levels.And(^(uint32(1) << level))
	if s.holds(level) {
		s.announce(level)
	}
}

// sleep gives up a worker.
func (p *Pool) sleep(w *worker) {
	if w.standIn != nil {
		w.standIn.doze()
		return
	}
	if w.share != nil {
		w.detach()
	}
	w.counts.rest(p.now())
	p.mu.Lock()
	p.sleepers = append(p.sleepers, w)
	p.sleeping.Add(1)
	p.mu.Unlock()
	p.wakeIfNeeded()
}

func (p *Pool) stopSearching() {
	p.searching.Add(-1)
	p.wakeIfNeeded()
}

// wakeIfNeeded wakes one worker, which recruits others only when it finds a job.
// So a narrow graph does not keep a wide pool spinning.
func (p *Pool) wakeIfNeeded() {
	if !p.turns.Empty() && p.sleeping.Load() > 0 && p.searching.Load() == 0 {
		p.wake(anyNode, false)
	}
}

// recruit is called by a searcher that has found a job. It wakes two more while
// the other searchers are too few for the jobs that are left, so that a pool
// fills in a logarithmic number of wake-up times.
func (s *share) recruit() {
	for range 2 {
		if s.pool.sleeping.Load() == 0 || !s.holdsAtLeast(int(s.pool.searching.Load())) {
			return
		}
		s.pool.wake(anyNode, false)
	}
}

// holdsAtLeast reports whether the workers' own queues have so many jobs.
func (s *share) holdsAtLeast(jobs int) bool {
	for set := s.Levels.Load(); set != 0; set &= set - 1 {
		for i := range s.lanes {
			if jobs -= s.lanes[i].Load().len(uint8(bits.TrailingZeros32(set))); jobs <= 0 {
				return true
			}
		}
	}
	return false
}

// wake starts a runner on a sleeping worker, which counts as searching from now on.
// A caller that is about to block offers the runner its processor.
func (p *Pool) wake(node int, offersProcessor bool) {
	if p.sleeping.Load() == 0 {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	w := p.takeSleeper(node)
	if w == nil {
		return
	}
	p.searching.Add(1)
	p.startRunner(w, nil)
	if !offersProcessor {
		// Go keeps the newest goroutine for the processor that started it, and an
		// idle one sleeps for some 50 µs before taking it. Let that be another.
		p.runners.Go(func() error { return nil })
	}
}

// takeSleeper prefers a worker of the node, then the one whose caches are
// warmest. The caller holds p.mu.
func (p *Pool) takeSleeper(node int) *worker {
	if len(p.sleepers) == 0 || p.stopped.Load() {
		return nil
	}
	i := len(p.sleepers) - 1
	if node != anyNode {
		if near := slices.IndexFunc(p.sleepers, func(w *worker) bool { return w.node == node }); near >= 0 {
			i = near
		}
	}
	w := p.sleepers[i]
	p.sleepers = slices.Delete(p.sleepers, i, i+1)
	p.sleeping.Add(-1)
	return w
}

// search spins for a job. It returns nil when its patience is up, or as soon as the
// awaited scope, if there is one, has ended. A stand-in has no patience.
func (r *runner) search(awaited *scope) *job {
	if j := r.worker.find(); j != nil || r.worker.standIn != nil {
		return j
	}
	r.pool.searching.Add(1)
	return r.spin(awaited)
}

// spin is search for a runner that already counts as searching.
func (r *runner) spin(awaited *scope) *job {
	p, w := r.pool, r.worker
	defer p.stopSearching()
	start := p.now()
	w.counts.rest(start)
	for limit := start + patience.Of(len(p.workers)); p.now() < limit && !p.stopped.Load(); {
		for range pollsPerYield {
			if awaited != nil && awaited.ended() {
				return nil
			}
			if j := w.find(); j != nil {
				w.counts.work(p)
				w.share.recruit()
				return j
			}
		}
		yieldCPU()
		if r.unpin == nil { // on a locked thread a yield costs two thread switches
			runtime.Gosched()
		}
	}
	w.detach()
	return nil
}
