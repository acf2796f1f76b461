package tiles

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// SolveLeft sets B ← T⁻¹·B. It is an error for B to share entries with T's matrix.
func SolveLeft(ctx context.Context, t Triangle, b *Matrix, options ...Option) error {
	if b == nil {
		return errNoMatrix
	}
	return Run(ctx, solveStep(b, b.Rows()), func(p Plan) { p.SolveLeft(t, b) }, options...)
}

// SolveRight sets B ← B·T⁻¹. It is an error for B to share entries with T's matrix.
func SolveRight(ctx context.Context, b *Matrix, t Triangle, options ...Option) error {
	if b == nil {
		return errNoMatrix
	}
	return Run(ctx, solveStep(b, b.Cols()), func(p Plan) { p.SolveRight(b, t) }, options...)
}

func solveStep(b *Matrix, side int) Step {
	return Step{Name: "TRSM", Kind: "trsm", MultiplyAdds: b.field.volume(b.Rows(), b.Cols(), side) / 2, Writes: []*Matrix{b}}
}

// SolveLeft plans B ← T⁻¹·B.
func (p Plan) SolveLeft(t Triangle, b *Matrix) {
	if p.accept(t.check(p.field, b, b.Rows())) && !b.block.Empty() {
		p.planSolve(system{t: t.matrix.block, part: t.part, b: b.block, left: true})
	}
}

// SolveRight plans B ← B·T⁻¹.
func (p Plan) SolveRight(b *Matrix, t Triangle) {
	if p.accept(t.check(p.field, b, b.Cols())) && !b.block.Empty() {
		p.planSolve(system{t: t.matrix.block, part: t.part, b: b.block})
	}
}

// system is a triangular solve. The small blocks on the diagonal are inverted
// first, so that all the rest is products.
type system struct {
	t, b     block.Block
	inverses block.Block // each block's inverse less I, beside its rows of t
	part     block.Triangle
	left     bool
}

func (s system) side() int { return s.t.Cols }

// sides returns the number of right-hand sides.
func (s system) sides() int {
	if s.left {
		return s.b.Cols
	}
	return len(s.b.Rows)
}

func (j *job) solveDuration(s system) float64 {
	// The inverses on the diagonal are applied as full squares.
	return j.duration(j.field.volume(len(s.b.Rows), s.b.Cols, s.side()+min(s.side(), j.shape.Diagonal))) / 2
}

// unknowns returns the subsystem of count unknowns.
func (s system) unknowns(first, count int) system {
	s.t, s.inverses = s.t.View(first, first, count, count), s.inverses.View(first, 0, count, min(count, s.inverses.Cols))
	if s.left {
		s.b = s.b.View(first, 0, count, s.b.Cols)
	} else {
		s.b = s.b.View(0, first, len(s.b.Rows), count)
	}
	return s
}

func (p Plan) planSolve(s system) {
	p = p.begin("TRSM", p.solveDuration(s))
	width := min(s.side(), p.shape.Diagonal)
	if p.immediate() {
		defer p.worker.scratch.Release(p.worker.scratch.Mark())
		s.inverses = block.Temporary(&p.worker.scratch, s.side(), width, p.field.Bits())
	} else {
		s.inverses = newMatrix(p.field, s.side(), width).block
	}
	p.invertDiagonal(s)
	if !p.failed() {
		p.solve(s)
	}
}

func (p Plan) invertDiagonal(s system) {
	step := p.shape.Diagonal
	perRow := 300.0 // nanoseconds, of which most is waiting for memory
	invert := func(p Plan, r rect) {
		for offset, count := range pieces(r.rows, step) {
			first := r.row + offset
			d := s.unknowns(first, count)
			for i := 0; i < d.side() && !s.part.Unit; i++ {
				if p.storage.At(d.t, i, i) == 0 {
					p.accept(fmt.Errorf("%w, in row %d", ErrZeroDiagonal, first+i))
					return
				}
			}
			p.arithmetic.Invert(&p.worker.scratch, d.inverses, d.t, s.part)
		}
	}
	if p.immediate() {
		invert(p, whole(s.inverses))
		return
	}
	band := nearEven(s.side(), p.grainOf(perRow*float64(s.side()), false)/perRow, step)
	p.spread(whole(s.inverses), extent{band, s.inverses.Cols}, func(r rect) task {
		return task{
			kind: "trsm", duration: perRow * float64(r.rows), body: func(p Plan) { invert(p, r) },
			writes: []block.Block{r.of(s.inverses)}, reads: []block.Block{s.unknowns(r.row, r.rows).t},
		}
	})
}

// solve cuts the right-hand sides into strips, which are independent and fit the cache.
func (p Plan) solve(s system) {
	if half := s.side() / 2; p.fitsStrassen(half, half, s.sides()) {
		p.halve(s, Plan.solve) // strips would be too narrow for Strassen–Winograd
		return
	}
	least, most, unit := 4*p.field.overhead(), 32*p.field.overhead(), p.shape.MR
	if s.left {
		least, most, unit = 64, p.shape.NC, p.columnUnit()
	}
	wanted := float64(most * max(1, p.shape.KC/s.side()))
	if !p.immediate() {
		// Each strip packs the whole triangle, and a long one breaks into tasks anyway.
		const mostPerWorker = 2
		share := max(p.grain/p.solveDuration(s), 1/(mostPerWorker*float64(p.workers)))
		wanted = min(wanted, max(float64(least), share*float64(s.sides())))
	}
	strip := extent{p.forced(nearEven(s.sides(), wanted, unit)), s.b.Cols}
	if s.left {
		strip = extent{len(s.b.Rows), strip.rows}
	}
	p.spread(whole(s.b), strip, func(r rect) task {
		part := s
		part.b = r.of(s.b)
		return p.stripTask(part)
	})
}

func (p Plan) stripTask(s system) task {
	duration := p.solveDuration(s)
	return task{
		kind: "trsm", duration: duration, writes: []block.Block{s.b}, reads: []block.Block{s.t, s.inverses},
		expands: s.side() > p.shape.Diagonal && (duration > 2*p.grain || p.tileSize > 0),
		body:    func(p Plan) { p.substitute(s) },
	}
}

func (p Plan) substitute(s system) {
	switch {
	case s.side() <= p.shape.Diagonal && s.left:
		p.classical(product{s.b, s.inverses, s.b, block.Plus})
	case s.side() <= p.shape.Diagonal:
		p.classical(product{s.b, s.b, s.inverses, block.Plus})
	case p.immediate():
		p.halve(s, Plan.substitute)
	default:
		p.halve(s, func(p Plan, half system) { p.add(p.stripTask(half)) })
	}
}

// halve solves for half of the unknowns, takes them out of the other equations, and solves those.
func (p Plan) halve(s system, solve func(Plan, system)) {
	k := block.CeilDiv(s.side(), 2*p.shape.Diagonal) * p.shape.Diagonal
	first, second := s.unknowns(0, k), s.unknowns(k, s.side()-k)
	corner := s.t.View(k, 0, s.side()-k, k)
	if s.part.Upper {
		corner = s.t.View(0, k, k, s.side()-k)
	}
	if s.left == s.part.Upper {
		first, second = second, first
	}
	solve(p, first)
	if s.left {
		p.multiply(product{second.b, corner, first.b, block.Minus})
	} else {
		p.multiply(product{second.b, first.b, corner, block.Minus})
	}
	solve(p, second)
}
