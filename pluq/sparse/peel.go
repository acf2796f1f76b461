package sparse

import (
	"context"
	"runtime"
	"slices"
)

// warmLines is how many lines are fetched from memory at once, ahead of their use.
// Loads that do not wait for one another take little longer than one does.
const warmLines = 32

// node is a row or a column, with all that is asked of it in one cache line.
type node struct {
	start  int
	length int32
	degree int32 // the entries that are left; 0 or less once removed
}

// side is the rows or the columns of a pattern.
type side struct {
	nodes []node
	index []int32
}

func newSide(l *lines) side {
	s := side{table[node](l.count()), l.index}
	for k := range s.nodes {
		s.nodes[k] = node{l.start[k], int32(l.length(k)), int32(l.length(k))}
	}
	return s
}

func (s *side) indices(k int32) []int32 { return s.index[s.nodes[k].start:][:s.nodes[k].length] }

// lightest returns the line of the least degree among those that are left.
func (s *side) lightest(among []int32) int32 {
	best := int32(-1)
	for _, k := range among {
		if degree := s.nodes[k].degree; degree > 0 && (best < 0 || degree < s.nodes[best].degree) {
			best = k
		}
	}
	return best
}

// warm fetches the lines that are left among some, and appends a few that cross each.
func (s *side) warm(some, crossing []int32) []int32 {
	const few = 8
	sum := int32(0)
	for _, k := range some {
		sum += s.index[min(s.nodes[k].start, len(s.index)-1)]
	}
	runtime.KeepAlive(sum)
	for _, k := range some {
		if n := s.nodes[k]; n.degree > 0 {
			crossing = append(crossing, s.index[n.start:][:min(n.length, few)]...)
		}
	}
	return crossing
}

// peeler removes rows and columns from a pattern of nonzeros.
type peeler struct {
	rows, cols side
	byDegree   []queue // rows, under each degree that they have had
	least      int32   // no row that is left has a lower degree
	loneCols   queue   // columns whose degree has reached 1
	near, far  []int32 // room for warming
}

type queue struct {
	lines []int32
	warm  int // of the first of them
}

// next takes the first line of a queue. In a large pattern, it fetches what the next few will touch.
func (p *peeler) next(q *queue, of, across *side) (k int32) {
	const cached = 1 << 18 // entries
	if q.warm == 0 && len(q.lines) >= warmLines/4 && len(of.index) > cached {
		q.warm = min(len(q.lines), warmLines)
		p.near = of.warm(q.lines[:q.warm], p.near[:0])
		p.far = across.warm(p.near, p.far[:0])
		sum := int32(0)
		for _, k := range p.far {
			sum += of.nodes[k].degree
		}
		runtime.KeepAlive(sum)
	}
	k, q.lines, q.warm = q.lines[0], q.lines[1:], max(0, q.warm-1)
	return k
}

// peel takes as a pivot any entry that is alone in its row or column, and removes
// both. When there is none, it sets aside all but one column of a shortest row.
func peel(ctx context.Context, rows, cols *lines) ([]position, error) {
	p := newPeeler(rows, cols)
	pivots := make([]position, min(rows.count(), cols.count()))
	first, last := 0, len(pivots) // lone rows fill it from the front, and lone columns from the back
	for step := 0; ; step++ {
		if step%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if len(p.loneCols.lines) > 0 {
			if j := p.next(&p.loneCols, &p.cols, &p.rows); p.cols.nodes[j].degree == 1 {
				i := p.rows.lightest(p.cols.indices(j))
				last--
				pivots[last] = position{i, j}
				p.removeRow(i)
			}
			continue
		}
		i, ok := p.shortestRow()
		if !ok {
			return slices.Delete(pivots, first, last), nil
		}
		index := p.rows.indices(i)
		pivots[first] = position{i, p.cols.lightest(index)}
		first++
		p.rows.nodes[i].degree = 0
		for _, j := range index {
			p.removeCol(j)
		}
	}
}

func newPeeler(rows, cols *lines) *peeler {
	p := &peeler{rows: newSide(rows), cols: newSide(cols), least: 1}
	longest := int32(0)
	for _, row := range p.rows.nodes {
		longest = max(longest, row.degree)
	}
	p.byDegree = make([]queue, longest+1)
	for i, row := range p.rows.nodes {
		p.byDegree[row.degree].add(int32(i))
	}
	for j, col := range p.cols.nodes {
		if col.degree == 1 {
			p.loneCols.add(int32(j))
		}
	}
	return p
}

func (q *queue) add(k int32) { q.lines = append(q.lines, k) }

func (p *peeler) shortestRow() (i int32, ok bool) {
	for ; int(p.least) < len(p.byDegree); p.least++ {
		for q := &p.byDegree[p.least]; len(q.lines) > 0; {
			if p.rows.nodes[q.lines[0]].degree != p.least {
				q.lines, q.warm = q.lines[1:], max(0, q.warm-1)
				continue
			}
			return p.next(q, &p.rows, &p.cols), true
		}
	}
	return 0, false
}

func (p *peeler) removeRow(i int32) {
	p.rows.nodes[i].degree = 0
	for _, j := range p.rows.indices(i) {
		col := &p.cols.nodes[j]
		if col.degree--; col.degree == 1 {
			p.loneCols.add(j)
		}
	}
}

func (p *peeler) removeCol(j int32) {
	if p.cols.nodes[j].degree <= 0 {
		return
	}
	p.cols.nodes[j].degree = 0
	for _, i := range p.cols.indices(j) {
		row := &p.rows.nodes[i]
		if row.degree--; row.degree > 0 {
			p.byDegree[row.degree].add(i)
			p.least = min(p.least, row.degree)
		}
	}
}
