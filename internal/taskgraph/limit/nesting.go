package limit

import (
	"fmt"
	"sync"
	"sync/atomic"
)

// nesting is a claim's place among those of the tasks that cannot end before its own.
type nesting struct {
	outer *Claim
	named []*Limit // those of its limits that the program made, which other graphs may share
	needs []need   // that it added to the table
	left  atomic.Bool
}

// yieldsTo reports whether c leaves alone a place that other has reserved. It must
// not if a task around it holds places, for which other may be waiting, unless
// that task cannot end before other anyway.
func (c *Claim) yieldsTo(other *Claim) bool {
	for other != nil && other != c.outer {
		other = other.outer
	}
	return other == c.outer
}

// need says that a place of one limit is held until one of another is had.
type need struct{ held, wanted *Limit }

// needs counts those of the tasks under way. Limits can deadlock only if they
// form a cycle here.
var needs = struct {
	sync.Mutex
	from map[*Limit]map[*Limit]int
}{from: map[*Limit]map[*Limit]int{}}

// Nest notes which of c's limits the program made, until Leave. It fails if to wait
// for them could deadlock.
func (c *Claim) Nest(named []*Limit) error {
	if c.named = named; named == nil || c.outer == nil {
		return nil
	}
	needs.Lock()
	defer needs.Unlock()
	for outer := c.outer; outer != nil; outer = outer.outer {
		if outer.left.Load() {
			continue
		}
		for _, held := range outer.named {
			for _, wanted := range named {
				if leads(wanted, held, map[*Limit]bool{}) {
					return c.deadlock(outer, need{held, wanted})
				}
				c.needs = append(c.needs, need{held, wanted})
			}
		}
	}
	for _, e := range c.needs {
		if needs.from[e.held] == nil {
			needs.from[e.held] = map[*Limit]int{}
		}
		needs.from[e.held][e.wanted]++
	}
	return nil
}

func (c *Claim) deadlock(outer *Claim, e need) error {
	cause := "the same limit"
	if e.held != e.wanted {
		cause = fmt.Sprintf("a limit of %d, and other tasks nest the two the other way round", e.held.size)
	}
	return fmt.Errorf("task %s could wait for its limit of %d for ever: task %s around it holds %s", c.owner, e.wanted.size, outer.owner, cause)
}

func leads(from, to *Limit, seen map[*Limit]bool) bool {
	seen[from] = true
	for next := range needs.from[from] {
		if !seen[next] && leads(next, to, seen) {
			return true
		}
	}
	return from == to
}

// Leave undoes Nest, when the task is done.
func (c *Claim) Leave() {
	c.left.Store(true)
	if c.needs == nil {
		return
	}
	needs.Lock()
	defer needs.Unlock()
	for _, e := range c.needs {
		wanted := needs.from[e.held]
		if wanted[e.wanted]--; wanted[e.wanted] == 0 {
			delete(wanted, e.wanted)
		}
		if len(wanted) == 0 {
			delete(needs.from, e.held)
		}
	}
}
