package taskgraph

import (
	"cmp"
	"reflect"
	"slices"
)

// Key names a piece of data. It must be comparable.
type Key = any

// Mode says how a task uses a piece of data. Two modes of one task combine by OR.
type Mode uint8

// The modes. A task that both reads and updates depends on the order, so it writes.
const (
	Read Mode = 1 << iota
	Update
	Write = Read | Update
)

// Joins reports whether an access needs no order among earlier ones of this mode.
// Such neighbours form a group, which follows the whole of the group before it.
func (m Mode) Joins(earlier Mode) bool { return m == earlier && m != Write }

// Access is one task's use of one piece of data, which [Graph.Key] names.
type Access struct {
	Task, Datum int32
	Mode        Mode
}

// fewKeys are found faster in a list than a map can be made.
const fewKeys = 8

// dataAccesses logs what tasks declare. Edges are inferred only when a plan is
// made, so that they follow the order of the tasks, not of the declarations.
type dataAccesses struct {
	keys []Key
	ids  map[Key]int32 // nil while there are few keys
	log  []Access

	firstKeys [2]Key // spare a small graph two allocations
	firstLog  [2]Access
}

// Access declares how the task uses the data named by key.
func (t *Task) Access(key Key, mode Mode) {
	g := t.graph
	if !g.editable() {
		return
	}
	if g.data == nil {
		g.data = new(dataAccesses)
		g.data.keys, g.data.log = g.data.firstKeys[:0], g.data.firstLog[:0]
	}
	datum, ok := g.data.identify(key)
	if !ok {
		advice := "use a pointer or another comparable value"
		if key != nil && reflect.ValueOf(key).Comparable() {
			advice = "it is or holds a NaN, which equals nothing"
		}
		t.rejectf("names its data by a %T, which cannot be a key; %s", key, advice)
		return
	}
	g.data.log = appendDoubling(g.data.log, Access{t.index, datum, mode})
}

// appendDoubling is append, which would copy a long slice five times over.
func appendDoubling[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = slices.Grow(items, len(items))
	}
	return append(items, item)
}

// identify numbers keys from 0. It refuses those that cannot name anything:
// nil, what panics when compared, and what differs from itself, as NaN does.
func (d *dataAccesses) identify(key Key) (id int32, ok bool) {
	defer func() { _ = recover() }()
	if d.ids != nil {
		id, ok = d.ids[key]
	} else if i := slices.Index(d.keys, key); i >= 0 {
		id, ok = int32(i), true
	}
	if itself := key; ok || key == nil || key != itself {
		return id, ok
	}
	id, d.keys = int32(len(d.keys)), appendDoubling(d.keys, key)
	if d.ids != nil {
		d.ids[key] = id
	} else if len(d.keys) > fewKeys {
		d.ids = map[Key]int32{}
		for i, key := range d.keys {
			d.ids[key] = int32(i)
		}
	}
	return id, true
}

// Key returns the key of a datum.
func (g *Graph) Key(datum int32) Key { return g.data.keys[datum] }

// Accesses returns what the tasks declare, in their order, with one entry for
// each task and datum.
func (g *Graph) Accesses() []Access {
	if g.data == nil {
		return nil
	}
	log := g.data.log
	if byTask := func(a, b Access) int { return cmp.Compare(a.Task, b.Task) }; !slices.IsSortedFunc(log, byTask) {
		log = slices.SortedStableFunc(slices.Values(log), byTask)
	}
	latest := make([]int32, len(g.data.keys)) // by datum: its last position in merged, from 1
	merged, copied := log[:0], false
	for i, a := range log {
		if at := latest[a.Datum]; at != 0 && merged[at-1].Task == a.Task {
			if !copied { // making a plan leaves the graph as it is
				merged, copied = append(make([]Access, 0, len(log)), merged...), true
			}
			merged[at-1].Mode |= a.Mode
			continue
		}
		if copied {
			merged = append(merged, a)
		} else {
			merged = log[:i+1]
		}
		latest[a.Datum] = int32(len(merged))
	}
	return merged
}
