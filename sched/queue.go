package sched

import (
	"sync"

	"golang.org/x/sys/cpu"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched/internal/deque"
)

// job is an entry of a queue.
type job struct {
	source source
	index  int32 // of the task, if the source is a frame
	level  uint8 // its priority
}

// source is what a job is part of: a frame, a fork or a waiting runner.
type source interface {
	// execute does the job, and may return one that it made ready and did not queue.
	execute(r *runner, j *job) *job
	// within returns the innermost scope that cannot end before the job has, or nil.
	within() *scope
}

// A task has a job only from when it is ready until it starts. Reusing the jobs
// keeps a large graph from needing one for each task.
const (
	jobsPerBlock = 16
	maxFreeJobs  = 256
)

func (w *worker) newJob() *job {
	if len(w.freeJobs) == 0 {
		block := new([jobsPerBlock]job)
		for i := range block {
			w.freeJobs = append(w.freeJobs, &block[i])
		}
	}
	j := w.freeJobs[len(w.freeJobs)-1]
	w.freeJobs = w.freeJobs[:len(w.freeJobs)-1]
	return j
}

func (w *worker) recycle(j *job) {
	j.source = nil
	if len(w.freeJobs) < maxFreeJobs {
		w.freeJobs = append(w.freeJobs, j)
	}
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
	_         cpu.CacheLinePad
	freeJobs  []*job
	_         cpu.CacheLinePad
}

// push queues a job on a worker that the caller holds.
func (w *worker) push(j *job) {
	level := j.level // once queued, j may be reused
	w.queues[level].Push(j)
	w.pool.announce(level, nil)
}

// post queues a job in one of the pool's inboxes.
func (p *Pool) post(to *inbox, j *job) {
	level := j.level
	to.mu.Lock()
	to.queues[level].Trim()
	to.queues[level].Push(j)
	to.mu.Unlock()
	p.announce(level, to)
}
