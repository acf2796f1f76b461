package wakeup

import (
	"slices"
	"testing"
)

// canonical makes states equal that differ only in which goroutine is which.
func canonical(s state) state {
	for i := range s.goroutines {
		if g := &s.goroutines[i]; g.steps[0] <= runningOnStandIn || g.steps[0] == searching {
			g.share = 0
		}
	}
	slices.SortFunc(s.goroutines[:], func(a, b goroutine) int {
		if order := slices.Compare(a.steps[:], b.steps[:]); order != 0 {
			return order
		}
		return int(a.share) - int(b.share)
	})
	return s
}

// explore visits every state that can be reached, until it meets a lost wake-up.
func (m model) explore() (states int, lost bool) {
	first := canonical(m.start())
	seen, pending := map[state]struct{}{first: {}}, []state{first}
	visit := func(s state) {
		s = canonical(s)
		if _, ok := seen[s]; !ok {
			seen[s], pending, lost = struct{}{}, append(pending, s), lost || s.lost()
		}
	}
	for len(pending) > 0 && !lost {
		s := pending[0]
		pending = pending[1:]
		for i := range s.goroutines {
			m.moves(s, i, visit)
		}
	}
	return len(seen), lost
}

var (
	oneWorker  = model{workers: 1, shares: 2, goroutines: 3, posts: []uint8{0, 1}}
	twoWorkers = model{workers: 2, shares: 1, goroutines: 4, posts: []uint8{0, 0}}
	standIn    = model{shares: 1, goroutines: 4, posts: []uint8{0, 0}, hasStandIn: true}
)

func TestNoWakeUpIsLost(t *testing.T) {
	models := []model{oneWorker, standIn}
	if !testing.Short() {
		models = append(models, twoWorkers,
			model{workers: 1, shares: 1, goroutines: 4, posts: []uint8{0, 0}, hasStandIn: true},
			model{workers: 2, shares: 2, goroutines: 4, posts: []uint8{0, 1}},
			model{workers: 3, shares: 1, goroutines: 4, posts: []uint8{0, 0}})
	}
	for _, m := range models {
		states, lost := m.explore()
		if t.Logf("%+v: %d states", m, states); lost {
			t.Errorf("%+v loses a wake-up", m)
		}
	}
}

func TestEachStepIsNeeded(t *testing.T) {
	oneShare := model{workers: 1, shares: 1, goroutines: 3, posts: []uint8{0, 0}}
	for name, c := range map[string]struct {
		model
		step
	}{
		"announce sets the bit":            {oneShare, setBit},
		"announce lists the share":         {oneShare, list},
		"announce wakes":                   {oneShare, announceWakes},
		"retract reads the queues again":   {oneShare, rereadQueues},
		"striking off reads the bit again": {oneShare, rereadBit},
		"sleep wakes":                      {oneShare, sleeperWakes},
		"stopSearching wakes":              {twoWorkers, searcherWakes},
		"announce rouses":                  {standIn, announceRouses},
		"hold rouses":                      {standIn, entitlerRouses},
		"doze rouses":                      {standIn, dozerRouses},
	} {
		t.Run(name, func(t *testing.T) {
			c.without = c.step
			if states, lost := c.explore(); !lost {
				t.Errorf("without it, none of %d states has a lost wake-up", states)
			}
		})
	}
}
