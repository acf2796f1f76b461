package taskgraph

import (
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

// Plan is a checked graph in the form that running it needs. Tasks are known
// by their position in the order of submission, and junctions come after them.
type Plan struct {
	graph      *Graph
	offsets    []int32 // task i has successors[offsets[i]:offsets[i+1]]
	successors []int32
	inDegrees  []int32
	turns      [][]*limit.Limit
	paths      *paths // nil unless priorities come from the critical path
}

// Plan infers the edges of the declared data and checks the graph.
func (g *Graph) Plan() (Plan, error) {
	if g.mistake != nil {
		return Plan{}, g.mistake
	}
	inferred := inference{tasks: g.Len()}
	if g.data != nil && g.Len() > 1 {
		inferred.infer(g.Accesses(), len(g.data.keys))
	}
	if tasks, edges := int64(g.Len())+int64(inferred.junctions), int64(g.edges.len)+int64(inferred.edges.len); max(tasks, edges) >= math.MaxInt32 {
		return Plan{}, fmt.Errorf("dag: %d tasks and %d edges are too many for one graph", tasks, edges)
	}
	p := newPlan(g, &inferred)
	if g.backEdge {
		if err := p.checkAcyclic(); err != nil {
			return Plan{}, err
		}
	}
	if g.criticalPath {
		p.paths = p.measurePaths()
	}
	return p, nil
}

// newPlan groups the edges by origin with a stable counting sort.
func newPlan(g *Graph, inferred *inference) Plan {
	n := g.Len() + inferred.junctions
	memory := make([]int32, 2*n+2+g.edges.len+inferred.edges.len)
	inDegrees, offsets, successors := memory[:n], memory[n:2*n+2], memory[2*n+2:]
	lists := [...]*list[edge]{&g.edges, &inferred.edges}
	for _, edges := range lists {
		for chunk := range edges.chunks {
			for _, e := range chunk {
				offsets[e.from+2]++
				inDegrees[e.to]++
			}
		}
	}
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	// offsets[i+1] is now where task i's edges start. Filling moves it to their end.
	for _, edges := range lists {
		for chunk := range edges.chunks {
			for _, e := range chunk {
				successors[offsets[e.from+1]] = e.to
				offsets[e.from+1]++
			}
		}
	}
	return Plan{graph: g, offsets: offsets, successors: successors, inDegrees: inDegrees, turns: inferred.turns}
}

// Graph returns the graph that was planned.
func (p *Plan) Graph() *Graph { return p.graph }

// Len returns the number of tasks and junctions.
func (p *Plan) Len() int32 { return int32(len(p.inDegrees)) }

// Task returns task i.
func (p *Plan) Task(i int32) *Task {
	if int(i) >= p.graph.tasks.len {
		return junction
	}
	return p.graph.tasks.at(i)
}

// Successors returns the ends of the edges that leave task i, repeats included.
func (p *Plan) Successors(i int32) []int32 { return p.successors[p.offsets[i]:p.offsets[i+1]] }

// InDegrees returns the number of edges that reach each task, repeats included.
// A plan serves one run, which counts them down in place.
func (p *Plan) InDegrees() []int32 { return p.inDegrees }
