package sched

import (
	"cmp"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/numa"
)

// autoPinDelay is how long a runner works before PinAuto pins it. Pinning may
// move the thread, and makes every later switch of goroutine a switch of thread.
const autoPinDelay = 5 * time.Millisecond

// seat gives each worker its CPU, its order of stealing and its node's inbox.
func (p *Pool) seat(machine *numa.Topology, seats []numa.CPU) {
	inboxes := map[int]*inbox{}
	for i, w := range p.workers {
		w.cpu = seats[i]
		if inboxes[w.cpu.Node] == nil {
			inboxes[w.cpu.Node] = new(inbox)
		}
	}
	for i, w := range p.workers {
		w.victims = slices.Concat(p.workers[i:], p.workers[:i])
		slices.SortStableFunc(w.victims[1:], func(a, b *worker) int {
			return cmp.Compare(machine.Distance(w.cpu, a.cpu), machine.Distance(w.cpu, b.cpu))
		})
		if len(inboxes) > 1 {
			p.nodeInboxes, w.nodeInbox = inboxes, inboxes[w.cpu.Node]
		}
	}
}

// hold makes r the holder of w.
func (r *runner) hold(w *worker) {
	r.worker = w
	r.workerIndex.Store(int32(w.index))
	switch r.pool.pinning {
	case PinOn:
		r.pin()
	case PinAuto:
		r.pinPending, r.heldSince, r.jobsDone = true, time.Now(), 0
	}
}

// release undoes hold, and returns the worker for the caller to pass on.
func (r *runner) release() *worker {
	if r.unpin != nil {
		_ = r.unpin() // if this fails, the thread ends with the goroutine
	}
	w := r.worker
	r.worker, r.unpin, r.pinPending = nil, nil, false
	return w
}

// pinIfDue is called before each job. Reading the clock costs as much as a small
// task, so after the first few jobs it does that only now and then.
func (r *runner) pinIfDue() {
	const stride = 16
	if r.jobsDone++; r.jobsDone > stride && r.jobsDone%stride != 0 {
		return
	}
	if time.Since(r.heldSince) >= autoPinDelay {
		r.pin()
	}
}

func (r *runner) pin() {
	r.pinPending = false
	if restore, err := numa.Pin(r.worker.cpu.ID); err == nil {
		r.unpin = restore
	}
}
