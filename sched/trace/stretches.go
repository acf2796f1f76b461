package trace

import (
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/internal/record"
)

// addStretches cuts a logged task into a chain of siblings. Between two of its
// spans it waited, either for a graph that it ran or for a call taken from it.
// A graph becomes the children of the stretch before the wait. A call becomes a
// branch beside the chain, which is cut where the call was taken.
func (c *converter) addStretches(id int) {
	t := c.logged[id]
	c.first[id] = len(c.tasks)
	forks, graphs := c.forks[id], c.nested[id]
	var open []int // calls that are taken and not yet joined
	for k, span := range t.Spans[:len(t.Spans)-1] {
		resumed, lastWait := t.Spans[k+1].Start, k == len(t.Spans)-2
		runsGraph := len(graphs) > 0 && c.logged[graphs[0]].Born <= span.End
		if runsGraph {
			span.End = c.logged[graphs[0]].Born // the rest is the scheduler's time
		}
		for ; len(forks) > 0 && (lastWait || c.logged[forks[0]].Born <= resumed); forks = forks[1:] {
			taken := min(max(c.logged[forks[0]].Born, span.Start), span.End)
			c.forkedAfter[forks[0]] = c.addStretch(id, span.Worker, span.Start, taken)
			open, span.Start = append(open, forks[0]), taken
		}
		before := c.addStretch(id, span.Worker, span.Start, span.End)
		if runsGraph {
			c.holders[graphs[0]], graphs = before, graphs[1:]
		}
		if lastWait || !runsGraph {
			open = c.join(open, resumed, lastWait)
		}
	}
	span := t.Spans[len(t.Spans)-1]
	c.last[id] = c.addStretch(id, span.Worker, span.Start, span.End)
}

// join makes the next stretch wait for all the open calls, or for the newest
// that had ended by then, since joins nest. It returns those still open.
func (c *converter) join(open []int, resumed time.Duration, all bool) []int {
	for k, fork := range slices.Backward(open) {
		spans := c.logged[fork].Spans
		if all || spans[len(spans)-1].End <= resumed {
			c.joinedBy[fork] = len(c.tasks)
			if open = slices.Delete(open, k, k+1); !all {
				break
			}
		}
	}
	return open
}

// addStretch adds the next stretch of a logged task, and returns its index.
func (c *converter) addStretch(id, worker int, start, end time.Duration) int {
	t, index := &c.logged[id], len(c.tasks)
	stretch := Task{Name: t.Name, Kind: t.Kind, Priority: t.Priority, Worker: worker, Start: start, End: max(start, end)}
	switch t.Origin {
	case record.Expanded:
		stretch.Parent = c.last[t.Parent]
	case record.Forked:
		stretch.Parent = c.tasks[c.first[t.Parent]].Parent
	default:
		stretch.Parent = c.holders[t.Graph]
	}
	if index == c.first[id] {
		stretch.Stolen = t.Stolen
	} else {
		stretch.After = []int{index - 1}
	}
	c.tasks = append(c.tasks, stretch)
	return index
}
