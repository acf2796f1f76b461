package wakeup

// A step is one atomic operation of the scheduler, or a choice, or a call.
type step uint8

const (
	// A goroutine is at rest in these.
	ended   step = iota
	running      // a task, which may never end
	runningOnStandIn

	push
	announce
	readBit
	setBit
	readListed
	lock
	list
	publish // and unlock
	announceWakes
	announceRouses

	readSleeping
	readSearching
	takeSleeper
	countSearcher // and start its goroutine

	search
	searching
	steal
	clearBit
	rereadQueues
	strikeIfIdle
	strike
	rereadBit
	relist
	uncountSearcher
	searcherWakes
	sleep
	sleeperWakes

	entitle
	entitlerRouses
	readBitToRouse
	readEntitled
	startStandIn
	standingIn
	doze
	dozerRouses
)

// goroutine is what it has still to do, as a stack of steps, and on which share.
type goroutine struct {
	steps [7]step
	share uint8
}

func (g *goroutine) next() step {
	s := g.steps[0]
	copy(g.steps[:], g.steps[1:])
	g.steps[len(g.steps)-1] = ended
	return s
}

// then puts steps before the others.
func (g *goroutine) then(steps ...step) {
	if g.steps[len(g.steps)-len(steps)] != ended {
		panic("the stack of steps is too short")
	}
	copy(g.steps[len(steps):], g.steps[:])
	copy(g.steps[:], steps)
}

func (g *goroutine) when(condition bool, steps ...step) {
	if condition {
		g.then(steps...)
	}
}

// state is the whole pool. The shares have one priority, and a stand-in serves share 0.
type state struct {
	goroutines          [5]goroutine
	jobs                [2]uint8
	bit, listed         [2]bool
	locked, published   bool // of the queue of turns
	sleeping, searching uint8
	dozing, entitled    bool
}

// spawn starts a goroutine.
func (s *state) spawn(first step) {
	for i := range s.goroutines {
		if s.goroutines[i].steps[0] == ended {
			s.goroutines[i] = goroutine{steps: [7]step{first}}
			return
		}
	}
}

// lost reports whether a job waits beside a worker that could take it, and nothing
// is under way that would change that.
func (s *state) lost() bool {
	for _, g := range s.goroutines {
		if g.steps[0] > runningOnStandIn {
			return false
		}
	}
	return s.jobs[0]+s.jobs[1] > 0 && s.sleeping > 0 || s.jobs[0] > 0 && s.dozing && s.entitled
}

// model is a pool of some size, with perhaps one step left out.
type model struct {
	workers, shares int
	goroutines      int     // at once
	posts           []uint8 // the share of each job, which a goroutine of its own queues
	hasStandIn      bool
	without         step
}

// hasRoom bounds the goroutines. One that has given its worker up may still be
// testing whether to wake another, and any number of those could pile up.
func (m model) hasRoom(s *state) bool {
	alive := 0
	for _, g := range s.goroutines {
		if g.steps[0] != ended {
			alive++
		}
	}
	return alive < m.goroutines
}

func (m model) start() (s state) {
	for i, share := range m.posts {
		s.goroutines[i] = goroutine{steps: [7]step{push, announce}, share: share}
	}
	if s.sleeping, s.dozing = uint8(m.workers), m.hasStandIn; m.hasStandIn {
		s.goroutines[len(m.posts)].then(entitle, entitlerRouses)
	}
	return s
}

// moves yields each state to which one step of goroutine i can lead.
//
// A worker is free to look at any share, or give up, at any time. So the check
// covers every policy of turns, stealing and patience, and the waits that end a
// search early.
func (m model) moves(s state, i int, yield func(state)) {
	room := m.hasRoom(&s) || s.goroutines[i].steps[1] == ended
	g := &s.goroutines[i]
	now := g.next()
	choose := func(share int, steps ...step) {
		chosen := s
		chosen.goroutines[i].share = uint8(share)
		chosen.goroutines[i].then(steps...)
		yield(chosen)
	}
	switch {
	case now == ended, now == lock && s.locked:
	case (now == countSearcher || now == startStandIn) && !room:
	case now == m.without:
		yield(s)
	case now == runningOnStandIn:
		choose(0, standingIn)
	case now == running:
		choose(0, search, searching)
		choose(0, sleep, sleeperWakes) // in Block
	case now == searching:
		for share := range m.shares {
			if s.bit[share] {
				choose(share, steal, searching)
			}
			if s.listed[share] {
				choose(share, lock, strikeIfIdle, publish, searching)
			}
		}
		choose(0, uncountSearcher, searcherWakes, running)
	case now == standingIn && s.bit[0]:
		choose(0, steal, standingIn)
	case now == standingIn:
		choose(0, doze, dozerRouses)
	default:
		m.do(&s, g, now)
		yield(s)
	}
}

func (m model) do(s *state, g *goroutine, now step) {
	switch now {
	case push:
		s.jobs[g.share]++
	case announce:
		g.then(readBit, announceWakes)
	case readBit:
		g.when(!s.bit[g.share], setBit, readListed, announceRouses)
	case setBit:
		s.bit[g.share] = true
	case readListed:
		g.when(!s.listed[g.share], lock, list, publish)
	case lock:
		s.locked = true
	case list, relist:
		s.listed[g.share] = true
	case publish:
		s.locked, s.published = false, s.listed[0] || s.listed[1]

	case announceWakes, searcherWakes, sleeperWakes:
		g.when(s.published, readSleeping)
	case readSleeping:
		g.when(s.sleeping > 0, readSearching)
	case readSearching:
		g.when(s.searching == 0, takeSleeper)
	case takeSleeper:
		if s.sleeping > 0 {
			s.sleeping--
			g.then(countSearcher)
		}
	case countSearcher:
		s.searching++
		s.spawn(searching)

	case search:
		s.searching++
	case steal:
		if s.jobs[g.share] == 0 {
			g.then(clearBit, rereadQueues)
		} else if s.jobs[g.share]--; g.next() == searching {
			g.then(uncountSearcher, searcherWakes, running)
		} else {
			g.then(runningOnStandIn)
		}
	case clearBit:
		s.bit[g.share] = false
	case rereadQueues:
		g.when(s.jobs[g.share] > 0, announce)
	case strikeIfIdle:
		g.when(s.listed[g.share] && !s.bit[g.share], strike, rereadBit)
	case strike:
		s.listed[g.share] = false
	case rereadBit:
		g.when(s.bit[g.share], relist)
	case uncountSearcher:
		s.searching--
	case sleep:
		s.sleeping++

	case entitle:
		s.entitled = true
	case announceRouses, entitlerRouses, dozerRouses:
		g.when(g.share == 0 && s.dozing, readBitToRouse)
	case readBitToRouse:
		g.when(s.bit[0], readEntitled)
	case readEntitled:
		g.when(s.entitled, startStandIn)
	case startStandIn:
		if s.dozing {
			s.dozing = false
			s.spawn(standingIn)
		}
	case doze:
		s.dozing = true
	}
}
