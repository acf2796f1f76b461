package sched

import (
	"math/bits"
	"sync/atomic"
	"time"

	"golang.org/x/sys/cpu"

	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched/internal/turns"
)

// anyNode is the node of a worker or job that belongs to none of several.
const anyNode = -1

// worker is the right to run tasks. The runner that holds it owns its lane in
// every share.
type worker struct {
	pool    *Pool
	index   int       // in traces and for scratch space; a stand-in has another worker's
	slot    int       // of its lanes
	cpu     numa.CPU  // if the pool is pinned
	node    int       // among the pool's nodes
	victims []*worker // if it is pinned: all workers, the nearest first
	standIn *standIn  // nil for a worker of the pool's own
	counts  *counts

	_         cpu.CacheLinePad
	holder    atomic.Pointer[runner]
	share     *share // that it serves; nil while it sleeps
	lane      *lane
	turnStart time.Duration // 0 if no other share was waiting then
	firstTurn bool          // of its share
	overUntil time.Duration // the end of its overtime, or 0 before that has begun
	freeJobs  jobStore
	_         cpu.CacheLinePad
}

func (w *worker) attach(s *share) {
	w.share, w.lane = s, s.lanes[w.slot].Load()
	if w.lane == nil {
		w.lane = new(lane)
		s.lanes[w.slot].Store(w.lane)
	}
}

// detach ends the turn of a worker that has found nothing, or is going to sleep.
func (w *worker) detach() {
	w.pool.turns.Leave(w.turn())
	w.share, w.lane, w.turnStart, w.overUntil = nil, nil, 0, 0
	w.freeJobs.release()
}

// turn returns whom the worker serves, if anyone, and what to charge for it.
func (w *worker) turn() (party *turns.Party[*share], took time.Duration) {
	if w.share == nil {
		return nil, 0
	}
	if w.turnStart != 0 {
		took = w.pool.now() - w.turnStart
	}
	return &w.share.Party, took
}

// push queues a job on a worker that the caller holds.
func (w *worker) push(j *job) {
	level := j.level // once queued, j may be reused
	w.lane.own(level).Push(j)
	w.share.announce(level)
}

// contested reports whether the worker may have to leave its share. A lone run
// pays only this for fairness: it reads a word that does not change.
func (w *worker) contested() bool { return w.pool.turns.Rivals(&w.share.Party) || w.standIn != nil }

// turnIsOver reports whether a contested worker must leave its share.
func (w *worker) turnIsOver() bool {
	if up := w.turnIsUp(); !up || !w.pool.wary() {
		return up
	}
	now := w.pool.now()
	if w.overUntil == 0 {
		w.overUntil = now + overtime
	}
	return now >= w.overUntil
}

// turnIsUp is turnIsOver without overtime. A new run cuts any turn short but a first
// one: in a rush of short runs, all would begin and none end.
func (w *worker) turnIsUp() bool {
	if w.standIn != nil {
		return !w.standIn.entitled()
	}
	return w.turnStart == 0 || !w.firstTurn && w.pool.turns.Newcomers() || w.pool.now()-w.turnStart >= turns.Slice
}

// outranked reports whether the share may have a job above this priority.
func (w *worker) outranked(level uint8) bool { return w.share.Levels.Load()>>level > 1 }

// find takes a job of the share whose turn it is. It returns nil if no share has
// announced one.
func (w *worker) find() *job {
	p := w.pool
	if w.share != nil && (!w.contested() || !w.turnIsOver()) {
		if j := w.take(); j != nil || !w.contested() {
			return j
		}
	}
	for w.standIn == nil && !p.turns.Empty() {
		next, first := p.turns.Next(w.turn())
		if w.turnStart, w.overUntil, w.firstTurn = 0, 0, first; next == nil {
			break
		}
		if w.attach(next.Owner); p.turns.Rivals(next) {
			w.turnStart = p.now()
		}
		if j := w.take(); j != nil {
			return j
		}
	}
	return nil
}

// take returns a job of the highest priority in the worker's share, its own newest
// if it has one, or nil.
func (w *worker) take() *job {
	s := w.share
	for set := s.Levels.Load(); set != 0; set = s.Levels.Load() {
		level := uint8(bits.Len32(set) - 1)
		if own := w.lane[level].Load(); own != nil {
			if j := own.Pop(); j != nil {
				return j
			}
			own.Trim()
		}
		if j := w.steal(level); j != nil {
			return j
		}
		s.retract(level)
	}
	return nil
}

// steal takes the oldest job of one priority from the nearest place that has one.
func (w *worker) steal(level uint8) *job {
	s := w.share
	if w.node != anyNode {
		if j := s.nodeInboxes[w.node].steal(level); j != nil {
			return j
		}
	}
	if j := s.inbox.steal(level); j != nil {
		return j
	}
	for i := 1; i < len(s.lanes); i++ {
		if j := s.lanes[w.victim(i)].Load().steal(level); j != nil {
			w.counts.steals.Add(1)
			return j
		}
	}
	for i := range s.nodeInboxes {
		if j := s.nodeInboxes[i].steal(level); j != nil {
			return j
		}
	}
	return nil
}

// victim returns the slot of the i-th nearest worker. Without pinning each worker
// goes round from its own place, so that thieves spread out.
func (w *worker) victim(i int) int {
	switch slots := len(w.share.lanes); {
	case i < len(w.victims):
		return w.victims[i].slot
	case w.victims != nil:
		return i
	case w.slot+i < slots:
		return w.slot + i
	default:
		return w.slot + i - slots
	}
}
