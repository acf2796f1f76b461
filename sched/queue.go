package sched

import (
	"sync"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
	"github.com/pluqpar/pluqpar/sched/internal/deque"
)

// job is an entry of a queue.
type job struct {
	source source
	index  int32 // of the task, if the source is a frame
	stage  stage // and how far that task has come
	level  uint8 // its priority
}

// source is what a job is part of: a run, a frame, a loop, a fork or a waiting runner.
type source interface {
	// execute does the job, and may return one that it made ready and did not queue.
	execute(r *runner, j *job) *job
	// within returns the innermost scope that cannot end before the job has, or nil.
	within() *scope
}

// run returns the run that the job is a step of, or nil for a fork or a runner.
func (j *job) run() *run {
	if s := j.source.within(); s != nil && s == &s.run.scope {
		return s.run
	}
	return nil
}

// A task has a job only from when it is ready until it starts. Reusing the jobs
// keeps a large graph from needing one for each task.
const (
	jobsPerBlock = 16
	maxFreeJobs  = 128
)

// jobStore is a stack of free jobs. Most often the one just freed is wanted again,
// for the same frame. That stores no pointer, which is dear while the collector
// runs, as it does after a large graph has been built.
type jobStore struct {
	jobs  [maxFreeJobs]*job // only the top one may still have its source
	count int
}

func (s *jobStore) take(f *frame) *job {
	if s.count == 0 {
		block := new([jobsPerBlock]job)
		for i := range block {
			s.jobs[i] = &block[i]
		}
		s.count = jobsPerBlock
	}
	s.count--
	j := s.jobs[s.count]
	if last, _ := j.source.(*frame); last != f {
		j.source = f
	}
	j.stage = fresh
	return j
}

func (s *jobStore) put(j *job) {
	if s.count == maxFreeJobs {
		j.source = nil
		return
	}
	if s.forget(); s.jobs[s.count] != j {
		s.jobs[s.count] = j
	}
	s.count++
}

// release keeps the store from holding on to any frame, through a job that it has
// handed out or through the top one.
func (s *jobStore) release() {
	s.forget()
	clear(s.jobs[s.count:])
}

func (s *jobStore) forget() {
	if s.count > 0 && s.jobs[s.count-1].source != nil {
		s.jobs[s.count-1].source = nil
	}
}

const levels = taskgraph.MaxPriority + 1

// lane holds a deque for each priority that its owner has used.
type lane [levels]atomic.Pointer[deque.Deque[job]]

// own returns a deque to the lane's owner.
func (l *lane) own(level uint8) *deque.Deque[job] {
	d := l[level].Load()
	if d == nil {
		d = new(deque.Deque[job])
		l[level].Store(d)
	}
	return d
}

// steal takes the oldest job of one priority. The lane may be nil.
func (l *lane) steal(level uint8) *job {
	if l != nil {
		if d := l[level].Load(); d != nil {
			return d.Steal()
		}
	}
	return nil
}

// len returns about how many jobs of one priority there are. The lane may be nil.
func (l *lane) len(level uint8) int {
	if l != nil {
		if d := l[level].Load(); d != nil {
			return d.Len()
		}
	}
	return 0
}

// inbox is a lane that anyone may push to. Jobs leave it oldest first.
type inbox struct {
	mu sync.Mutex
	lane
}

// add returns the job's priority, since a queued job may be reused at once.
func (in *inbox) add(j *job) (level uint8) {
	level = j.level
	in.mu.Lock()
	defer in.mu.Unlock()
	d := in.own(level)
	d.Trim()
	d.Push(j)
	return level
}
