// Package limit counts places for tasks. A task that finds none is kept in a
// list, so that its wait takes neither a worker nor a goroutine.
package limit

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
)

// Limit is a number of places, made by [New].
type Limit struct {
	rank uint64 // limits are locked in this order
	size int

	mu      sync.Mutex
	taken   int
	waiting []*Claim // oldest first
}

var made atomic.Uint64

// New returns a limit of so many places.
func New(size int) *Limit { return &Limit{rank: made.Add(1), size: size} }

// Size returns the number of places.
func (l *Limit) Size() int { return l.size }

// Owner is the task that makes a claim.
type Owner interface {
	// Stopped reports whether the task will not be called, and so must not wait.
	Stopped() bool
}

// Claim asks for one place of each of some limits. It takes all or none, so
// claims cannot wait for each other in a cycle unless they nest.
type Claim struct {
	Owner  Owner
	limits []*Limit
	holds  bool
}

// NewClaim returns a claim on the limits, which may repeat. It sorts the slice.
func NewClaim(owner Owner, limits []*Limit) Claim {
	slices.SortFunc(limits, func(a, b *Limit) int { return cmp.Compare(a.rank, b.rank) })
	return Claim{Owner: owner, limits: slices.Compact(limits)}
}

// Take reports whether the owner may go on: it has its places, or has stopped.
// If not, a later Release or Evict returns the owner.
func (c *Claim) Take() bool {
	for _, l := range c.limits {
		l.mu.Lock()
	}
	full := slices.IndexFunc(c.limits, func(l *Limit) bool { return l.taken == l.size })
	waits := full >= 0 && !c.Owner.Stopped()
	if c.holds = full < 0; waits {
		c.limits[full].waiting = append(c.limits[full].waiting, c)
	}
	for _, l := range c.limits {
		if full < 0 {
			l.taken++
		}
		l.mu.Unlock()
	}
	return !waits
}

// Release gives back the places, if c has them, and appends to freed the owners
// that may now go on.
func (c *Claim) Release(freed []Owner) []Owner {
	if !c.holds {
		return freed
	}
	c.holds = false
	for _, l := range c.limits {
		l.mu.Lock()
		l.taken--
		l.mu.Unlock()
	}
	for _, l := range c.limits {
		for next := l.admit(); next != nil; next = l.admit() {
			if next.Take() { // or else it now waits for another of its limits
				freed = append(freed, next.Owner)
			}
		}
	}
	return freed
}

// admit removes the oldest waiting claim, if there is a place for it.
func (l *Limit) admit() *Claim {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.taken == l.size || len(l.waiting) == 0 {
		return nil
	}
	next := l.waiting[0]
	l.waiting[0], l.waiting = nil, l.waiting[1:]
	return next
}

// Evict ends the wait of the owners that have stopped, and returns them.
func (l *Limit) Evict() (stopped []Owner) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.waiting = slices.DeleteFunc(l.waiting, func(c *Claim) bool {
		if !c.Owner.Stopped() {
			return false
		}
		stopped = append(stopped, c.Owner)
		return true
	})
	return stopped
}
