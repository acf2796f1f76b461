package sched

import (
	"cmp"
	"sync/atomic"
	"time"

	"golang.org/x/sys/cpu"
)

// Stats is a reading of a pool's counters, for a service to export.
type Stats struct {
	// These count from the making of the pool, and never fall.
	Tasks  uint64        // started: those of graphs, ranges of loops, and second calls of Join or Split that ran apart
	Steals uint64        // jobs that a worker took from another's queue
	Idle   time.Duration // that workers spent asleep or looking for a job, summed over them, until Close

	// These are the present state.
	Runs       int // calls from outside the pool that have not returned
	QueuedRuns int // those of them that no worker has come to yet
	Waiting    int // tasks that wait for their turn at a limit or an update
	Blocked    int // tasks that are in Block, feed a stream or wait for another pool
	StandIns   int // workers beyond the pool's number: see [WithWorkers]
}

// Stats reads the counters. It may be called at any time, and holds up no task.
func (p *Pool) Stats() Stats {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := Stats{Tasks: p.spareCounts.tasks.Load(), Steals: p.spareCounts.steals.Load(), Runs: p.callers}
	s.Waiting, s.Blocked, s.StandIns = int(p.awaitingTurn.Load()), int(p.blocked.Load()), int(p.standIns.Load())
	for _, w := range p.workers {
		s.Tasks += w.counts.tasks.Load()
		s.Steals += w.counts.steals.Load()
		idle := time.Duration(w.counts.idle.Load())
		if idle < 0 {
			idle += cmp.Or(p.endedAt, p.now()) + 1
		}
		s.Idle += idle
	}
	// A worker notes the end of a rest a moment after it has read the clock.
	p.idleSeen = max(p.idleSeen, s.Idle)
	s.Idle, s.QueuedRuns = p.idleSeen, min(max(int(p.queued.Load()), 0), s.Runs)
	return s
}

// counts are one worker's.
type counts struct {
	tasks, steals atomic.Uint64
	// idle is the sum of its rests while it works. While it rests, the start of the
	// rest and 1 are taken off, which makes the word negative.
	idle atomic.Int64
	_    cpu.CacheLinePad
}

func (c *counts) rest(now time.Duration) {
	if idle := c.idle.Load(); idle >= 0 {
		c.idle.Store(idle - int64(now) - 1)
	}
}

func (c *counts) work(p *Pool) {
	if idle := c.idle.Load(); idle < 0 {
		c.idle.Store(idle + int64(p.now()) + 1)
	}
}

// now is the pool's clock.
func (p *Pool) now() time.Duration { return time.Since(p.made) }
