// Package inflight orders tasks by their data as they arrive. It remembers only
// the tasks that are not done, so an endless stream needs no more memory than a
// short one.
package inflight

import (
	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// Table holds the last group of accesses to each datum. T identifies a task.
// The zero Table is empty. It is not safe for concurrent use.
type Table[T any] struct {
	// Remember keeps the tasks that are done as well, for [Group.Predecessors].
	Remember bool
	last     map[taskgraph.Key]*Group[T]
}

// Group is one write, or reads or updates that follow each other.
type Group[T any] struct {
	// Turn lets the updates of the group run one at a time. It is nil for others.
	Turn *limit.Limit

	key        taskgraph.Key
	mode       taskgraph.Mode
	unfinished int
	before     *Group[T] // nil once that is done, unless the table remembers
	next       *Group[T]
	members    []T // that wait for before; all, if the table remembers
}

// Enter adds a task's only access to a datum. If the task waits, a later call of
// Leave yields it.
func (t *Table[T]) Enter(task T, key taskgraph.Key, mode taskgraph.Mode) (g *Group[T], waits bool) {
	if g = t.last[key]; g == nil || !mode.Joins(g.mode) {
		g = &Group[T]{key: key, mode: mode, before: g}
		if g.before != nil {
			g.before.next = g
		}
		if mode == taskgraph.Update {
			g.Turn = limit.New(1)
		}
		if t.last == nil {
			t.last = map[taskgraph.Key]*Group[T]{}
		}
		t.last[key] = g
	}
	g.unfinished++
	if waits = g.before != nil && g.before.unfinished > 0; waits || t.Remember {
		g.members = append(g.members, task)
	}
	return g, waits
}

// Leave notes that a task of g is done, and returns those that no longer wait for g.
func (t *Table[T]) Leave(g *Group[T]) (freed []T) {
	if g.unfinished--; g.unfinished > 0 {
		return nil
	}
	next := g.next
	if next != nil {
		freed = next.members
	}
	switch {
	case t.Remember:
	case next == nil:
		delete(t.last, g.key)
	default:
		g.next, next.before, next.members = nil, nil, nil
	}
	return freed
}

// Predecessors returns the tasks that those of g follow, if the table remembers.
func (g *Group[T]) Predecessors() []T {
	if g.before == nil {
		return nil
	}
	return g.before.members
}
