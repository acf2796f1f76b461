package sched

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sys/cpu"

	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched/internal/turns"
)

// Pool is a fixed number of workers, made by [NewPool]. Any number of goroutines
// may use it at once, and share its time. While it has no work it holds no
// goroutine and no thread.
type Pool struct {
	workers   []*worker
	nodes     map[int]int // from the system's numbers to the workers'; nil unless they are pinned to several
	pinning   Pinning
	labels    *labelSet // nil unless asked for
	permanent bool
	made      time.Time

	_         cpu.CacheLinePad
	sleeping  atomic.Int32 // len(sleepers)
	turns     turns.Queue[*share]
	_         cpu.CacheLinePad
	searching atomic.Int32 // workers that are spinning, or waking up to
	_         cpu.CacheLinePad

	shares       sync.Pool
	spareCounts  counts       // of the stand-ins
	standIns     atomic.Int32 // that are awake
	waiters      atomic.Int32 // callers, and runners without a worker
	queued       atomic.Int32 // callers that no worker has come to
	blocked      atomic.Int32 // runners that have stepped out
	awaitingTurn atomic.Int64 // tasks, at a limit
	watchdog     watchdog

	mu       sync.Mutex
	sleepers []*worker
	callers  int
	deserted sync.Cond     // callers has fallen to 0, after Close
	closed   bool          // admits no more callers
	stopped  atomic.Bool   // starts no more runners
	endedAt  time.Duration // when it was closed and deserted, or 0
	idleSeen time.Duration
	runners  errgroup.Group
}

// NewPool returns a pool, or an error that names the option at fault.
func NewPool(options ...Option) (*Pool, error) { return newPoolOn(numa.Detect(), options) }

func newPoolOn(machine *numa.Topology, options []Option) (*Pool, error) {
	var c config
	for _, option := range options {
		if option != nil {
			option(&c)
		}
	}
	seats, err := c.resolve(machine)
	if err != nil {
		return nil, err
	}
	p := newUnpinnedPool(c.workers)
	if seats != nil {
		p.pinning = c.pinning
		p.seat(machine, seats)
	}
	if c.labels {
		p.labels = new(labelSet)
	}
	return p, nil
}

func newUnpinnedPool(workers int) *Pool {
	p := &Pool{workers: make([]*worker, workers), pinning: PinOff, made: time.Now()}
	p.deserted.L = &p.mu
	for i := range p.workers {
		p.workers[i] = &worker{pool: p, index: i, slot: i, node: anyNode, counts: new(counts)}
		p.workers[i].counts.rest(0)
	}
	p.sleepers = slices.Clone(p.workers)
	slices.Reverse(p.sleepers) // the last one wakes first
	p.sleeping.Store(int32(workers))
	return p
}

var defaultPool = sync.OnceValue(func() *Pool {
	p := newUnpinnedPool(min(runtime.GOMAXPROCS(0), runtime.NumCPU()))
	p.permanent = true
	return p
})

// Default returns the pool that serves when none is named. It is unpinned, and
// takes its size from GOMAXPROCS at the first call. Closing it does nothing.
func Default() *Pool { return defaultPool() }

// Current returns the pool on which [Run], [Join] and [For] would work: the one
// chosen by [WithPool], or that of the task that is calling or was given ctx, or
// else the default one.
func Current(ctx context.Context) *Pool {
	if chosen, ok := ctx.Value(poolKey{}).(*Pool); ok {
		return chosen
	}
	if r := currentRunner(ctx); r != nil {
		return r.pool
	}
	if host := hostOf(ctx); host != nil {
		return host.pool
	}
	if blocked := registeredRunner(); blocked != nil {
		return blocked.pool
	}
	return Default()
}

// Workers returns the number of workers.
func (p *Pool) Workers() int { return len(p.workers) }

// Close makes later runs fail with [ErrClosed], and waits until those under way
// have finished, every goroutine of the pool has ended and every thread has its
// affinity back. Called by one of the pool's own tasks, or by a task that one of
// them has started on another pool, it does not wait. It may be called more than once.
func (p *Pool) Close() {
	if p.permanent {
		return
	}
	p.mu.Lock()
	p.closed = true
	p.endIfDeserted()
	p.mu.Unlock()
	if r := registeredRunner(); r != nil && r.scope.run.stemsFrom(func(n *run) bool { return n.share.pool == p }) {
		return
	}
	p.mu.Lock()
	for p.callers > 0 {
		p.deserted.Wait()
	}
	p.stopped.Store(true)
	p.mu.Unlock()
	_ = p.runners.Wait() // runners return no errors
}

// endIfDeserted is called with p.mu held.
func (p *Pool) endIfDeserted() {
	if p.closed && p.callers == 0 && p.endedAt == 0 {
		p.endedAt = p.now() + 1
		p.deserted.Broadcast()
	}
}
