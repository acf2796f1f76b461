package rational

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// lanes lifts one combination of the entries of A⁻¹·b at one prime or several.
// The workers of one lane meet twice at every step. With long entries the steps are
// short and many, so each worker does better with a prime, and an inverse, of its own.
type lanes struct {
	*system
	b       *integers
	weights []int64
	all     []*lane
	steps   int // of all together
}

type lane struct {
	*strip
	sums []int64 // of each step's digits, by the weights
}

// extend lifts until there are that many steps. A faster worker takes more of them.
func (l *lanes) extend(ctx context.Context, steps, bound int) error {
	if err := l.widen(ctx); err != nil {
		return err
	}
	var taken atomic.Int64
	taken.Store(int64(l.steps))
	l.steps = steps
	return sched.For(ctx, len(l.all), 1, func(ctx context.Context, k, _ int) error {
		t := l.all[k]
		for step := taken.Add(1); step <= int64(steps); step = taken.Add(1) {
			if err := t.advance(ctx, int64(max(0, 1-len(t.sums)))); err != nil {
				return err
			}
			if err := t.nextDigits(ctx); err != nil {
				return err
			}
			sum := int64(0)
			for i, digit := range t.digits {
				sum += l.weights[i] * int64(digit)
			}
			if t.sums = append(t.sums, sum); k == 0 {
				l.reach(float64(step) / float64(bound))
			}
		}
		return nil
	})
}

// widen gives each worker a lane, once the steps so far have taken as long as a new one takes to start.
func (l *lanes) widen(ctx context.Context) error {
	const longStep = 50e3 // nanoseconds for each worker, beside which meeting costs little
	square := l.source.pickRange(0, l.n)
	bytes := 3*denseBytes(square, narrow.bits) + limbBytes(l.a.Rows(), l.n) + l.all[0].bytes()
	step := stepDuration(l.n, l.a.Rows())
	if len(l.all) == l.workers || step > longStep*float64(l.workers) || 4*bytes*float64(l.workers) > l.left() ||
		float64(l.steps)*step < l.startDuration {
		return nil
	}
	// The primes owe nothing to those that will confirm a determinant.
	drawn, fields := map[uint64]bool{}, make([]tiles.Field, l.workers-len(l.all))
	for _, t := range l.all {
		drawn[uint64(t.base.Value)] = true
	}
	for k := range fields {
		var err error
		if fields[k], err = l.drawBesides(narrow, drawn); err != nil {
			return err
		}
	}
	added, err := eachPrime(ctx, l.job, fields, denseBytes(square, narrow.bits), func(ctx context.Context, field tiles.Field) (*lane, error) {
		factors, err := l.decompose(ctx, square, field)
		if err != nil || factors.Rank() < l.n {
			return nil, err
		}
		s, err := l.newSystem(ctx, l.source, factors, l.bits)
		if err != nil {
			return nil, err
		}
		t, err := s.newStrip(l.b.lines, 1)
		return &lane{strip: t}, err
	})
	if err != nil {
		return err
	}
	l.all = append(l.all, slices.DeleteFunc(added, func(t *lane) bool { return t == nil })...)
	l.all[0].divide(1)
	return nil
}

// residue joins the lanes by the remainder theorem.
func (l *lanes) residue() (x, modulus *big.Int) {
	x, modulus = new(big.Int), big.NewInt(1)
	for _, t := range l.all {
		if len(t.sums) == 0 {
			continue
		}
		digits := slices.Concat(t.sums, []int64{0}) // the last carry is a multiple of the power
		t.base.Balance(digits)
		y := (&radix.Converter{Base: t.base}).Join(digits[:len(t.sums)])
		inverse, power := inverseModPower(modulus, big.NewInt(t.base.Value), len(t.sums))
		y.Mod(y.Mul(y.Mod(y.Sub(y, x), power), inverse), power)
		x.Add(x, y.Mul(y, modulus))
		modulus.Mul(modulus, power)
	}
	return x, modulus
}

// isUnit reports whether no lane's prime divides d. A fraction from Euclid's algorithm is then in lowest terms.
func (l *lanes) isUnit(d *big.Int) bool {
	return !slices.ContainsFunc(l.all, func(t *lane) bool { return (&wordModulus{modulus: uint64(t.base.Value)}).of(d) == 0 })
}

// inverseModPower returns x⁻¹ mod p^k, by Newton's iteration, and p^k.
func inverseModPower(x, p *big.Int, k int) (inverse, power *big.Int) {
	power = new(big.Int).Exp(p, big.NewInt(int64(k)), nil)
	x = new(big.Int).Mod(x, power)
	if k == 1 || x.Cmp(one) == 0 {
		return x.ModInverse(x, power), power
	}
	inverse, _ = inverseModPower(x, p, (k+1)/2)
	x.Sub(big.NewInt(2), x.Mod(x.Mul(x, inverse), power))
	return x.Mod(x.Mul(x, inverse), power), power
}
