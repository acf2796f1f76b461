package sched_test

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
)

type behaviour int

const (
	plain behaviour = iota
	yields
	blocks
	completesOutside
	expands // from here to spawns, a step has children
	runsNested
	joins
	loops
	reduces
	streams
	runsWhileBlocked
	changesPool
	spawns
	fails
	panics
	exits
	cancels
)

const data = 4

// step is the model of a task. Its counts are plain variables, so that the race
// detector checks that each edge orders memory too.
type step struct {
	behaviour    behaviour
	priority     int // or -1
	after        []int
	reads        []int
	writes       []int
	updates      []int
	limits       []*gauge
	opensBatch   bool    // in a stream
	predecessors []*step // by definition: explicit, or conflicting with an earlier one
	lastUpdaters *[data]*step
	children     []*step
	starts, ends int
	outstanding  atomic.Bool // it waits to be completed from outside
}

// commutes reports whether s updates the datum, and does nothing else with it.
func (s *step) commutes(datum int) bool {
	return slices.Contains(s.updates, datum) && !slices.Contains(s.reads, datum) && !slices.Contains(s.writes, datum)
}

func (s *step) changes(datum int) bool {
	return slices.Contains(s.writes, datum) || slices.Contains(s.updates, datum)
}

func (s *step) uses(datum int) bool { return s.changes(datum) || slices.Contains(s.reads, datum) }

func conflict(a, b *step) bool {
	for datum := range data {
		if a.uses(datum) && b.uses(datum) && (a.changes(datum) || b.changes(datum)) && (!a.commutes(datum) || !b.commutes(datum)) {
			return true
		}
	}
	return false
}

// randomSteps draws a graph. Each depth has limits of its own, so that they nest
// in one order.
func randomSteps(random *rand.Rand, size int, faulty, streamed bool, limits [][]*gauge) []*step {
	some := func(limit int) (picks []int) {
		for limit > 0 && random.IntN(3) == 0 {
			picks = append(picks, random.IntN(limit))
		}
		return picks
	}
	steps, lastUpdaters, batch := make([]*step, random.IntN(size)), new([data]*step), 0
	for i := range steps {
		s := &step{priority: max(-1, random.IntN(64)-32), reads: some(data), writes: some(data), updates: some(data / 2), lastUpdaters: lastUpdaters}
		if s.opensBatch = streamed && random.IntN(2) == 0; s.opensBatch {
			batch = i
		}
		for _, k := range some(i - batch) {
			s.after = append(s.after, batch+k)
		}
		for _, k := range some(len(limits[0])) {
			if !slices.Contains(s.limits, limits[0][k]) {
				s.limits = append(s.limits, limits[0][k])
			}
		}
		switch draw := behaviour(random.IntN(28)); {
		case faulty && random.IntN(20) == 0:
			s.behaviour = fails + draw%4
		case draw < expands, draw < fails && size > 3:
			s.behaviour = draw
		}
		if s.behaviour >= expands && s.behaviour <= spawns {
			s.children = randomSteps(random, size/2, faulty, s.behaviour == streams, limits[1:])
		}
		for k, earlier := range steps[:i] {
			if slices.Contains(s.after, k) || conflict(earlier, s) {
				s.predecessors = append(s.predecessors, earlier)
			}
		}
		steps[i] = s
	}
	return steps
}

func (s *step) complete() bool {
	return s.ends == 1 && !s.outstanding.Load() && !slices.ContainsFunc(s.children, func(c *step) bool { return !c.complete() })
}
