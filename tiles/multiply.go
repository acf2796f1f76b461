package tiles

import (
	"context"
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// MulAdd sets C ← C + A·B. It is an error for C to share entries with A or B.
func MulAdd(ctx context.Context, c, a, b *Matrix, options ...Option) error {
	return runProduct(ctx, c, a, b, block.Plus, options)
}

// MulSub sets C ← C − A·B. It is an error for C to share entries with A or B.
func MulSub(ctx context.Context, c, a, b *Matrix, options ...Option) error {
	return runProduct(ctx, c, a, b, block.Minus, options)
}

func runProduct(ctx context.Context, c, a, b *Matrix, sign block.Sign, options []Option) error {
	if c == nil || a == nil || b == nil {
		return errNoMatrix
	}
	return Run(ctx, productStep(c, a), func(p Plan) { p.planProduct(c, a, b, sign) }, options...)
}

func productStep(c, a *Matrix) Step {
	return Step{Name: "MM", Kind: "mm", MultiplyAdds: c.field.volume(c.Rows(), c.Cols(), a.Cols()), Writes: []*Matrix{c}}
}

// MulAdd plans C ← C + A·B.
func (p Plan) MulAdd(c, a, b *Matrix) { p.planProduct(c, a, b, block.Plus) }

// MulSub plans C ← C − A·B.
func (p Plan) MulSub(c, a, b *Matrix) { p.planProduct(c, a, b, block.Minus) }

func (p Plan) planProduct(c, a, b *Matrix, sign block.Sign) {
	err := c.checkOutput(p.field, a, b)
	if a.Cols() != b.Rows() || c.Rows() != a.Rows() || c.Cols() != b.Cols() {
		err = fmt.Errorf("a %s matrix times a %s one does not give a %s one", a.shape(), b.shape(), c.shape())
	}
	if m := (product{c.block, a.block, b.block, sign}); p.accept(err) && !m.empty() {
		p.begin("MM", p.productDuration(m)).multiply(m)
	}
}

// product is c ← c ± a·b.
type product struct {
	c, a, b block.Block
	sign    block.Sign
}

func (m product) empty() bool { return m.c.Empty() || m.a.Cols == 0 }

// tile returns the part that gives r of c.
func (m product) tile(r rect) product {
	return product{r.of(m.c), m.a.View(r.row, 0, r.rows, m.a.Cols), m.b.View(0, r.col, m.a.Cols, r.cols), m.sign}
}

// terms returns the part that uses count columns of a.
func (m product) terms(first, count int) product {
	return product{m.c, m.a.View(0, first, len(m.a.Rows), count), m.b.View(first, 0, count, m.b.Cols), m.sign}
}

func (j *job) productDuration(m product) float64 {
	return j.duration(j.field.volume(len(m.c.Rows), m.c.Cols, m.a.Cols))
}

func (p Plan) productTask(m product, body func(Plan)) task {
	return task{kind: "mm", duration: p.productDuration(m), writes: []block.Block{m.c}, reads: []block.Block{m.a, m.b}, body: body}
}

func (p Plan) multiply(m product) {
	switch {
	case m.empty():
	case p.fitsStrassen(len(m.c.Rows), m.c.Cols, m.a.Cols):
		t := p.productTask(m, func(p Plan) { p.strassen(m) })
		t.expands = true
		p.add(t)
	default:
		p.classical(m)
	}
}

func (p Plan) classical(m product) {
	if p.immediate() {
		p.arithmetic.MulAdd(&p.worker.scratch, m.c, m.a, m.b, m.sign)
		p.worker.multiplyAdds += float64(len(m.c.Rows)) * float64(m.c.Cols) * float64(m.a.Cols)
		return
	}
	p.spreadProduct(m)
}

// spreadProduct is apart from classical so that only a planned product goes to the heap.
func (p Plan) spreadProduct(m product) {
	p.spread(whole(m.c), p.productTile(m), func(r rect) task { return p.tileTask(m.tile(r)) })
}

// productTile returns a tile that takes the plan's grain. A task packs its own
// block of B, into its own core's cache, so tiles are tall: the packing then
// serves many rows, and a block is seldom packed twice.
func (p Plan) productTile(m product) extent {
	const tallness, leastRows = 5, 1024
	rows, cols, depth := len(m.c.Rows), m.c.Cols, m.a.Cols
	area := float64(rows) * float64(cols) * p.grain / p.productDuration(m)
	if p.grain == longestTask { // tileTask keeps such a tile's tasks short
		area = max(area, float64(leastRows*p.shape.NC))
	}
	widest := float64(p.shape.NC * max(1, p.shape.KC/depth))
	width := nearEven(cols, max(min(math.Sqrt(area/tallness), widest), area/float64(rows)), p.columnUnit())
	return extent{p.forced(nearEven(rows, area/float64(min(width, cols)), p.shape.MR)), p.forced(width)}
}

// columnUnit is the multiple of columns at which cuts cost least.
func (j *job) columnUnit() int { return max(j.shape.NR, 64/j.field.Bits()) }

// tileTask cuts a long tile by depth, which costs nothing, into a chain of
// tasks. Between them its worker is free for more urgent work. The last links
// yield to all the others, so that an operation ends on short tasks, not on whole tiles.
func (p Plan) tileTask(m product) task {
	t := p.productTask(m, func(p Plan) { p.classical(m) })
	const mostLinks = 32 // each has an edge from all before it
	depth, longest := m.a.Cols, max(4*longestTask/float64(p.workers), t.duration/mostLinks)
	if step := nearEven(depth, float64(depth)*longest/t.duration, p.shape.KC); step < depth {
		t.expands, t.body = true, func(p Plan) {
			for first, count := range pieces(depth, step) {
				if first+count == depth {
					p.priority = max(0, p.priority-1)
				}
				link := m.terms(first, count)
				p.add(p.productTask(link, func(p Plan) { p.classical(link) }))
			}
		}
	}
	return t
}
