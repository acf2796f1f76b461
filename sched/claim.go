package sched

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// claim is a task that needs places: of its limits, and of one more for each datum
// that it updates. While it waits for them it has no job.
type claim struct {
	step
	places limit.Claim
}

func (c *claim) Stopped() bool { return c.frame.run.ctx.Err() != nil }

func (s step) claim() *claim {
	if s.frame.claims == nil {
		return nil
	}
	return s.frame.claims[s.index]
}

// held returns the places of the task, or else of the nearest around it, or nil.
func (s step) held() *limit.Claim {
	if c := s.claim(); c != nil {
		return &c.places
	}
	return s.frame.held
}

// claimPlaces reports whether the task may go on. If not, it gets a new job later.
func (s step) claimPlaces() bool {
	f, n := s.frame, s.frame.run
	limits := f.plan.Limits(s.index)
	if f.batch != nil {
		limits = f.batch.appendTurns(limits, s.index)
	}
	if len(limits) == 0 || n.stopped() {
		return true
	}
	c := &claim{step: s}
	c.places.Init(c, &n.share.home.party, s.level, f.held, limits)
	if err := c.places.Nest(s.task.Limits()); err != nil {
		n.fail(fmt.Errorf("sched: %w", err))
		return true
	}
	if f.claims[s.index] = c; c.places.TryTake() {
		return true
	}
	if c.beginWait(); !c.places.Take() {
		return false
	}
	c.endWait()
	return true
}

// beginWait sees to it that c does not wait once its run has stopped. The places
// may be held by other runs, for any time.
func (c *claim) beginWait() {
	n := c.frame.run
	n.share.pool.awaitingTurn.Add(1)
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.claims == nil {
		n.claims, n.unwatch = map[*claim]struct{}{}, context.AfterFunc(n.ctx, n.withdrawClaims)
	}
	n.claims[c] = struct{}{}
}

func (c *claim) endWait() {
	n := c.frame.run
	n.share.pool.awaitingTurn.Add(-1)
	n.mu.Lock()
	defer n.mu.Unlock()
	delete(n.claims, c)
}

func (n *run) withdrawClaims() {
	n.mu.Lock()
	waiting := slices.Collect(maps.Keys(n.claims))
	n.mu.Unlock()
	for _, c := range waiting {
		postAll(c.places.Withdraw(nil))
	}
}

// releasePlaces passes the task's places on, and returns what r.prefer does.
func (s step) releasePlaces(r *runner, kept *job) *job {
	c := s.claim()
	if c == nil {
		return kept
	}
	s.frame.claims[s.index] = nil
	c.places.Leave()
	for _, owner := range c.places.Release(make([]limit.Owner, 0, 4)) {
		if next := owner.(*claim); next.frame.run == s.frame.run {
			next.endWait()
			j := r.worker.freeJobs.take(next.frame)
			j.index, j.stage, j.level = next.index, placed, next.level
			kept = r.prefer(j, kept)
		} else {
			next.post()
		}
	}
	return kept
}

func postAll(freed []limit.Owner) {
	for _, owner := range freed {
		owner.(*claim).post()
	}
}

// post queues the task as the most urgent of its run, since others may be waiting
// for the places that it has.
func (c *claim) post() {
	c.endWait()
	c.frame.run.share.post(&job{c.frame, c.index, placed, taskgraph.MaxPriority})
}
