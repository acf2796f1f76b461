package sim

import "github.com/pluqpar/pluqpar/dag"

// queues holds the ready tasks as sched does: in a deque for each priority and
// worker.
type queues struct {
	levels [dag.MaxPriority + 1]level
	length int
}

type level struct {
	deques [][]int // by worker, the oldest task first
	length int
}

func newQueues(workers int) *queues {
	q := new(queues)
	for priority := range q.levels {
		q.levels[priority].deques = make([][]int, workers)
	}
	return q
}

func (q *queues) push(worker, priority, task int) {
	l := &q.levels[priority]
	l.deques[worker] = append(l.deques[worker], task)
	l.length++
	q.length++
}

// take removes a task of the highest priority in the whole pool: the worker's
// own newest, or else the oldest of the next worker round that has one.
func (q *queues) take(worker int) (task int, stolen bool) {
	if q.length == 0 {
		return none, false
	}
	priority := dag.MaxPriority
	for q.levels[priority].length == 0 {
		priority--
	}
	l := &q.levels[priority]
	l.length--
	q.length--
	if own := l.deques[worker]; len(own) > 0 {
		l.deques[worker] = own[:len(own)-1]
		return own[len(own)-1], false
	}
	victim := worker
	for len(l.deques[victim]) == 0 {
		victim = (victim + 1) % len(l.deques)
	}
	task, l.deques[victim] = l.deques[victim][0], l.deques[victim][1:]
	return task, true
}
