package sched

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sys/cpu"

	"github.com/pluqpar/pluqpar/numa"
)

// Pool is a fixed number of workers, made by [NewPool]. Any number of goroutines
// may use it at once. While it has no work it holds no goroutine and no thread.
type Pool struct {
	workers     []*worker
	inbox       inbox          // jobs from goroutines that hold none of the workers
	nodeInboxes map[int]*inbox // jobs that prefer a node; nil unless workers are pinned to several
	pinning     Pinning
	labels      *labelSet // nil unless asked for
	home        *Pool     // the pool itself, or the one that it stands in for
	permanent   bool

	_         cpu.CacheLinePad
	levels    atomic.Uint32 // bit i: some queue may hold a job of priority i
	sleeping  atomic.Int32  // len(sleepers)
	_         cpu.CacheLinePad
	searching atomic.Int32 // workers that are spinning, or waking up to
	_         cpu.CacheLinePad

	mu       sync.Mutex
	sleepers []*worker
	closed   bool        // admits no more callers
	stopped  atomic.Bool // starts no more runners
	callers  sync.WaitGroup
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
	p := &Pool{workers: make([]*worker, workers), pinning: PinOff}
	p.home = p
	for i := range p.workers {
		p.workers[i] = &worker{pool: p, index: i}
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

// Current returns the pool on which [Run], [Join] and [For] would work: that of
// the task that is calling or was given ctx, or else the default one.
func Current(ctx context.Context) *Pool {
	if r := currentRunner(ctx); r != nil {
		return r.pool.home
	}
	if p := lendingPool(ctx); p != nil {
		return p
	}
	return Default()
}

// Workers returns the number of workers.
func (p *Pool) Workers() int { return len(p.workers) }

// Close makes later runs fail with [ErrClosed], and waits until those under way
// have finished, every goroutine of the pool has ended and every thread has its
// affinity back. Called by one of the pool's own tasks, it does not wait.
// It may be called more than once.
func (p *Pool) Close() {
	if p.permanent {
		return
	}
	p.mu.Lock()
	p.closed = true
	p.mu.Unlock()
	if r := registeredRunner(); r != nil && r.pool.home == p {
		return
	}
	p.callers.Wait()
	p.mu.Lock()
	p.stopped.Store(true)
	p.mu.Unlock()
	_ = p.runners.Wait() // runners return no errors
}

// admit counts a caller from outside, which must then call p.callers.Done.
func (p *Pool) admit() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.closed:
		return ErrClosed
	case len(p.workers) == 0:
		return errZeroPool
	}
	p.callers.Add(1)
	return nil
}

// standIn returns a pool of one worker, for a goroutine that a task of p has
// started. The task may be blocked on that goroutine while it holds p's last
// worker, so the goroutine cannot rely on getting one.
func (p *Pool) standIn() *Pool {
	s := newUnpinnedPool(1)
	s.home, s.labels = p, p.labels
	return s
}
