package unfold

import (
	"container/heap"
	"time"
)

// Agenda is a queue of events in order of time, and at equal times in order of
// arrival. The zero Agenda is empty.
type Agenda[E any] struct {
	entries entries[E]
	arrived int
}

// Add schedules an event.
func (a *Agenda[E]) Add(at time.Duration, event E) {
	heap.Push(&a.entries, entry[E]{at, a.arrived, event})
	a.arrived++
}

// Len returns the number of events to come.
func (a *Agenda[E]) Len() int { return len(a.entries) }

// Peek returns the time of the earliest event.
func (a *Agenda[E]) Peek() time.Duration { return a.entries[0].at }

// Next removes the earliest event.
func (a *Agenda[E]) Next() (at time.Duration, event E) {
	e := heap.Pop(&a.entries).(entry[E])
	return e.at, e.event
}

type entry[E any] struct {
	at      time.Duration
	arrival int
	event   E
}

type entries[E any] []entry[E]

func (h entries[E]) Len() int      { return len(h) }
func (h entries[E]) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *entries[E]) Push(e any)   { *h = append(*h, e.(entry[E])) }

func (h entries[E]) Less(i, j int) bool {
	return h[i].at < h[j].at || h[i].at == h[j].at && h[i].arrival < h[j].arrival
}

func (h *entries[E]) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
