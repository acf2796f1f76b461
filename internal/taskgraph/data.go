package taskgraph

import (
	"cmp"
	"slices"
)

// Key names a piece of data. It must be comparable.
type Key = any

// dataAccesses logs what tasks declare. Edges are inferred only when a plan is
// made, so that they follow the order of the tasks, not of the declarations.
type dataAccesses struct {
	ids map[Key]int32
	log []access
}

type access struct {
	task, datum int32
	writes      bool
}

// Access declares that the task reads, or also writes, the data named by key.
func (t *Task) Access(key Key, writes bool) {
	g := t.graph
	if !g.editable() {
		return
	}
	if g.data == nil {
		g.data = &dataAccesses{ids: map[Key]int32{}}
	}
	datum, ok := g.data.identify(key)
	if !ok {
		t.rejectf("names its data by a %T, which cannot be a key; use a pointer or another comparable value", key)
		return
	}
	if log := g.data.log; len(log) == cap(log) {
		g.data.log = slices.Grow(log, len(log)) // append would copy a long log five times over
	}
	g.data.log = append(g.data.log, access{t.index, datum, writes})
}

// identify numbers keys from 0. It refuses those that cannot name anything:
// nil, what panics in a map, and what differs from itself, as NaN does.
func (d *dataAccesses) identify(key Key) (id int32, ok bool) {
	defer func() { _ = recover() }()
	if id, ok = d.ids[key]; ok || key == nil {
		return id, ok
	}
	d.ids[key] = int32(len(d.ids))
	id, ok = d.ids[key]
	return id, ok
}

// inferEdges orders each access after the last write of its datum, and each
// write after the reads since then. That is at most two edges an access.
func (d *dataAccesses) inferEdges(edges *list[edge]) {
	log := d.inTaskOrder()
	link := func(from, to int32) {
		if from != to {
			*edges.add() = edge{from, to}
		}
	}
	// Positions in the log count from 1 here, so that 0 means none.
	type history struct{ lastWrite, lastRead int32 }
	histories := make([]history, len(d.ids))
	previousRead := make([]int32, len(log)+1)
	for i, a := range log {
		position, h := int32(i+1), &histories[a.datum]
		if h.lastWrite != 0 {
			link(log[h.lastWrite-1].task, a.task)
		}
		if !a.writes {
			previousRead[position], h.lastRead = h.lastRead, position
			continue
		}
		for read := h.lastRead; read != 0; read = previousRead[read] {
			link(log[read-1].task, a.task)
		}
		*h = history{lastWrite: position}
	}
}

func (d *dataAccesses) inTaskOrder() []access {
	byTask := func(a, b access) int { return cmp.Compare(a.task, b.task) }
	if slices.IsSortedFunc(d.log, byTask) {
		return d.log
	}
	return slices.SortedStableFunc(slices.Values(d.log), byTask)
}
