package rational

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
	"github.com/pluqpar/pluqpar/sched"
)

// errLong says that the answer is long, so that Bareiss's method is faster.
var errLong = errors.New("lifting has used up its time")

// solve returns integers X and d > 0 with A·X = d·B, or errNoSolution. B and X are
// transposed. A probe guesses d, so that lifting needs only the digits of X, and
// ends by itself on a zero residual.
//
// The guess may lack a factor, most often a small prime. Then the lifting is cut
// off with A·X + p^k·R = d·B, and A·Y = f·R is a short problem of the same kind.
func (s *system) solve(ctx context.Context, b *integers, probes int) (x *integers, d *big.Int, err error) {
	s.stage(0.8 * 2 / float64(2+b.rows()))
	d, length, err := s.guessDenominator(ctx, b, probes)
	if err != nil {
		return nil, nil, err
	}
	steps := int(float64(length)/s.base.Bits()) + 3
	s.stage(0.6)
	x, residual, err := s.lift(ctx, b, d, steps)
	if err != nil || residual.stored() == 0 {
		return x, d, err
	}

	from, to := s.from, s.to
	y, f, err := s.solve(ctx, residual, min(1+b.rows()/4, 16)) // a probe misses a factor of 2 three times in four
	if err != nil {
		return nil, nil, err
	}
	s.from, s.to = from, to
	power := new(big.Int).Exp(big.NewInt(s.base.Value), big.NewInt(int64(steps)), nil)
	return x, new(big.Int).Mul(d, f), eachRow(ctx, x.rows(), float64(s.n*steps), func(c int) {
		var room, term big.Int
		x.each(c, func(i int, small int64, long *big.Int) {
			if long == nil {
				long = big.NewInt(small)
			}
			small, long = shorten(long.Mul(long, f))
			x.set(c, i, small, long)
		})
		y.each(c, func(i int, small int64, long *big.Int) {
			term.Mul(power, widen(&room, small, long))
			small, long = x.at(c, i)
			small, long = shorten(widen(new(big.Int), small, long).Add(widen(&room, small, long), &term))
			x.set(c, i, small, long)
		})
	})
}

// guessDenominator also returns how many bits it and the numerators seem to have.
func (s *system) guessDenominator(ctx context.Context, b *integers, probes int) (d *big.Int, length int, err error) {
	d, size := one, 0
	for range probes {
		combined := b
		if b.rows() > 1 {
			if combined, err = s.plainProduct(ctx, randomRow(b.rows()), b); err != nil {
				return nil, 0, err
			}
		}
		sample, err := s.probe(ctx, combined, func(work float64) (bool, error) { return work > s.patience, nil })
		if err != nil || sample.denominator == nil {
			return nil, 0, cmp.Or(err, errLong)
		}
		d, size = lcm(d, sample.denominator), max(size, sample.numerator.BitLen()-sample.denominator.BitLen())
	}
	return d, d.BitLen() + size, nil
}

// lift returns X and R with A·X + p^steps·R = d·B. Strips of columns are tasks
// that share nothing; if they are too few, each shares its rows among workers.
func (s *system) lift(ctx context.Context, b *integers, d *big.Int, steps int) (x, residual *integers, err error) {
	const widest, narrowest = 16, 4
	strips := (b.rows() + widest - 1) / widest
	if b.rows() >= narrowest*s.workers {
		strips = (strips + s.workers - 1) / s.workers * s.workers
	}
	factors := make([]int64, steps)
	(&radix.Converter{Base: s.base}).Cut(factors, d)
	for factors[len(factors)-1] == 0 {
		factors = factors[:len(factors)-1]
	}
	if err := s.hold(float64(b.rows()) * float64(s.n) * (longBytes + 16 + 3*float64(steps))); err != nil {
		return nil, nil, err
	}
	x, residual = newGrid[big.Int](b.rows(), s.n, false), newGrid[big.Int](b.rows(), s.m, false)
	var done atomic.Int64
	return x, residual, sched.For(ctx, strips, 1, func(ctx context.Context, k, _ int) error {
		from, to := b.rows()*k/strips, b.rows()*(k+1)/strips
		t, err := s.newStrip(b.lines[from:to], s.workers/strips)
		if err != nil {
			return err
		}
		defer s.release(t.bytes())
		digitBytes := 4 * float64(t.width) * float64(s.n) * float64(steps)
		if err := s.hold(digitBytes); err != nil {
			return err
		}
		defer s.release(digitBytes)
		digits, err := t.run(ctx, factors, steps, func() { s.reach(float64(done.Add(1)) / float64(strips*steps)) })
		if err != nil {
			return err
		}
		if !t.solved() {
			t.readResidual(residual.pickRange(from, to))
		}
		return t.join(ctx, x.pickRange(from, to), digits)
	})
}

// run returns the digits of each step.
func (t *strip) run(ctx context.Context, factors []int64, steps int, stepped func()) (digits [][]int32, err error) {
	for {
		factor := int64(0)
		if len(factors) > 0 {
			factor, factors = factors[0], factors[1:]
		}
		if err := t.advance(ctx, factor); err != nil {
			return nil, err
		}
		if len(digits) == steps || len(factors) == 0 && t.solved() {
			return digits, nil
		}
		if err := t.nextDigits(ctx); err != nil {
			return nil, err
		}
		digits, t.digits = append(digits, t.digits), make([]int32, len(t.digits))
		stepped()
	}
}

func (t *strip) readResidual(residual *integers) {
	converter := radix.Converter{Base: t.base}
	var digits []int64
	for c := range t.width {
		for i := range t.m {
			digits = append(append(digits[:0], t.residualAt(c, i)...), 0, 0)
			t.base.Balance(digits)
			small, long := shorten(converter.Join(digits))
			residual.set(c, i, small, long)
		}
	}
}

// join sets the columns of X from their digits.
func (t *strip) join(ctx context.Context, x *integers, steps [][]int32) error {
	for c := range x.lines {
		x.lines[c].small, x.lines[c].long = make([]int64, t.n), make([]*big.Int, t.n)
	}
	const taskDigits = 1 << 15
	return sched.For(ctx, t.width*t.n, 1+taskDigits/(len(steps)+1), func(_ context.Context, from, to int) error {
		const line = 16 // digits of one step in a cache line
		converter, digits := radix.Converter{Base: t.base}, make([]int64, line*len(steps))
		for first := from; first < to; first += line {
			count := min(line, to-first)
			for step, all := range steps {
				for k, digit := range all[first:][:count] {
					digits[k*len(steps)+step] = int64(digit)
				}
			}
			for k := range count {
				l, i := &x.lines[(first+k)/t.n], (first+k)%t.n
				l.small[i], l.long[i] = shorten(converter.Join(digits[k*len(steps):][:len(steps)]))
			}
		}
		return nil
	})
}
