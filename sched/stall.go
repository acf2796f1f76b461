package sched

import (
	"cmp"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/goroutine"
)

// stall is a time in which all of a pool's own workers are blocked. Nothing tells
// which run holds the lock, so each that is starved gets a stand-in in the end.
type stall struct {
	pool     *Pool
	progress uint64

	// These are under the watchdog's lock.
	helped     map[*share]bool // the homes that went first, for having a task that waits
	added      int             // stand-ins, the last time
	reinforced time.Duration   // when that was
}

func (st *stall) lasts() bool {
	p := st.pool
	return p.watchdog.stall.Load() == st && p.sleeping.Load() == 0 && p.progress() == st.progress
}

// reinforce adds stand-ins, and reports whether it did. If all so far have blocked
// too, it doubles their number, to catch up with new runs that would do the same.
// While some are at work, which they may be for ever, it adds one now and then.
func (st *stall) reinforce(census *goroutine.Census) bool {
	p, quota := st.pool, max(1, 2*st.added)
	scene := p.survey(census)
	if scene.blocked < len(p.workers)+int(p.standIns.Load()) {
		if quota = 1; p.now() < st.reinforced+stallTime {
			return false
		}
	}
	added := st.relieve(scene, quota)
	if added > 0 {
		st.added, st.reinforced = added, p.now()
	}
	return added > 0
}

// passOn replaces a stand-in that has run out of jobs. That takes no census.
func (st *stall) passOn() {
	if p := st.pool; st.lasts() && p.stalled(st.progress) {
		p.watchdog.mu.Lock()
		defer p.watchdog.mu.Unlock()
		st.relieve(p.survey(nil), 1)
	}
}

// scene is where a pool's runners are.
type scene struct {
	census   *goroutine.Census // may be nil
	blocked  int               // holders of a worker that it shows blocked
	occupied map[*run]bool     // some holder of a worker is in them
	waiting  map[*share]bool   // the homes of the tasks that have no worker
}

func (p *Pool) survey(census *goroutine.Census) *scene {
	s := &scene{census: census, occupied: map[*run]bool{}, waiting: map[*share]bool{}}
	for _, entry := range runnersByGoroutine.Range {
		r := entry.(*runner)
		switch n := r.inside.Load(); {
		case r.pool != p || n == nil:
		case !r.holding.Load():
			s.waiting[n.share.home] = true
		default:
			for ; n != nil; n = n.outer {
				s.occupied[n] = true
			}
			if census != nil && census.Blocked(r.goroutine) {
				s.blocked++
			}
		}
	}
	return s
}

// relieve gives a stand-in to at most so many shares, and returns their number. A
// share with a task that waits is the likeliest to hold the lock, and goes first
// once. The others go in the order in which they came or were last relieved.
func (st *stall) relieve(scene *scene, quota int) (added int) {
	type candidate struct {
		*share
		ticket uint64
	}
	p := st.pool
	var candidates []candidate
	for _, s := range p.turns.Owners() {
		switch in := s.standIn; {
		case in != nil && !in.dozing.Load() && !in.blockedIn(scene.census):
		case scene.waiting[s.home] && !st.helped[s.home]:
			candidates = append(candidates, candidate{s, 0})
		default:
			candidates = append(candidates, candidate{s, 1 + s.home.ticket.Load()})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.ticket, b.ticket) })
	for _, c := range candidates {
		if added < quota && st.annex(c.share, scene.occupied) {
			if added++; c.ticket == 0 {
				st.helped[c.home] = true
			}
		}
	}
	return added
}

// annex moves the starved jobs of s to a share whose stand-in works while the stall
// lasts, and reports whether there were any.
func (st *stall) annex(s *share, occupied map[*run]bool) bool {
	var starved []*job
	for _, j := range s.sweep() {
		if j.starved(occupied) {
			starved = append(starved, j)
		} else {
			s.post(j)
		}
	}
	if starved == nil {
		return false
	}
	p := st.pool
	p.watchdog.waryUntil.Store(int64(p.now() + waryTime))
	s.home.ticket.Store(p.watchdog.tickets.Add(1))
	s.home.relieved.Store(true)
	annex := p.newShareWithStandIn(0, st.lasts)
	annex.home = s.home
	annex.standIn.stall.Store(st)
	var levels []uint8
	for _, j := range starved { // all are queued before the stand-in can find none
		levels = append(levels, annex.inbox.add(j))
	}
	for _, level := range slices.Compact(levels) {
		annex.announce(level)
	}
	return true
}

// starved reports whether someone waits for j and has no worker to show for it.
// Other jobs are left alone, so that tasks that merely block keep to the pool's size.
func (j *job) starved(occupied map[*run]bool) bool {
	if f, ok := j.source.(*fork); ok {
		return !f.owner.holding.Load()
	}
	return j.stage != fresh || !occupied[j.run()]
}
