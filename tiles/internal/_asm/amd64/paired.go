package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pairing is Winograd's inner product of 1968:
//
//	a₁·b₁ + a₂·b₂ = (a₁ + b₂)·(a₂ + b₁) − a₁·a₂ − b₁·b₂
//
// The last two terms, the corrections, are summed once for a row of A and a
// column of B. That trades multiplications for additions, so a Zen keeps all four
// of its vector pipes busy, of which two multiply.
//
// The last step is never paired: it may hold whatever follows a row of A.
type pairing struct {
	steps  int // in a pair
	rows   int // that the registers hold
	plain  int // of those, the last so many are not paired
	unroll int

	multiply instruction
	pair     func(t tile, a, b operand.Mem)
}

// twoSteps pairs each step with the next.
func (e *emitter) twoSteps(add, multiply, accumulate instruction) *pairing {
	return &pairing{steps: 2, rows: mr / 2, unroll: 4, multiply: multiply, pair: func(t tile, a, b operand.Mem) {
		a1, a2, x, y := e.spare(0), e.spare(1), e.spare(2), e.spare(3)
		// The last vector stays in memory, which saves a slot in dispatch.
		columns := []op{e.spare(4), e.spare(5), e.spare(6), b.Offset(3 * e.vectorBytes)}
		for v, column := range columns[:3] {
			e.move(b.Offset(v*e.vectorBytes), column)
		}
		for i, row := range t {
			e.broadcast(4, a.Offset(i*rowStride), a1)
			e.broadcast(4, a.Offset(i*rowStride+4), a2)
			for v, sums := range row {
				add(columns[2+v], a1, x)
				add(columns[v], a2, y)
				multiply(y, x, x)
				accumulate(x, sums[0], sums[0])
			}
		}
	}}
}

// pairCount returns how many pairs the steps make.
func (e *emitter) pairCount(p *pairing) reg.Register {
	pairs := e.argument("steps")
	e.DECQ(pairs)
	e.SHRQ(operand.U8(p.steps-1), pairs)
	return pairs
}

// multiplyPaired finds the correction of a row of A after that row's room, and
// those of a panel of B just before it.
func (e *emitter) multiplyPaired(f family) {
	p := f.pairing
	stepA, stepB := e.stepBytes(f)
	e.eachPanel(f, "Paired", mr, func(panel, c, offset reg.Register) {
		for first := 0; first < mr; first += p.rows {
			label := fmt.Sprint("from", first)
			t, a, b := e.newTile(p.rows, e.across(f), f.sums), e.argument("a"), e.GP64()
			e.MOVQ(panel, b)
			ahead := e.halfPanelAhead(p, panel, first)
			e.sweep(label, f, t, e.pairCount(p), p.unroll, func(count int) {
				for s := range count {
					if ahead != nil {
						e.PREFETCHT0(at(ahead, 64*s))
					}
					p.pair(t, at(a, first*rowStride+s*p.steps*stepA), at(b, s*p.steps*stepB))
				}
				if ahead != nil {
					e.advance(ahead, 64*count)
				}
				e.advance(a, count*p.steps*stepA)
				e.advance(b, count*p.steps*stepB)
			})
			left := e.argument("steps")
			e.DECQ(left)
			e.ANDQ(operand.I8(p.steps-1), left)
			e.INCQ(left)
			e.repeat(label+"unpaired", left, 1, func() {
				e.step(f, t, at(a, first*rowStride), at(b, 0))
				e.advance(a, stepA)
				e.advance(b, stepB)
			})
			a = e.argument("a")
			for i, row := range t[:p.rows-p.plain] {
				for part := range f.sums {
					e.broadcast(stepA, at(a, (first+i)*rowStride+rowBytes+8*part), e.spare(0))
					for v, sums := range row {
						e.subtract(f.lane)(e.spare(0), sums[part], sums[part])
						e.subtract(f.lane)(e.correctionOfB(panel, v*f.sums+part), sums[part], sums[part])
					}
				}
			}
			e.store(f, t, first, c, offset)
		}
	})
}

// correctionOfB is for one of the accumulators of a row.
func (e *emitter) correctionOfB(panel reg.Register, index int) operand.Mem {
	return at(panel, (index-e.vectorBytes/16)*e.vectorBytes)
}

// halfPanelAhead returns where a pass starts to prefetch, if a panel takes two. The
// first would otherwise wait for the L2 cache, which the second leaves idle.
func (e *emitter) halfPanelAhead(p *pairing, panel reg.Register, first int) (ahead reg.Register) {
	switch {
	case p.rows == mr:
		return nil
	case first == 0:
		ahead = e.pairCount(p)
		e.SHLQ(operand.U8(6), ahead)
	default:
		ahead = e.argument("stride")
	}
	e.ADDQ(panel, ahead)
	return ahead
}

func (e *emitter) corrections(name string, f family) {
	f.sums = max(f.sums, 1)
	if e.wide() {
		e.correctFusedA(name, f)
	} else {
		e.correctA(name, f)
	}
	e.correctB(name, f)
}

// addHalves adds to sum the product of the two halves of each 64 bits of x.
func (e *emitter) addHalves(f family, x, sum vector) {
	e.VPSRLQ(operand.U8(32), x, e.spare(0))
	f.pairing.multiply(e.spare(0), x, x)
	f.merge(x, sum, sum)
}

// correctA takes six rows. In each, a pair is 8 bytes.
func (e *emitter) correctA(name string, f family) {
	e.begin(name+"CorrectA", "a *byte, steps int, k *byte")
	e.constants = e.argument("k")
	a, vectors, rest := e.argument("a"), e.pairCount(f.pairing), e.pairCount(f.pairing)
	e.SHRQ(operand.U8(2), vectors)
	e.ANDQ(operand.I8(3), rest)
	t, x := e.newTile(mr, 1, 1), e.spare(2)
	take := func(bytes int, load func(from op)) func(int) {
		return func(int) {
			for i, row := range t {
				load(at(a, i*rowStride))
				e.addHalves(f, x, row[0][0])
			}
			e.advance(a, bytes)
		}
	}
	e.sweep("vector", f, t, vectors, 1, take(e.vectorBytes, func(from op) { e.move(from, x) }))
	e.sweep("pair", f, t, rest, 1, take(8, func(from op) { e.VMOVQ(from, x.AsX()) }))
	a = e.argument("a")
	for i, row := range t {
		sum := row[0][0]
		for _, others := range []uint8{0b01_00_11_10, 0b10_11_00_01} {
			e.VPERMQ(operand.U8(others), sum, x)
			f.merge(x, sum, sum)
		}
		if f.fold != nil {
			f.fold(sum)
		}
		e.VMOVQ(sum.AsX(), at(a, i*rowStride+rowBytes))
	}
	e.end()
}

func (e *emitter) correctB(name string, f family) {
	e.begin(name+"CorrectB", "b *byte, steps, panels, stride int, k *byte")
	e.constants = e.argument("k")
	panel, x := e.argument("b"), e.spare(2)
	_, stepB := e.stepBytes(f)
	e.repeat("panel", e.argument("panels"), 1, func() {
		t, b := e.newTile(1, stepB/e.vectorBytes, f.sums), e.GP64()
		e.MOVQ(panel, b)
		e.sweep("", f, t, e.pairCount(f.pairing), 1, func(int) {
			for v, sums := range t[0] {
				e.move(at(b, v*e.vectorBytes), x)
				if f.pairing.steps == 1 {
					e.addHalves(f, x, sums[0])
					continue
				}
				e.move(at(b, stepB+v*e.vectorBytes), e.spare(3))
				f.multiplyAdd(sums, x, e.spare(3), true)
			}
			e.advance(b, f.pairing.steps*stepB)
		})
		for v, sums := range t[0] {
			for part, sum := range sums {
				e.move(sum, e.correctionOfB(panel, v*f.sums+part))
			}
		}
		e.ADDQ(e.argument("stride"), panel)
	})
	e.end()
}
