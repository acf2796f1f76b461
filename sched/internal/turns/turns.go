// Package turns shares the time of a pool's workers equally among its runs.
//
// It is fair queueing. Each party counts the time that it has had while others
// waited, and the one that has had least is next. A clock stands for what a party
// would have had by now if it had always been there.
package turns

import (
	"container/heap"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/cpu"
)

const (
	// Slice is how long a worker stays with one party while another waits.
	Slice = time.Millisecond
	// headStart is how far behind the clock a newcomer starts, and any party can
	// fall. So a newcomer is next, unless that has kept others waiting for as long.
	headStart = 20 * time.Millisecond
	// maxCharge bounds the price of a turn, for most of which nobody may have waited.
	maxCharge = 100 * time.Millisecond
)

// Party is a run that competes for workers.
type Party[T any] struct {
	Owner T
	// Levels has bit i set while the party may have a job of priority i. Whoever
	// sets one then calls [Queue.List].
	Levels atomic.Uint32
	listed atomic.Bool
	_      cpu.CacheLinePad

	had      time.Duration
	arrival  uint64 // breaks ties
	newcomer bool
	index    int
}

// Queue lists the parties that may have a job. The zero Queue is empty.
type Queue[T any] struct {
	sole atomic.Pointer[Party[T]] // nil if none is listed, and &several unless just one, which has had a turn
	_    cpu.CacheLinePad

	newcomers atomic.Int32 // that are listed
	mu        sync.Mutex
	parties   parties[T]
	clock     time.Duration
	arrivals  uint64
	several   Party[T]
}

// Empty reports whether no party is listed.
func (q *Queue[T]) Empty() bool { return q.sole.Load() == nil }

// Rivals reports whether a party other than p, which may be nil, is listed.
func (q *Queue[T]) Rivals(p *Party[T]) bool {
	sole := q.sole.Load()
	return sole != p && sole != nil
}

// Newcomers reports whether some party is waiting for its first turn.
func (q *Queue[T]) Newcomers() bool { return q.newcomers.Load() > 0 }

// List makes sure that p is listed.
func (q *Queue[T]) List(p *Party[T]) {
	if p.listed.Load() {
		return
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	q.list(p)
}

// Welcome lists p as a newcomer.
func (q *Queue[T]) Welcome(p *Party[T]) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if !p.newcomer {
		q.newcomers.Add(1)
	}
	q.arrivals++
	p.newcomer, p.arrival = true, q.arrivals
	q.set(p, q.clock-headStart)
	q.list(p)
}

func (q *Queue[T]) list(p *Party[T]) {
	if !p.listed.Swap(true) {
		p.had = max(p.had, q.clock-headStart)
		heap.Push(&q.parties, p)
	}
	q.publish()
}

// Next ends a turn of last, which may be nil, and returns whose turn it is, or nil,
// and whether that is its first.
func (q *Queue[T]) Next(last *Party[T], took time.Duration) (next *Party[T], first bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	defer q.publish()
	q.charge(last, took)
	if q.prune(); len(q.parties) == 0 {
		return nil, false
	}
	next = q.parties[0]
	first = next.newcomer
	q.clock = max(q.clock, next.had)
	q.initiate(next)
	return next, first
}

// Leave ends a turn like Next, and begins none.
func (q *Queue[T]) Leave(last *Party[T], took time.Duration) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.charge(last, took)
	q.prune()
	q.publish()
}

// Owners returns those of the listed parties.
func (q *Queue[T]) Owners() (owners []T) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, p := range q.parties {
		owners = append(owners, p.Owner)
	}
	return owners
}

func (q *Queue[T]) charge(p *Party[T], took time.Duration) {
	if p == nil {
		return
	}
	took = min(took, maxCharge)
	if !p.newcomer { // or else it stands for another run by now
		q.set(p, max(p.had, q.clock-headStart)+took)
	}
	rivals := len(q.parties)
	if p.listed.Load() {
		rivals--
	}
	q.clock += took / time.Duration(rivals+1)
}

// prune strikes the first parties from the list while they have no job. It clears
// listed before it reads Levels for the last time, and a caller of List does the
// reverse, so one of the two sees what the other wrote.
func (q *Queue[T]) prune() {
	for len(q.parties) > 0 && q.parties[0].Levels.Load() == 0 {
		first := q.parties[0]
		q.initiate(first)
		if first.listed.Store(false); first.Levels.Load() != 0 {
			first.listed.Store(true)
		} else {
			heap.Remove(&q.parties, first.index)
		}
	}
}

// initiate takes back the head start of a newcomer.
func (q *Queue[T]) initiate(p *Party[T]) {
	if p.newcomer {
		p.newcomer = false
		q.newcomers.Add(-1)
		q.set(p, q.clock)
	}
}

func (q *Queue[T]) set(p *Party[T], had time.Duration) {
	if p.had = had; p.listed.Load() {
		heap.Fix(&q.parties, p.index)
	}
}

func (q *Queue[T]) publish() {
	var sole *Party[T]
	if len(q.parties) > 1 || q.Newcomers() {
		sole = &q.several
	} else if len(q.parties) == 1 {
		sole = q.parties[0]
	}
	if q.sole.Load() != sole {
		q.sole.Store(sole)
	}
}
