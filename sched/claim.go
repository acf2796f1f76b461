package sched

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// claim is a task that needs places: of its limits, and of one more for each datum
// that it updates. While it waits for them it has no job.
type claim struct {
	step
	places limit.Claim
	nest   *limit.Nest // nil unless it has limits of its own
}

// nestKey leads from a context to the limits of the tasks that it stems from.
type nestKey struct{}

func (c *claim) Stopped() bool { return c.frame.run.ctx.Err() != nil }

func (s step) claim() *claim {
	if s.frame.claims == nil {
		return nil
	}
	return s.frame.claims[s.index]
}

// nest returns the limits of the task and those around it in the same run, or nil.
func (s step) nest() *limit.Nest {
	if c := s.claim(); c != nil && c.nest != nil {
		return c.nest
	}
	return s.frame.nest
}

// claimPlaces reports whether the task may go on. If not, it gets a new job later.
func (s step) claimPlaces() bool {
	f, task := s.frame, s.task
	limits := f.plan.Limits(s.index)
	if f.batch != nil {
		limits = f.batch.appendTurns(limits, s.index)
	}
	if len(limits) == 0 || f.run.stopped() {
		return true
	}
	c := &claim{step: s}
	if own := task.Limits(); own != nil {
		outer := f.nest
		if outer == nil {
			outer, _ = f.run.ctx.Value(nestKey{}).(*limit.Nest)
		}
		if c.nest = limit.Enter(outer, own); c.nest == nil {
			f.run.fail(fmt.Errorf("sched: task %s could wait for its limit for ever: a task around it holds the same one, or others nest the limits the other way round", task))
			return true
		}
		f.run.watch(own)
	}
	c.places, f.claims[s.index] = limit.NewClaim(c, limits), c
	return c.places.Take()
}

// watch sees to it that no task of n waits for the limits once n has stopped.
// Their places may be held by other runs, for any time.
func (n *run) watch(limits []*limit.Limit) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.watched == nil {
		n.watched = map[*limit.Limit]func() bool{}
	}
	for _, l := range limits {
		if n.watched[l] == nil {
			n.watched[l] = context.AfterFunc(n.ctx, func() {
				for _, stopped := range l.Evict() {
					stopped.(*claim).post()
				}
			})
		}
	}
}

// releasePlaces passes the task's places on, and returns what r.prefer does.
func (s step) releasePlaces(r *runner, kept *job) *job {
	c := s.claim()
	if c == nil {
		return kept
	}
	s.frame.claims[s.index] = nil
	if c.nest != nil {
		c.nest.Leave()
	}
	for _, owner := range c.places.Release(make([]limit.Owner, 0, 4)) {
		if next := owner.(*claim); next.frame.run == s.frame.run {
			j := r.worker.freeJobs.take(next.frame)
			j.index, j.stage, j.level = next.index, placed, next.level
			kept = r.prefer(j, kept)
		} else {
			next.post()
		}
	}
	return kept
}

// post queues the task as the most urgent of its run, since others may be waiting
// for the places that it has.
func (c *claim) post() {
	c.frame.run.share.post(&job{c.frame, c.index, placed, taskgraph.MaxPriority})
}
