// Package limit counts places for tasks. A task that finds none is kept in a
// line, so that its wait takes neither a worker nor a goroutine.
//
// Whoever makes room at a limit then serves it, until no waiting claim fits. So a
// newcomer that sees one which does fit can queue behind it, and is not forgotten.
package limit

import (
	"container/heap"
	"slices"
	"sync"
	"sync/atomic"
)

// Limit is a number of places, made by [New].
type Limit struct {
	rank uint64 // limits are locked, and reserved, in this order
	size int

	mu       sync.Mutex
	taken    int
	reserved []*Claim // each keeps a place while it waits for a limit of higher rank
	lines    []*line  // they take turns, and the first is next
	lineOf   map[lineKey]*line
	arrivals uint64
}

var made atomic.Uint64

// New returns a limit of so many places.
func New(size int) *Limit { return &Limit{rank: made.Add(1), size: size} }

// Size returns the number of places.
func (l *Limit) Size() int { return l.size }

// hasRoom reports whether a place is left for c.
func (l *Limit) hasRoom(c *Claim) bool {
	room := l.size - l.taken
	for _, other := range l.reserved {
		if other != c && c.yieldsTo(other) {
			room--
		}
	}
	return room > 0
}

// next returns the waiting claim whose turn it is, if it has room.
func (l *Limit) next() *Claim {
	if l.taken == l.size {
		return nil
	}
	for _, line := range l.lines {
		if first := line.claims[0]; l.hasRoom(first) {
			return first
		}
	}
	return nil
}

func (l *Limit) enqueue(c *Claim) {
	key := lineKey{c.party, c.outer}
	at := l.lineOf[key]
	if at == nil {
		if l.lineOf == nil {
			l.lineOf = map[lineKey]*line{}
		}
		at = &line{limit: l}
		l.lineOf[key], l.lines = at, append(l.lines, at)
	}
	l.arrivals++
	c.line, c.arrival = at, l.arrivals
	heap.Push(at, c)
}

// dequeue takes c out of its line, which goes to the back if it has had its turn.
func (l *Limit) dequeue(c *Claim, hadTurn bool) {
	at := c.line
	c.line = nil
	if heap.Remove(at, c.index); at.Len() > 0 && (!hadTurn || len(l.lines) == 1) {
		return
	}
	if l.lines[0] == at {
		l.lines[0], l.lines = nil, l.lines[1:]
	} else {
		i := slices.Index(l.lines, at)
		l.lines = slices.Delete(l.lines, i, i+1)
	}
	if at.Len() > 0 {
		l.lines = append(l.lines, at)
	} else {
		delete(l.lineOf, lineKey{c.party, c.outer})
	}
}

// serve gives the waiting claims of the limits their turns while there is room, and
// appends to freed the owners that may now go on.
func serve(limits []*Limit, freed []Owner) []Owner {
	for limits = slices.Clip(limits); len(limits) > 0; {
		l := limits[0]
		l.mu.Lock()
		c := l.next()
		l.mu.Unlock()
		if c == nil {
			limits = limits[1:]
			continue
		}
		c.lock()
		if l.next() == c {
			if l.dequeue(c, true); c.reserves > 0 { // it may give some up
				limits = append(limits, c.limits...)
			}
			if c.attempt(l) {
				freed = append(freed, c.owner)
			}
		}
		c.unlock()
	}
	return freed
}
