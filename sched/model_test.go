package sched_test

import (
	"math/rand/v2"
	"slices"
)

type behaviour int

const (
	plain behaviour = iota
	yields
	expands
	runsNested
	joins
	loops
	fails
	panics
	exits
	cancels
)

// step is the model of a task. Its counts are plain variables, so that the race
// detector checks that each edge orders memory too.
type step struct {
	behaviour    behaviour
	priority     int // or -1
	after        []int
	reads        []int
	writes       []int
	predecessors []*step // by definition: explicit, or conflicting with an earlier one
	children     []*step
	starts, ends int
}

func conflict(a, b []int) bool {
	return slices.ContainsFunc(a, func(datum int) bool { return slices.Contains(b, datum) })
}

func randomSteps(random *rand.Rand, size int, faulty bool) []*step {
	some := func(limit int) (picks []int) {
		for limit > 0 && random.IntN(5) < 2 {
			picks = append(picks, random.IntN(limit))
		}
		return picks
	}
	steps := make([]*step, random.IntN(size))
	for i := range steps {
		s := &step{priority: max(-1, random.IntN(64)-32), after: some(i), reads: some(4), writes: some(4)}
		switch draw := behaviour(random.IntN(16)); {
		case faulty && random.IntN(20) == 0:
			s.behaviour = fails + draw%4
		case draw < fails && size > 3:
			s.behaviour = draw
		}
		if s.behaviour >= expands && s.behaviour <= loops {
			s.children = randomSteps(random, size/2, faulty)
		}
		for k, earlier := range steps[:i] {
			if slices.Contains(s.after, k) || conflict(earlier.writes, s.writes) || conflict(earlier.writes, s.reads) || conflict(earlier.reads, s.writes) {
				s.predecessors = append(s.predecessors, earlier)
			}
		}
		steps[i] = s
	}
	return steps
}

func (s *step) complete() bool {
	return s.ends == 1 && !slices.ContainsFunc(s.children, func(c *step) bool { return !c.complete() })
}
