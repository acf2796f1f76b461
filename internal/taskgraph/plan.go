package taskgraph

import "slices"

// Plan is a checked graph in the form that running it needs. Tasks are known
// by their position in the order of submission.
type Plan struct {
	tasks      []*Task
	offsets    []int32 // task i has successors[offsets[i]:offsets[i+1]]
	successors []int32
	inDegrees  []int32
	urgency    []float64 // longest remaining path as a share of the span; nil unless asked for
}

// Plan infers the edges of the declared data and checks the graph.
func (g *Graph) Plan() (Plan, error) {
	if g.mistake != nil {
		return Plan{}, g.mistake
	}
	edges := g.edges
	if g.data != nil {
		edges = g.data.appendEdges(edges)
	}
	if err := g.checkSize(edges); err != nil {
		return Plan{}, err
	}
	p := newPlan(g.tasks, edges)
	// Edges that all follow the order of submission cannot close a cycle.
	if slices.ContainsFunc(edges, func(e edge) bool { return e.from >= e.to }) {
		if err := p.checkAcyclic(); err != nil {
			return Plan{}, err
		}
	}
	if g.criticalPath {
		p.urgency = p.urgencies()
	}
	return p, nil
}

// newPlan groups the edges by origin with a stable counting sort.
func newPlan(tasks []*Task, edges []edge) Plan {
	n := len(tasks)
	memory := make([]int32, 2*n+1+len(edges))
	p := Plan{tasks: tasks, inDegrees: memory[:n], offsets: memory[n : 2*n+1], successors: memory[2*n+1:]}
	for _, e := range edges {
		p.offsets[e.from]++
		p.inDegrees[e.to]++
	}
	for i := range n {
		p.offsets[i+1] += p.offsets[i]
	}
	for _, e := range slices.Backward(edges) {
		p.offsets[e.from]--
		p.successors[p.offsets[e.from]] = e.to
	}
	return p
}

// Len returns the number of tasks.
func (p *Plan) Len() int32 { return int32(len(p.tasks)) }

// Task returns task i.
func (p *Plan) Task(i int32) *Task { return p.tasks[i] }

// Successors returns the ends of the edges that leave task i, repeats included.
func (p *Plan) Successors(i int32) []int32 { return p.successors[p.offsets[i]:p.offsets[i+1]] }

// InDegree returns the number of edges that reach task i, repeats included.
func (p *Plan) InDegree(i int32) int32 { return p.inDegrees[i] }

// Priority returns the priority of task i in a graph that inherits one.
func (p *Plan) Priority(i int32, inherited uint8) uint8 {
	if t := p.tasks[i]; t.hasPriority {
		return t.priority
	}
	if p.urgency == nil {
		return inherited
	}
	return inherited + uint8(p.urgency[i]*float64(MaxPriority-inherited)+0.5)
}
