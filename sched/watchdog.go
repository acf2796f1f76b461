package sched

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
)

// A goroutine may wait in this package while it holds a lock, such as that of a
// sync.Once, on which the tasks of all workers then block. The watchdog finds
// that, and gives stand-ins to the work that the goroutine may be waiting for.
//
// A program that has stalled once is likely to do it again, at each use of the
// lock. So the pool is then wary for a while: it looks sooner, and lets turns run
// over, so that a short holder ends before its worker goes to a task that blocks.

const (
	stallTime    = 100 * time.Millisecond // without a new task, before it looks
	maxStallTime = 16 * stallTime

	waryTime      = 5 * time.Second
	waryStallTime = time.Millisecond
	overtime      = 20 * time.Millisecond
)

type watchdog struct {
	armed     bool                  // under the pool's lock
	waryUntil atomic.Int64          // on the pool's clock; 0 if it is not wary
	stall     atomic.Pointer[stall] // that the last census found, or nil
	tickets   atomic.Uint64
	mu        sync.Mutex // over a census, and over the state of a stall
}

// progress changes whenever one of the pool's own workers starts a task.
func (p *Pool) progress() (tasks uint64) {
	for _, w := range p.workers {
		tasks += w.counts.tasks.Load()
	}
	return tasks
}

// watch looks at the pool after a while, and again for as long as it has callers.
func (p *Pool) watch(while time.Duration) {
	progress := p.progress()
	time.AfterFunc(max(while, goroutine.CensusInterval()), func() {
		p.mu.Lock()
		armed := p.callers > 0
		p.watchdog.armed = armed
		p.mu.Unlock()
		switch {
		case !armed:
		case p.stalled(progress) && !p.examine(progress):
			p.watch(min(2*while, maxStallTime))
		default:
			p.watch(p.stallTime())
		}
	})
}

func (p *Pool) stallTime() time.Duration {
	if p.wary() {
		return waryStallTime
	}
	return stallTime
}

func (p *Pool) wary() bool {
	until := p.watchdog.waryUntil.Load()
	if until != 0 && p.now() >= time.Duration(until) {
		p.watchdog.waryUntil.CompareAndSwap(until, 0)
		return false
	}
	return until != 0
}

// stalled reports whether jobs are waiting behind busy workers that have started
// nothing new. A lone caller's own tasks cannot be in the way of its work.
func (p *Pool) stalled(progress uint64) bool {
	return p.sleeping.Load() == 0 && p.waiters.Load() > 1 && !p.turns.Empty() && p.progress() == progress
}

// examine starts stand-ins if all workers are blocked, and reports whether it did.
func (p *Pool) examine(progress uint64) bool {
	dog := &p.watchdog
	dog.mu.Lock()
	defer dog.mu.Unlock()
	census := goroutine.TakeCensus()
	for _, w := range p.workers {
		if !w.blockedIn(census) {
			dog.stall.Store(nil)
			return false
		}
	}
	st := dog.stall.Load()
	if st == nil || st.progress != progress {
		st = &stall{pool: p, progress: progress, helped: map[*share]bool{}}
		dog.stall.Store(st)
	}
	return st.reinforce(census)
}

// blockedIn reports whether the census, which may be nil, shows w's holder waiting
// for a channel or a lock.
func (w *worker) blockedIn(census *goroutine.Census) bool {
	r := w.holder.Load()
	return census != nil && r != nil && census.Blocked(r.goroutine)
}
