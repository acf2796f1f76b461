package sched

import (
	"sync"

	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// detour is a recorded function that has no worker: that of a Block, or the feed
// of a stream. Its time is no work, but the calls that it makes are. They form a
// chain, each within a task of no length.
type detour struct {
	parent     *record.Task // that is in Block; nil for a feed
	head, last *record.Task // of the graph that the chain is in, and of the chain
	outer      *detour      // on the same goroutine
}

var detoursByGoroutine sync.Map

func currentDetour() *detour {
	entry, _ := detoursByGoroutine.Load(goroutine.Current())
	d, _ := entry.(*detour)
	return d
}

// begin puts the calling goroutine on d, until end.
func (d *detour) begin() *detour {
	d.outer = currentDetour()
	detoursByGoroutine.Store(goroutine.Current(), d)
	return d
}

func (d *detour) end() {
	if d.outer != nil {
		detoursByGoroutine.Store(goroutine.Current(), d.outer)
	} else {
		detoursByGoroutine.Delete(goroutine.Current())
	}
}

// link returns the parent for the next call, or nil if d, which may be nil, is
// no part of the log.
func (d *detour) link(log *record.Log) *record.Task {
	if d != nil && d.head == nil && d.parent.Log == log {
		d.head = &log.Reserve(1, 0, d.parent, record.Nested)[0]
	}
	if d == nil || d.head == nil || d.head.Log != log {
		return nil
	}
	t := &log.Extend(d.head, 1)[0]
	if t.Mark(); d.last != nil {
		t.Follow(d.last)
	}
	d.last = t
	return t
}
