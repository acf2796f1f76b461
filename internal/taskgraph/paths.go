package taskgraph

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// ErrCycle is wrapped by the error of a graph that has a cycle.
var ErrCycle = errors.New("dag: tasks wait for each other in a cycle")

// maxNamedInCycle keeps the message of a huge cycle readable.
const maxNamedInCycle = 32

// topologicalOrder omits the tasks on a cycle or after one.
func (p *Plan) topologicalOrder() []int32 {
	waiting := slices.Clone(p.inDegrees)
	order := make([]int32, 0, p.Len())
	for i := range p.Len() {
		if waiting[i] == 0 {
			order = append(order, i)
		}
	}
	for next := 0; next < len(order); next++ {
		for _, successor := range p.Successors(order[next]) {
			if waiting[successor]--; waiting[successor] == 0 {
				order = append(order, successor)
			}
		}
	}
	return order
}

func (p *Plan) checkAcyclic() error {
	order := p.topologicalOrder()
	if len(order) == len(p.inDegrees) {
		return nil
	}
	cycle := slices.DeleteFunc(p.findCycle(order), func(i int32) bool { return p.Task(i) == junction })
	var names []string
	for _, i := range cycle[:min(len(cycle), maxNamedInCycle)] {
		names = append(names, p.Task(i).String())
	}
	if unnamed := len(cycle) - len(names); unnamed > 0 {
		names = append(names, fmt.Sprintf("(%d more)", unnamed))
	}
	return fmt.Errorf("%w: %s -> %s", ErrCycle, strings.Join(names, " -> "), names[0])
}

// findCycle returns one cycle, from its earliest task. Every task that could
// not be ordered has such a predecessor, so walking backwards ends in a cycle.
func (p *Plan) findCycle(ordered []int32) []int32 {
	excluded := make([]bool, p.Len())
	for _, i := range ordered {
		excluded[i] = true
	}
	predecessor := make([]int32, p.Len())
	for i := range p.Len() {
		if !excluded[i] {
			for _, successor := range p.Successors(i) {
				predecessor[successor] = i
			}
		}
	}
	var walk []int32
	at := int32(slices.Index(excluded, false))
	for ; !excluded[at]; at = predecessor[at] {
		excluded[at] = true
		walk = append(walk, at)
	}
	cycle := walk[slices.Index(walk, at):]
	slices.Reverse(cycle)
	first := slices.Index(cycle, slices.Min(cycle))
	return slices.Concat(cycle[first:], cycle[:first])
}

// remainingPaths returns the cost of the longest path from each task, and the
// largest of those.
func (p *Plan) remainingPaths() (remaining []float64, span float64) {
	remaining = make([]float64, p.Len())
	for _, i := range slices.Backward(p.topologicalOrder()) {
		for _, successor := range p.Successors(i) {
			remaining[i] = max(remaining[i], remaining[successor])
		}
		remaining[i] += p.Task(i).description().cost
		span = max(span, remaining[i])
	}
	return remaining, span
}

// Span returns the cost of the longest path.
func (p *Plan) Span() float64 {
	_, span := p.remainingPaths()
	return span
}

// Work returns the cost of all tasks.
func (g *Graph) Work() float64 {
	var work float64
	for i := range int32(g.Len()) {
		work += g.tasks.at(i).description().cost
	}
	return work
}
