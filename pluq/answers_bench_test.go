package pluq_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// BenchmarkAnswers reports each answer's best time as a multiple of the best
// time to decompose the same matrix, and fails if that is above its target.
func BenchmarkAnswers(b *testing.B) {
	const n = 6000
	ctx, field := b.Context(), must(tiles.NewField(1009))
	column := uniform(rand.New(rand.NewPCG(1, 1)), field, n, 1)
	for _, c := range []struct {
		name   string
		rank   int
		given  bool // whether the decomposition is left out of the answer's time
		target float64
		answer func(d *pluq.Decomposition, a *tiles.Matrix) error
	}{
		{"Inverse", n, false, 3.5, func(d *pluq.Decomposition, _ *tiles.Matrix) error {
			return errorOf(d.Inverse(ctx))
		}},
		{"ReducedEchelon", n / 2, false, 1.6, func(d *pluq.Decomposition, _ *tiles.Matrix) error {
			return errorOf(d.Echelon(ctx, pluq.ReducedRowEchelon))
		}},
		{"Solve", n, true, 0.1, func(d *pluq.Decomposition, _ *tiles.Matrix) error {
			return errorOf(d.Solve(ctx, column))
		}},
		{"Verify", n, true, math.Inf(1), func(d *pluq.Decomposition, a *tiles.Matrix) error {
			return pluq.Verify(ctx, a, d)
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			a := must(tiles.RandomLEU(ctx, field, n, n, c.rank, 1))
			work, decomposing, answering := a.Clone(), math.Inf(1), math.Inf(1)
			for b.Loop() {
				work.CopyFrom(a)
				runtime.GC()
				start := time.Now()
				d := must(pluq.Decompose(ctx, work))
				decomposed := time.Now()
				if err := c.answer(d, a); err != nil {
					b.Fatal(err)
				}
				answering = min(answering, time.Since(decomposed).Seconds())
				decomposing = min(decomposing, decomposed.Sub(start).Seconds())
			}
			ratio := answering / decomposing
			if !c.given {
				ratio++
			}
			b.ReportMetric(decomposing, "decomposition-s")
			b.ReportMetric(ratio, "ratio")
			if ratio > c.target {
				b.Errorf("it takes %.3g times the decomposition's %.3g s, and the target is %g", ratio, decomposing, c.target)
			}
		})
	}
}
