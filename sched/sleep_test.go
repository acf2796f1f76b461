package sched

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// catcher is a job that takes the worker away from its runner, so that a test
// can put it to sleep at a moment of its own choosing.
type catcher chan *worker

func (c catcher) execute(r *runner, _ *job) *job { c <- r.release(); return nil }
func (c catcher) within() *scope                 { return nil }

// A job arrives at about the moment at which the only worker finds its level
// empty and sleeps. There are more rounds than a 16-bit counter could tell apart.
func TestNoWakeUpIsLost(t *testing.T) {
	rounds := int32(70_000)
	if testing.Short() {
		rounds = 3000
	}
	p := newUnpinnedPool(1)
	defer p.Close()
	s, caught := p.newShare(), make(catcher, 1)
	arrival := &job{source: caught}
	var due atomic.Int32
	var poster sync.WaitGroup
	poster.Go(func() {
		for round := int32(1); round <= rounds; round++ {
			for due.Load() < round {
				runtime.Gosched()
			}
			s.post(arrival)
		}
	})
	w := p.takeSleeper(anyNode)
	for round := int32(1); round <= rounds; round++ {
		due.Store(round)
		for range round % 512 {
			due.Load()
		}
		s.retract(0)
		p.sleep(w)
		select {
		case w = <-caught:
		case <-time.After(time.Minute):
			t.Fatalf("round %d: the job is queued and the worker asleep", round)
		}
	}
	poster.Wait()
}

// The two interleavings in which the announcer leaves the waking to the worker.
func TestAWorkerNoticesAJobThatCameWhileItWasAwake(t *testing.T) {
	for _, retracts := range []bool{false, true} {
		p, caught := newUnpinnedPool(1), make(catcher, 1)
		s, w := p.newShare(), p.takeSleeper(anyNode)
		s.post(&job{source: caught})
		if retracts {
			s.retract(0)
		}
		p.sleep(w)
		select {
		case <-caught:
		case <-time.After(time.Minute):
			t.Errorf("the job did not run; its level was retracted: %v", retracts)
		}
		p.Close()
	}
}
