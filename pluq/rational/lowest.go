package rational

import (
	"context"
	"math/big"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/sched"
)

// reciprocal returns 1/d, for over.
func reciprocal(d *big.Int) *big.Rat { return new(big.Rat).SetFrac(one, d) }

var wholeNumbers = reciprocal(one)

// over returns n/d for a numerator that is coprime to d, given 1/d. It shares
// the digits of both, and spares the gcd that every setter of big.Rat takes.
func over(reciprocal *big.Rat, n *big.Int) *big.Rat {
	x := *reciprocal
	*x.Num() = *n
	return &x
}

// lowestTerms returns the entries of n/d, row after row, with nil for zero. It
// uses up the long entries of n, whose lines must be dense.
func (j *job) lowestTerms(ctx context.Context, n *integers, d *big.Int) ([]*big.Rat, error) {
	fractions := make([]*big.Rat, n.rows()*n.cols)
	var done atomic.Int64
	grain := min(max(len(fractions)/(8*j.workers), 32), 1024)
	return fractions, sched.For(ctx, len(fractions), grain, func(ctx context.Context, from, to int) error {
		numerators := make([]*big.Int, to-from)
		for k := range numerators {
			l, place := &n.lines[(from+k)/n.cols], (from+k)%n.cols
			if len(l.small) > 0 && !l.isZero(place) {
				if numerators[k] = l.longAt(place); numerators[k] == nil {
					numerators[k] = big.NewInt(l.small[place])
				}
			}
		}
		err := cancelFactors(ctx, fractions[from:to], numerators, d)
		j.reach(float64(done.Add(int64(to-from))) / float64(len(fractions)))
		return err
	})
}

// cancelFactors takes one long gcd for all the numerators. What any of them has
// in common with d divides what their product has, and that is seldom long.
func cancelFactors(ctx context.Context, fractions []*big.Rat, numerators []*big.Int, d *big.Int) error {
	shared := new(big.Int).Set(d)
	var product, quotient, common big.Int
	if !d.IsUint64() {
		shared.SetInt64(1)
		for _, n := range numerators {
			if err := ctx.Err(); err != nil {
				return err
			}
			if n != nil && shared.Sign() != 0 {
				quotient.QuoRem(product.Mul(shared, n), d, shared)
			}
		}
		shared.GCD(nil, nil, shared, d)
	}

	reciprocals := map[string]*big.Rat{} // by the common factor
	var key []byte
	for k, n := range numerators {
		if n == nil {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if quotient.QuoRem(n, shared, &common); shared.IsUint64() {
			common.SetUint64(gcd(shared.Uint64(), common.Abs(&common).Uint64()))
		} else {
			common.GCD(nil, nil, shared, &common)
		}
		key = common.FillBytes(append(key[:0], make([]byte, (common.BitLen()+7)/8)...))
		r := reciprocals[string(key)]
		if r == nil {
			r = reciprocal(quotient.Quo(d, &common))
			reciprocals[string(key)] = r
		}
		if common.Cmp(one) != 0 {
			n.Quo(n, &common)
		}
		fractions[k] = over(r, n)
	}
	return nil
}

func gcd(x, y uint64) uint64 {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}
