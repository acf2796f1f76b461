package pluq_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func wantRefusal(t *testing.T, what string, a *tiles.Matrix, factors pluq.Factors, reason string) {
	t.Helper()
	err := pluq.Verify(t.Context(), a, factors)
	if wrong, ok := errors.AsType[*pluq.VerifyError](err); !ok || !strings.Contains(wrong.Reason, reason) {
		t.Fatalf("%T with %s gives %v, want a refusal that says %q", factors, what, err, reason)
	}
}

func TestVerifyRefusesAChangedEntryInEachFactor(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		ctx := t.Context()
		f, leu, cup, ple, bruhat := s.d.PLUQ(), must(s.d.LEU(ctx)), must(s.d.CUP(ctx)), must(s.d.PLE(ctx)), must(s.d.Bruhat(ctx))
		for factors, dense := range map[pluq.Factors][]*tiles.Matrix{
			s.d: {s.a}, f: {f.L, f.U}, leu: {leu.L, leu.U}, cup: {cup.C, cup.U}, ple: {ple.L, ple.E}, bruhat: {bruhat.C, bruhat.E},
		} {
			for k, x := range dense {
				entries := x.Rows() * x.Cols()
				for place := entries - 1; place >= 0; place -= 1 + entries/100*entries/9 { // all of a small factor
					i, j := place/x.Cols(), place%x.Cols()
					old := x.At(i, j)
					x.Set(i, j, old+1)
					wantRefusal(t, fmt.Sprintf("a change at (%d, %d) of dense factor %d", i, j, k), s.a, factors, "")
					x.Set(i, j, old)
				}
			}
		}
		if s.rank < 2 {
			return
		}
		for factors, permutations := range map[pluq.Factors][]pluq.Permutation{
			f: {f.P, f.Q}, cup: {cup.P}, ple: {ple.P}, bruhat: {bruhat.F},
		} {
			for _, p := range permutations {
				i, j := p.Inverse()[0], p.Inverse()[1]
				if &p[0] == &f.Q[0] || &p[0] == &cup.P[0] {
					i, j = 0, 1
				}
				x, y := p[i], p[j]
				p[i], p[j] = y, x
				wantRefusal(t, "two pivots exchanged", s.a, factors, "")
				for _, bad := range []int{x, -1, len(p)} {
					p[i] = bad
					wantRefusal(t, "no permutation", s.a, factors, "is not a permutation")
				}
				p[i], p[j] = x, y
			}
		}
		pivots := leu.E.Pivots
		pivots[0].Col, pivots[1].Col = pivots[1].Col, pivots[0].Col
		wantRefusal(t, "two pivots exchanged", s.a, leu, "product")
		pivots[0].Col = pivots[1].Col
		wantRefusal(t, "two pivots in a column", s.a, leu, "shares a row or a column")
		pivots[0].Col = s.a.Cols()
		wantRefusal(t, "a pivot outside", s.a, leu, "outside")
	})
}

// Each of these multiplies to its matrix, so only the shapes can refuse it.
func TestVerifyRefusesARightProductThatProvesNothing(t *testing.T) {
	type R = []uint64
	field, id, swap := must(tiles.NewField(7)), pluq.Permutation{0, 1}, pluq.Permutation{1, 0}
	ones, first := literal(7, R{1, 1}, R{1, 1}), literal(7, R{1, 0}, R{0, 0})
	column, row := literal(7, R{1}, R{1}), literal(7, R{1, 1})
	lower, upper, unit := literal(7, R{1, 0}, R{1, 1}), literal(7, R{1, 1}, R{0, 1}), written(field, id)
	short, flipped := literal(7, R{1, 1}, R{0, 0}), written(field, swap)
	corner := pluq.RankProfileMatrix{Rows: 2, Cols: 2, Pivots: []pluq.Pivot{{Row: 1, Col: 1}}}
	for _, c := range []struct {
		a       *tiles.Matrix
		factors pluq.Factors
		reason  string
	}{
		{ones, &pluq.PLUQ{P: swap, L: column, U: row, Q: id}, "pivots are not proved"},
		{ones, &pluq.PLUQ{P: id, L: column, U: row, Q: swap}, "pivots are not proved"},
		{ones, &pluq.CUP{C: column, U: row, P: swap}, "pivots are not proved"},
		{ones, &pluq.PLE{P: swap, L: column, E: row}, "pivots are not proved"},
		{ones, &pluq.LEU{L: upper, E: corner, U: lower}, "not lower triangular"},
		{flipped, &pluq.Bruhat{C: flipped, F: id, E: unit}, "not in column echelon form"},
		{flipped, &pluq.Bruhat{C: unit, F: id, E: flipped}, "not in row echelon form"},
		{lower, &pluq.PLUQ{P: id, L: unit, U: lower, Q: id}, "not upper triangular"},

		{ones, &pluq.PLUQ{P: id, L: lower, U: short, Q: id}, "rank is not proved"},
		{ones, &pluq.PLE{P: id, L: lower, E: short}, "rank is not proved"},
		{ones, &pluq.CUP{C: short.Transpose(), U: upper, P: id}, "rank is not proved"},
		{first, &pluq.Bruhat{C: first, F: id, E: unit}, "rank is not proved"},
		{first, &pluq.LEU{L: unit, E: pluq.RankProfileMatrix{Rows: 2, Cols: 2, Pivots: []pluq.Pivot{{}, {Row: 1, Col: 1}}}, U: first}, "rank is not proved"},
		{row, &pluq.PLUQ{P: id[:1], L: literal(7, R{1, 0}), U: upper, Q: id}, "cannot have rank 2"},
	} {
		var product *tiles.Matrix
		switch f := c.factors.(type) {
		case *pluq.PLUQ:
			product = oracle.Product(written(field, f.P), f.L, f.U, written(field, f.Q))
		case *pluq.CUP:
			product = oracle.Product(f.C, f.U, written(field, f.P))
		case *pluq.PLE:
			product = oracle.Product(written(field, f.P), f.L, f.E)
		case *pluq.LEU:
			product = oracle.Product(f.L, must(f.E.Dense(field)), f.U)
		case *pluq.Bruhat:
			product = oracle.Product(f.C, written(field, f.F), f.E)
		}
		wantEqual(t, "the test's own product", product, c.a)
		wantRefusal(t, fmt.Sprint(c.factors), c.a, c.factors, c.reason)
		if f, ok := c.factors.(*pluq.PLUQ); ok {
			if _, err := pluq.FromFactors(t.Context(), f); err == nil {
				t.Errorf("FromFactors accepts %v", f)
			}
		}
	}
}

func TestVerifyRefusesFactorsThatDoNotFit(t *testing.T) {
	random, field := rand.New(rand.NewPCG(2, 2)), must(tiles.NewField(1009))
	a := scattered(random, field, 6, 8, 4)
	d := must(pluq.Decompose(t.Context(), a.Clone()))
	f, other := d.PLUQ(), must(tiles.NewField(5))

	wantRefusal(t, "too low a rank", a, &pluq.PLUQ{P: f.P, L: f.L.View(0, 0, 6, 3), U: f.U.View(0, 0, 3, 8), Q: f.Q}, "product")
	wantRefusal(t, "a short U", a, &pluq.PLUQ{P: f.P, L: f.L, U: f.U.View(0, 0, 3, 8), Q: f.Q}, "U has 3 rows")
	wantRefusal(t, "two fields", a, &pluq.PLUQ{P: f.P, L: f.L, U: uniform(random, other, 4, 8), Q: f.Q}, "GF(5)")
	wantRefusal(t, "another shape", a.Transpose(), f, "8×6")
	wantRefusal(t, "another field", uniform(random, other, 6, 8), f, "GF(5)")
	for _, empty := range []pluq.Factors{&pluq.PLUQ{}, &pluq.LEU{}, &pluq.CUP{}, &pluq.PLE{}, &pluq.Bruhat{}} {
		wantRefusal(t, "nothing in it", a, empty, "is missing")
	}
	leu := must(d.LEU(t.Context()))
	leu.E.Rows = 1<<31 - 1
	wantRefusal(t, "a huge E", a, leu, "so L must be")
}
