package sched

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
)

// A goroutine may wait in this package while it holds a lock, such as that of a
// sync.Once, on which the tasks of all workers then block. The watchdog finds
// that, and gives a stand-in to the work that the goroutine may be waiting for.

const (
	stallTime    = 100 * time.Millisecond // without a new task, before it looks
	maxStallTime = 16 * stallTime
)

type watchdog struct {
	armed bool // under the pool's lock

	mu      sync.Mutex
	reliefs uint64
}

// progress changes whenever one of the pool's own workers starts a task.
func (p *Pool) progress() (tasks uint64) {
	for _, w := range p.workers {
		tasks += w.counts.tasks.Load()
	}
	return tasks
}

// watch looks at the pool after a while, and again for as long as it has callers.
func (p *Pool) watch(while time.Duration) {
	progress := p.progress()
	time.AfterFunc(max(while, goroutine.CensusInterval()), func() {
		p.mu.Lock()
		armed := p.callers > 0
		p.watchdog.armed = armed
		p.mu.Unlock()
		switch {
		case !armed:
		case p.stalled(progress) && !p.relieve(progress):
			p.watch(min(2*while, maxStallTime))
		default:
			p.watch(stallTime)
		}
	})
}

// stalled reports whether jobs are waiting behind busy workers that have started
// nothing new. A lone caller's own tasks cannot be in the way of its work.
func (p *Pool) stalled(progress uint64) bool {
	return p.sleeping.Load() == 0 && p.waiters.Load() > 1 && !p.turns.Empty() && p.progress() == progress
}

// relieve starts a stand-in if all workers are blocked, and reports whether it did.
// The shares take turns at it.
func (p *Pool) relieve(progress uint64) bool {
	dog := &p.watchdog
	dog.mu.Lock()
	defer dog.mu.Unlock()
	occupied, blocked := p.blockedRuns()
	if !blocked {
		return false
	}
	shares := p.turns.Owners()
	slices.SortStableFunc(shares, func(a, b *share) int { return cmp.Compare(a.home.reliefs, b.home.reliefs) })
	for _, s := range shares {
		var annex *share
		for _, j := range s.sweep() {
			if !j.starved(occupied) {
				s.post(j)
				continue
			}
			if annex == nil {
				annex = s.newAnnex(progress)
			}
			annex.post(j)
		}
		if annex != nil {
			dog.reliefs++
			s.home.reliefs = dog.reliefs
			return true
		}
	}
	return false
}

// blockedRuns reports whether every worker is held by a goroutine that is blocked
// on a channel or a lock, and returns the runs in which those are.
func (p *Pool) blockedRuns() (occupied map[*run]bool, blocked bool) {
	occupied = map[*run]bool{}
	var holders []goroutine.ID
	for _, entry := range runnersByGoroutine.Range {
		if r := entry.(*runner); r.pool == p && r.holding.Load() {
			holders = append(holders, r.goroutine)
			for n := r.inside.Load(); n != nil; n = n.outer {
				occupied[n] = true
			}
		}
	}
	return occupied, len(holders) == len(p.workers)+int(p.standIns.Load()) && goroutine.AllBlocked(holders)
}

// starved reports whether someone waits for j and has no worker to show for it.
// Other jobs are left alone, so that tasks that merely block keep to the pool's size.
func (j *job) starved(occupied map[*run]bool) bool {
	if f, ok := j.source.(*fork); ok {
		return !f.owner.holding.Load()
	}
	return j.stage != fresh || !occupied[j.run()]
}

// newAnnex returns a share for the starved jobs of s. Its stand-in works until a
// worker of the pool moves again, or it is the turn of another share.
func (s *share) newAnnex(progress uint64) *share {
	p := s.pool
	until := p.now() + stallTime
	annex := p.newShareWithStandIn(0, func() bool {
		return p.now() < until && p.sleeping.Load() == 0 && p.progress() == progress
	})
	annex.standIn.dozed = func() {
		time.AfterFunc(goroutine.CensusInterval(), func() {
			if p.stalled(progress) {
				p.relieve(progress)
			}
		})
	}
	annex.home = s.home
	s.home.relieved.Store(true)
	return annex
}
