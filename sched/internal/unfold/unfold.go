// Package unfold steps through a recorded graph, for the analysis and the
// simulator: told which task has ended, it says which may start.
package unfold

// Graph holds what each task still waits for. Tasks are known by their index.
type Graph struct{ tasks []task }

type task struct {
	parent     int // negative for none
	children   []int
	successors []int
	waits      int // for its parent to end, and for each predecessor to be done
	unfinished int // its own body and its children; at 0 the task is done
}

// New returns a graph of n tasks, none of which has started. links gives a
// task's parent, or a negative number, and its predecessors.
func New(n int, links func(i int) (parent int, after []int)) *Graph {
	tasks := make([]task, n)
	for i := range tasks {
		parent, after := links(i)
		t := &tasks[i]
		t.parent, t.waits = parent, len(after)
		t.unfinished++
		if parent >= 0 {
			t.waits++
			tasks[parent].unfinished++
			tasks[parent].children = append(tasks[parent].children, i)
		}
		for _, predecessor := range after {
			tasks[predecessor].successors = append(tasks[predecessor].successors, i)
		}
	}
	return &Graph{tasks}
}

// Roots returns the tasks that wait for nothing. Call it before End.
func (g *Graph) Roots() []int {
	var roots []int
	for i := range g.tasks {
		if g.tasks[i].waits == 0 {
			roots = append(roots, i)
		}
	}
	return roots
}

// End notes that the body of task i has ended, and appends to ready the tasks
// that waited for nothing else.
func (g *Graph) End(i int, ready []int) []int {
	ready = g.release(g.tasks[i].children, ready)
	for ; i >= 0; i = g.tasks[i].parent {
		if g.tasks[i].unfinished--; g.tasks[i].unfinished > 0 {
			break
		}
		ready = g.release(g.tasks[i].successors, ready)
	}
	return ready
}

func (g *Graph) release(tasks, ready []int) []int {
	for _, i := range tasks {
		if g.tasks[i].waits--; g.tasks[i].waits == 0 {
			ready = append(ready, i)
		}
	}
	return ready
}

// Stuck returns a task that has not become ready, and whether there is one.
// Once every ready task has ended, such a task is in a cycle or behind one.
func (g *Graph) Stuck() (int, bool) {
	for i := range g.tasks {
		if g.tasks[i].waits > 0 {
			return i, true
		}
	}
	return 0, false
}
