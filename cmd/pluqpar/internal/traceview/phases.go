package traceview

import (
	"cmp"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/trace"
)

const (
	maxPhases = 14
	noPhase   = -1
)

// phases divides the run by the names of its outermost tasks: a task belongs to
// the first name on the way down to it. It returns the largest phases in order
// of their start, and each task's place among them.
func (v *View) phases() (names []string, of []int) {
	type phase struct {
		name  string
		work  time.Duration
		start time.Duration
	}
	byName := make(map[string]*phase)
	var all []*phase
	owners := make([]*phase, len(v.Tasks))
	for _, i := range v.topDown {
		task := v.Tasks[i]
		if task.Parent != trace.NoParent {
			owners[i] = owners[task.Parent]
		}
		if owners[i] != nil || task.Name == "" || v.wraps(i) {
			continue
		}
		p := byName[task.Name]
		if p == nil {
			p = &phase{name: task.Name, start: task.Start}
			byName[task.Name], all = p, append(all, p)
		}
		p.work, p.start = p.work+v.total[i], min(p.start, task.Start)
		owners[i] = p
	}
	slices.SortStableFunc(all, func(x, y *phase) int { return cmp.Compare(y.work, x.work) })
	all = all[:min(len(all), maxPhases)]
	slices.SortStableFunc(all, func(x, y *phase) int { return cmp.Compare(x.start, y.start) })
	for _, p := range all {
		names = append(names, p.name)
	}
	for _, owner := range owners {
		of = append(of, slices.Index(all, owner))
	}
	return names, of
}

// wraps reports whether task i is too wide to be a phase, and has parts with
// names of their own that can be.
func (v *View) wraps(i int) bool {
	return v.total[i] > v.Work/2 && slices.ContainsFunc(v.children[i], func(child int) bool { return v.names[child] != v.names[i] })
}
