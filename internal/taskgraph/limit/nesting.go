package limit

import (
	"slices"
	"sync"
	"sync/atomic"
)

// Nest is the limits of one task, and through outer those of the tasks that
// cannot end before it does.
type Nest struct {
	outer  *Nest
	limits []*Limit
	needs  []need // that it added to the table
	left   atomic.Bool
}

// need says that a place of one limit is held until one of another is had.
type need struct{ held, wanted *Limit }

// needs counts those of the tasks under way. Limits can deadlock only if they
// form a cycle here.
var needs = struct {
	sync.Mutex
	from map[*Limit]map[*Limit]int
}{from: map[*Limit]map[*Limit]int{}}

// Enter notes that a task within outer, which may be nil, asks for the limits.
// It returns nil if that could deadlock: a task around it holds one of them, or
// other tasks nest them the other way round.
func Enter(outer *Nest, limits []*Limit) *Nest {
	n := &Nest{outer: outer, limits: limits}
	for ; outer != nil; outer = outer.outer {
		if outer.left.Load() { // a goroutine has outlived its task
			continue
		}
		for _, held := range outer.limits {
			for _, wanted := range limits {
				n.needs = append(n.needs, need{held, wanted})
			}
		}
	}
	if n.needs == nil {
		return n
	}
	needs.Lock()
	defer needs.Unlock()
	if slices.ContainsFunc(n.needs, func(e need) bool { return leads(e.wanted, e.held, map[*Limit]bool{}) }) {
		return nil
	}
	for _, e := range n.needs {
		if needs.from[e.held] == nil {
			needs.from[e.held] = map[*Limit]int{}
		}
		needs.from[e.held][e.wanted]++
	}
	return n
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

// Leave undoes Enter, when the task is done.
func (n *Nest) Leave() {
	n.left.Store(true)
	if n.needs == nil {
		return
	}
	needs.Lock()
	defer needs.Unlock()
	for _, e := range n.needs {
		wanted := needs.from[e.held]
		if wanted[e.wanted]--; wanted[e.wanted] == 0 {
			delete(wanted, e.wanted)
		}
		if len(wanted) == 0 {
			delete(needs.from, e.held)
		}
	}
}
