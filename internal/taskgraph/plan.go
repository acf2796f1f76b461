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
	offsets    []int32 // task i has successors[offsets[i]:offsets[i+1]], or if that is empty only its first ones
	successors []int32
	inDegrees  []int32
	sinks      int32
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
	if tasks, edges := int64(g.Len())+int64(inferred.junctions), int64(g.edges.len)+int64(inferred.edges.len); 2*tasks+edges >= math.MaxInt32 {
		return Plan{}, fmt.Errorf("dag: %d tasks and their edges are too many for one graph", tasks)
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

func newPlan(g *Graph, inferred *inference) Plan {
	p := Plan{graph: g, turns: inferred.turns}
	if n := g.Len() + inferred.junctions; g.edges.len+inferred.edges.len == 0 {
		p.inDegrees = make([]int32, n)
	} else {
		p.groupEdges(n, [...]*list[edge]{&g.edges, &inferred.edges})
	}
	for chunk := range g.tasks.chunks {
		for k := range chunk {
			t := &chunk[k]
			first := t.firstSuccessors()
			for _, successor := range first {
				p.inDegrees[successor]++
			}
			if len(first) == 0 && len(p.listed(t.index)) == 0 {
				p.sinks++
			}
		}
	}
	return p
}

// groupEdges sorts the listed edges by origin, with a stable counting sort. Those
// that an origin holds itself are copied in front of them.
func (p *Plan) groupEdges(n int, lists [2]*list[edge]) {
	memory := make([]int32, 2*n+2)
	inDegrees, offsets := memory[:n], memory[n:]
	for _, edges := range lists {
		for chunk := range edges.chunks {
			for _, e := range chunk {
				if offsets[e.from+2] == 0 {
					offsets[e.from+2] = int32(len(p.Task(e.from).firstSuccessors()))
				}
				offsets[e.from+2]++
				inDegrees[e.to]++
			}
		}
	}
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	// offsets[i+1] is now where task i's edges start. Filling moves it to their end.
	successors := make([]int32, offsets[n+1])
	for i := range int32(n) {
		if offsets[i+2] > offsets[i+1] {
			offsets[i+1] += int32(copy(successors[offsets[i+1]:], p.Task(i).firstSuccessors()))
		}
	}
	for _, edges := range lists {
		for chunk := range edges.chunks {
			for _, e := range chunk {
				successors[offsets[e.from+1]] = e.to
				offsets[e.from+1]++
			}
		}
	}
	p.inDegrees, p.offsets, p.successors = inDegrees, offsets, successors
}

func (p *Plan) listed(i int32) []int32 {
	if p.offsets == nil {
		return nil
	}
	return p.successors[p.offsets[i]:p.offsets[i+1]]
}

// Sinks returns the number of tasks without successors.
func (p *Plan) Sinks() int32 { return p.sinks }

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
func (p *Plan) Successors(i int32) []int32 { return p.SuccessorsOf(i, p.Task(i)) }

// SuccessorsOf is Successors for a caller that has task i at hand.
func (p *Plan) SuccessorsOf(i int32, t *Task) []int32 {
	if listed := p.listed(i); len(listed) > 0 {
		return listed
	}
	return t.firstSuccessors()
}

// InDegrees returns the number of edges that reach each task, repeats included.
// A plan serves one run, which counts them down in place.
func (p *Plan) InDegrees() []int32 { return p.inDegrees }
