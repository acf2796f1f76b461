package trace

import "slices"

// Serialize returns a copy of the trace in which each task named second also
// waits for those named first that have the same parent, and the number of
// edges that it added. To analyse or simulate the copy shows what it is worth
// to run the two together. Its times are still those of the original.
func (t *Trace) Serialize(first, second string) (serial *Trace, edges int) {
	firsts := make(map[int][]int) // by parent
	for i, task := range t.Tasks {
		if task.Name == first {
			firsts[task.Parent] = append(firsts[task.Parent], i)
		}
	}
	serial = new(*t)
	serial.Tasks = slices.Clone(t.Tasks)
	for i, task := range t.Tasks {
		if task.Name == second {
			serial.Tasks[i].After = slices.Concat(task.After, firsts[task.Parent])
			edges += len(firsts[task.Parent])
		}
	}
	return serial, edges
}
