package sim

import (
	"math"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/unfold"
)

// bus holds the running tasks that move bytes. While they ask for more than the
// bandwidth, all are slowed alike. So one clock, which then runs slow, times them all.
type bus struct {
	bandwidth float64 // bytes a nanosecond, as is
	demand    float64 // what the tasks would move at full speed
	updated   time.Duration
	clock     float64 // at the time of that update
	ends      unfold.Agenda[transfer]
}

type transfer struct {
	event
	demand float64
}

func (b *bus) slowdown() float64 { return max(1, b.demand/b.bandwidth) }

func (b *bus) advance(now time.Duration) {
	b.clock += float64(now-b.updated) / b.slowdown()
	b.updated = now
}

// add starts a task that would take d if it had the memory to itself.
func (b *bus) add(now, d time.Duration, bytes int64, end event) {
	b.advance(now)
	d = max(d, 1)
	t := transfer{end, float64(bytes) / float64(d)}
	b.ends.Add(time.Duration(math.Ceil(b.clock))+d, t)
	b.demand += t.demand
}

// peek returns when the first task ends, unless another starts before.
func (b *bus) peek() time.Duration {
	return b.updated + time.Duration(math.Round(max(0, float64(b.ends.Peek())-b.clock)*b.slowdown()))
}

// next ends that task.
func (b *bus) next() (time.Duration, event) {
	at := b.peek()
	end, t := b.ends.Next()
	b.updated, b.clock = at, max(b.clock, float64(end))
	if b.demand -= t.demand; b.ends.Len() == 0 {
		b.demand = 0 // and not what rounding has left
	}
	return b.updated, t.event
}
