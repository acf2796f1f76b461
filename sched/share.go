package sched

import (
	"slices"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
	"github.com/pluqpar/pluqpar/sched/internal/turns"
)

// share holds the jobs of one call from outside the pool, and of all that nests
// in it. Priorities and stealing work within a share, and fairness between shares.
//
// Shares are reused. A worker may touch one after its call has returned, but only
// to announce a job that is gone, or to look for one.
type share struct {
	turns.Party[*share]
	pool        *Pool
	lanes       []atomic.Pointer[lane] // by worker, once it has come; the last is the stand-in's
	inbox       inbox                  // jobs from goroutines that hold none of the workers
	nodeInboxes []inbox                // jobs that prefer a node, if workers are pinned to several
	private     bool                   // it never competes for workers
	standIn     *standIn               // nil for most

	home     *share        // itself, or the one whose jobs it took over
	relieved atomic.Bool   // some of its jobs have moved to such a share
	ticket   atomic.Uint64 // from the watchdog, when it came or that last happened
	party    limit.Party
}

func (p *Pool) newShare() *share {
	s := &share{pool: p, lanes: make([]atomic.Pointer[lane], len(p.workers)+1), nodeInboxes: make([]inbox, len(p.nodes))}
	s.Owner, s.home = s, s
	return s
}

// post queues a job for a caller that holds no worker of s.
func (s *share) post(j *job) { s.announce(s.inbox.add(j)) }

// sweep takes all the jobs, in about the order in which the workers would have.
func (s *share) sweep() (jobs []*job) {
	for level := range uint8(levels) {
		empty := func(l *lane) {
			for j := l.steal(level); j != nil; j = l.steal(level) {
				jobs = append(jobs, j)
			}
		}
		first := len(jobs)
		for i := range s.lanes {
			empty(s.lanes[i].Load())
		}
		slices.Reverse(jobs[first:])
		for i := range s.nodeInboxes {
			empty(&s.nodeInboxes[i].lane)
		}
		empty(&s.inbox.lane)
	}
	return jobs
}

// holds reports whether any queue has a job of this priority.
func (s *share) holds(level uint8) bool {
	for i := range s.lanes {
		if s.lanes[i].Load().len(level) > 0 {
			return true
		}
	}
	for i := range s.nodeInboxes {
		if s.nodeInboxes[i].len(level) > 0 {
			return true
		}
	}
	return s.inbox.len(level) > 0
}
