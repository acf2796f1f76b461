// Package deque is the lock-free work-stealing deque of Chase and Lev.
package deque

import "sync/atomic"

const (
	initialCapacity = 64
	cacheLine       = 64
)

// Deque holds the items at positions top to bottom-1. One goroutine at a time,
// the owner, pushes and pops at the bottom; any goroutine steals at the top. The
// zero value is empty. A pointer must not be in a deque twice at once.
//
// Positions are 64 bits wide on every platform, so they never wrap. The slot of an
// item that is popped or stolen is cleared, so that the deque does not keep it alive.
type Deque[T any] struct {
	top    atomic.Int64
	_      [cacheLine - 8]byte
	bottom atomic.Int64
	ring   atomic.Pointer[ring[T]]
	_      [cacheLine - 16]byte
}

// ring has a power of two of slots.
type ring[T any] struct{ slots []atomic.Pointer[T] }

func (r *ring[T]) at(position int64) *atomic.Pointer[T] {
	return &r.slots[position&int64(len(r.slots)-1)]
}

// Empty reports whether there is nothing to steal.
func (d *Deque[T]) Empty() bool { return d.top.Load() >= d.bottom.Load() }

// Len returns about how many items there are.
func (d *Deque[T]) Len() int { return int(max(0, d.bottom.Load()-d.top.Load())) }

// Push adds an item at the bottom. Only the owner calls it.
func (d *Deque[T]) Push(item *T) {
	bottom, top, r := d.bottom.Load(), d.top.Load(), d.ring.Load()
	if r == nil || bottom-top >= int64(len(r.slots)) {
		r = d.grow(r, top, bottom)
	}
	if slot := &r.slots[bottom&int64(len(r.slots)-1)]; slot.Load() != item { // an atomic store is most of the cost
		slot.Store(item)
	}
	d.bottom.Store(bottom + 1)
}

func (d *Deque[T]) grow(old *ring[T], top, bottom int64) *ring[T] {
	capacity := initialCapacity
	if old != nil {
		capacity = 2 * len(old.slots)
	}
	r := &ring[T]{make([]atomic.Pointer[T], capacity)}
	for position := top; position < bottom; position++ {
		r.at(position).Store(old.at(position).Load())
	}
	d.ring.Store(r)
	return r
}

// Pop takes the newest item, or returns nil. Only the owner calls it.
func (d *Deque[T]) Pop() *T {
	last := d.bottom.Load() - 1
	if d.top.Load() > last {
		return nil
	}
	if d.bottom.Store(last); d.top.Load() >= last && !d.contend(last) {
		return nil
	}
	return d.ring.Load().at(last).Swap(nil)
}

// Reclaim takes the newest item if it is this one. It leaves the slot as it is, for
// an item that will be pushed there again. Only the owner calls it.
func (d *Deque[T]) Reclaim(item *T) bool {
	last := d.bottom.Load() - 1
	if d.top.Load() > last {
		return false
	}
	if slots := d.ring.Load().slots; slots[last&int64(len(slots)-1)].Load() != item {
		return false
	}
	d.bottom.Store(last)
	return d.top.Load() < last || d.contend(last)
}

// contend reports whether the owner, having moved the bottom up to the last item,
// gets it. Thieves can reach it too: whoever advances top has it.
func (d *Deque[T]) contend(last int64) bool {
	won := d.top.CompareAndSwap(last, last+1)
	d.bottom.Store(last + 1)
	return won
}

// Steal takes the oldest item. It returns nil only if it saw the deque empty.
func (d *Deque[T]) Steal() *T {
	for {
		top := d.top.Load()
		if top >= d.bottom.Load() {
			return nil
		}
		r := d.ring.Load()
		if r == nil {
			continue // emptied and trimmed since top was read
		}
		slot := r.at(top)
		if item := slot.Load(); d.top.CompareAndSwap(top, top+1) {
			slot.CompareAndSwap(item, nil) // unless the owner has refilled it
			return item
		}
	}
}

// Trim frees the memory of an empty deque that has grown, and with it any item
// that was copied while being stolen. Only the owner calls it.
func (d *Deque[T]) Trim() {
	if r := d.ring.Load(); r != nil && len(r.slots) > initialCapacity && d.Empty() {
		d.ring.Store(nil)
	}
}
