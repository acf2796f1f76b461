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

// seat gives each worker its CPU, its order of stealing and its node.
func (p *Pool) seat(machine *numa.Topology, seats []numa.CPU) {
	nodes := map[int]int{}
	for i, w := range p.workers {
		w.cpu = seats[i]
		if _, ok := nodes[w.cpu.Node]; !ok {
			nodes[w.cpu.Node] = len(nodes)
		}
	}
	for i, w := range p.workers {
		w.victims = slices.Concat(p.workers[i:], p.workers[:i])
		slices.SortStableFunc(w.victims[1:], func(a, b *worker) int {
			return cmp.Compare(machine.Distance(w.cpu, a.cpu), machine.Distance(w.cpu, b.cpu))
		})
		if len(nodes) > 1 {
			p.nodes, w.node = nodes, nodes[w.cpu.Node]
		}
	}
}

// sendToNode queues j for the node that it prefers, by the system's number, unless
// the sender is there or no worker is. It wakes a worker even if one is searching,
// which may be on another node.
func (s *share) sendToNode(j *job, preferred, sendersNode int) bool {
	node, ok := s.pool.nodes[preferred]
	if !ok || node == sendersNode || s.private {
		return false
	}
	s.mark(s.nodeInboxes[node].add(j))
	s.pool.wake(node, false)
	return true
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
