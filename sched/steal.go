package sched

import "math/bits"

// find takes a job of the highest priority in the whole pool, the worker's own
// newest if it has one. It returns nil if no level is announced.
func (w *worker) find() *job {
	p := w.pool
	for {
		levels := p.levels.Load()
		if levels == 0 {
			return nil
		}
		level := uint8(bits.Len32(levels) - 1)
		if j := w.queues[level].Pop(); j != nil {
			return j
		}
		if j := w.steal(level); j != nil {
			return j
		}
		p.retract(level)
	}
}

// outranked reports whether a job above this priority may be waiting.
func (p *Pool) outranked(priority uint8) bool { return p.levels.Load()>>priority > 1 }

// steal takes the oldest job of one priority from the nearest place that has one.
func (w *worker) steal(level uint8) *job {
	p := w.pool
	if w.nodeInbox != nil {
		if j := w.nodeInbox.queues[level].Steal(); j != nil {
			return j
		}
	}
	if j := p.inbox.queues[level].Steal(); j != nil {
		return j
	}
	for i := 1; i < len(p.workers); i++ {
		if j := w.victim(i).queues[level].Steal(); j != nil {
			return j
		}
	}
	for _, remote := range p.nodeInboxes {
		if j := remote.queues[level].Steal(); j != nil {
			return j
		}
	}
	return nil
}

// victim returns the i-th nearest worker. Without pinning each worker goes round
// from its own place, so that thieves spread out.
func (w *worker) victim(i int) *worker {
	if w.victims != nil {
		return w.victims[i]
	}
	workers := w.pool.workers
	if i += w.index; i >= len(workers) {
		i -= len(workers)
	}
	return workers[i]
}

// holds reports whether any queue has a job of this priority.
func (p *Pool) holds(level uint8) bool {
	for _, w := range p.workers {
		if !w.queues[level].Empty() {
			return true
		}
	}
	for _, in := range p.nodeInboxes {
		if !in.queues[level].Empty() {
			return true
		}
	}
	return !p.inbox.queues[level].Empty()
}

// holdsAtLeast reports whether the workers' own queues have so many jobs.
func (p *Pool) holdsAtLeast(jobs int) bool {
	for levels := p.levels.Load(); levels != 0; levels &= levels - 1 {
		for _, w := range p.workers {
			if jobs -= w.queues[bits.TrailingZeros32(levels)].Len(); jobs <= 0 {
				return true
			}
		}
	}
	return false
}
