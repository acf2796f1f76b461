package sched

import (
	"sync"

	"github.com/pluqpar/pluqpar/internal/deque"
	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/numa"
)

// job is an entry of a queue.
type job struct {
	source  source
	index   int32 // of the task, if the source is a frame
	waiting int32 // its unfinished predecessors; atomic once the frame has started
}

// source is what a job is part of: a frame, a fork or a waiting runner.
type source interface {
	// execute does the job, and may return one that it made ready and did not queue.
	execute(r *runner, j *job) *job
	// within returns the innermost scope that cannot end before the job has, or nil.
	within() *scope
	priority(j *job) uint8
}

// queues holds one deque for each priority.
type queues [taskgraph.MaxPriority + 1]deque.Deque[job]

// inbox is a set of queues that anyone may push to. Jobs leave it oldest first.
type inbox struct {
	mu sync.Mutex
	queues
}

// worker is the right to run tasks. The runner that holds it owns its queues.
type worker struct {
	queues
	pool      *Pool
	index     int
	cpu       numa.CPU  // if the pool is pinned
	nodeInbox *inbox    // if it is pinned to several nodes
	victims   []*worker // if it is pinned: all workers, the nearest first
}

// push queues a job on a worker that the caller holds.
func (w *worker) push(j *job, priority uint8) {
	w.queues[priority].Push(j)
	w.pool.announce(priority, nil)
}

// post queues a job in one of the pool's inboxes.
func (p *Pool) post(to *inbox, j *job, priority uint8) {
	to.mu.Lock()
	to.queues[priority].Trim()
	to.queues[priority].Push(j)
	to.mu.Unlock()
	p.announce(priority, to)
}
