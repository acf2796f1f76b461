package sim

import "github.com/pluqpar/pluqpar/sched/trace"

// caches estimates how much of a task's data another worker holds. A trace has no
// addresses, so the data is taken to be that of the tasks that it waited for, and
// beyond that of those that its parent waited for, and so on.
type caches struct {
	tasks    []trace.Task // of the replay, so with their simulated workers
	children [][]int
	moved    []*traffic // by task, once it is done and has been asked for
	size     float64
}

// traffic is the bytes that a task and its descendants moved.
type traffic struct {
	total    int64
	byWorker map[int]int64
}

func newCaches(tasks []trace.Task, size int64) *caches {
	c := &caches{tasks, make([][]int, len(tasks)), make([]*traffic, len(tasks)), float64(size)}
	for i, t := range tasks {
		if t.Parent != trace.NoParent {
			c.children[t.Parent] = append(c.children[t.Parent], i)
		}
	}
	return c
}

// elsewhere returns the bytes that task i would have to fetch to this worker.
func (c *caches) elsewhere(i, worker int) (bytes float64) {
	const mostAncestors = 64 // a loop of expansions has no end of them
	left := float64(c.tasks[i].Bytes)
	for n := 0; n < mostAncestors && i != trace.NoParent && left > 0; n, i = n+1, c.tasks[i].Parent {
		var total, own float64
		for _, earlier := range c.tasks[i].After {
			moved := c.movedBy(earlier)
			total, own = total+float64(moved.total), own+float64(moved.byWorker[worker])
		}
		if total > 0 {
			// What did not fit the cache came from memory in the recording too.
			cached := min(1, c.size/total)
			bytes += min(left, total) * cached * (1 - own/total)
			left -= total
		}
	}
	return bytes
}

func (c *caches) movedBy(i int) *traffic {
	if c.moved[i] == nil {
		t := &c.tasks[i]
		sum := &traffic{t.Bytes, map[int]int64{t.Worker: t.Bytes}}
		for _, child := range c.children[i] {
			part := c.movedBy(child)
			sum.total += part.total
			for worker, bytes := range part.byWorker {
				sum.byWorker[worker] += bytes
			}
		}
		c.moved[i] = sum
	}
	return c.moved[i]
}
