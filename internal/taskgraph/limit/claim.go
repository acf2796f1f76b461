package limit

import (
	"cmp"
	"slices"
	"sync/atomic"
)

// patience is how many of its turns a claim lets pass because another of its limits
// is full. A reserved place stands idle, so it does not reserve at once.
const patience = 2

// Owner is the task that makes a claim.
type Owner interface {
	// Stopped reports whether the task will not be called, and so must not wait.
	Stopped() bool
	// String names the task.
	String() string
}

// Claim asks for one place of each of some limits, and takes all or none. When its
// patience is up it reserves them one by one, so that it cannot be passed for ever.
// It does so in order of rank, and claims therefore cannot wait for each other in a
// cycle unless they nest.
type Claim struct {
	owner    Owner
	party    *Party
	priority uint8
	limits   []*Limit
	holders  atomic.Int32 // the task, and those that called Keep; 0 without the places
	nesting

	// These are under the locks of all its limits, but for the last two, which are
	// under that of its line.
	misses   int
	reserves int // so many of its first limits
	line     *line
	arrival  uint64
	index    int
}

// Init makes c a claim on the limits, which may repeat, for a task within outer,
// which may be nil. It sorts the slice.
func (c *Claim) Init(owner Owner, party *Party, priority uint8, outer *Claim, limits []*Limit) {
	slices.SortFunc(limits, func(a, b *Limit) int { return cmp.Compare(a.rank, b.rank) })
	for outer != nil && outer.left.Load() { // a goroutine has outlived its task
		outer = outer.outer
	}
	c.owner, c.party, c.priority, c.outer, c.limits = owner, party, priority, outer, slices.Compact(limits)
}

func (c *Claim) lock() {
	for _, l := range c.limits {
		l.mu.Lock()
	}
}

func (c *Claim) unlock() {
	for _, l := range c.limits {
		l.mu.Unlock()
	}
}

// TryTake reports whether c got its places. It does not queue.
func (c *Claim) TryTake() bool {
	c.lock()
	defer c.unlock()
	free := c.obstacle(nil) < 0
	if free {
		c.take()
	}
	return free
}

// Take reports whether the owner may go on: it has its places, or has stopped.
// If not, a later Release or Withdraw returns the owner.
func (c *Claim) Take() bool {
	c.lock()
	defer c.unlock()
	return c.attempt(nil)
}

// obstacle returns the position of the first limit that has no place for c, or -1.
// Its turn has come at one, or at nil.
func (c *Claim) obstacle(turnAt *Limit) int {
	for i, l := range c.limits {
		if !l.hasRoom(c) || l != turnAt && i >= c.reserves && l.next() != nil {
			return i
		}
	}
	return -1
}

// attempt is Take with the locks held.
func (c *Claim) attempt(turnAt *Limit) bool {
	full := c.obstacle(turnAt)
	switch {
	case full < 0:
		c.take()
		return true
	case c.owner.Stopped():
		c.reserve(0)
		return true
	case turnAt != nil:
		if c.misses++; c.misses > patience {
			c.reserve(full)
		}
	}
	c.limits[full].enqueue(c)
	return false
}

func (c *Claim) take() {
	c.reserve(0)
	for _, l := range c.limits {
		l.taken++
	}
	c.holders.Store(1)
}

// reserve has c keep a place of each of its first n limits, and of no other.
func (c *Claim) reserve(n int) {
	for ; c.reserves < n; c.reserves++ {
		l := c.limits[c.reserves]
		l.reserved = append(l.reserved, c)
	}
	for ; c.reserves > n; c.reserves-- {
		l := c.limits[c.reserves-1]
		l.reserved = slices.DeleteFunc(l.reserved, func(other *Claim) bool { return other == c })
	}
}

// Withdraw ends the wait of c, if it waits. It appends to freed the owners that may
// now go on, with its own.
func (c *Claim) Withdraw(freed []Owner) []Owner {
	c.lock()
	waits := c.line != nil
	if waits {
		c.line.limit.dequeue(c, false)
		c.reserve(0)
	}
	if c.unlock(); !waits {
		return freed
	}
	return serve(c.limits, append(freed, c.owner))
}

// Keep returns those of c, which may be nil, and of the claims around it that have
// their places. Each keeps them for one more call of Release.
func (c *Claim) Keep() (kept []*Claim) {
	for ; c != nil; c = c.outer {
		for n := c.holders.Load(); n > 0; n = c.holders.Load() {
			if c.holders.CompareAndSwap(n, n+1) {
				kept = append(kept, c)
				break
			}
		}
	}
	return kept
}

// Release gives back the places, if c has them, and appends to freed the owners
// that may now go on.
func (c *Claim) Release(freed []Owner) []Owner {
	if c.holders.Load() == 0 || c.holders.Add(-1) > 0 {
		return freed
	}
	awaited := false
	c.lock()
	for _, l := range c.limits {
		l.taken--
		awaited = awaited || len(l.lines) > 0
	}
	if c.unlock(); !awaited {
		return freed
	}
	return serve(c.limits, freed)
}
