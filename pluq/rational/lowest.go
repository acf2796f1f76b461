package rational

import (
	"context"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/euclid"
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

// fraction is SetFrac for d > 0, with a faster gcd where both are long.
func fraction(n, d *big.Int) *big.Rat {
	if n.IsInt64() || d.IsInt64() {
		return new(big.Rat).SetFrac(n, d)
	}
	common := euclid.GCD(new(big.Int), n, d)
	return over(reciprocal(new(big.Int).Quo(d, common)), new(big.Int).Quo(n, common))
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

// sharedFactor takes one long gcd for all the numerators. What any of them has in
// common with d divides what their product has, and that is seldom long.
func sharedFactor(ctx context.Context, numerators []*big.Int, d *big.Int) (*big.Int, error) {
	if d.IsUint64() {
		return d, nil
	}
	f, product := folder{d: d, powers: map[int]*big.Int{}}, big.NewInt(1)
	var room big.Int
	for _, n := range numerators {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if n != nil {
			product.Set(f.fold(room.Mul(product, n)))
		}
	}
	return euclid.GCD(product, product, d), nil
}

// A folder shortens integers modulo d by multiplying, which math/big does three times as fast as dividing.
type folder struct {
	d         *big.Int
	powers    map[int]*big.Int // of the base of a word, modulo d
	high, sum big.Int
}

// fold returns ±x mod d with a few words to spare, in place. Each step halves the excess.
func (f *folder) fold(x *big.Int) *big.Int {
	length := len(f.d.Bits())
	for words := x.Bits(); len(words) > length+length/8+3; words = x.Bits() {
		at := (len(words) + length + 1) / 2
		if f.powers[at] == nil {
			power := new(big.Int).Lsh(one, uint(at*bits.UintSize))
			f.powers[at] = power.Mod(power, f.d)
		}
		f.sum.Mul(f.powers[at], f.high.SetBits(words[at:]))
		x.Add(x.SetBits(words[:at]), &f.sum)
	}
	return x
}

// cancelFactors sets the fractions to the numerators, which it uses up, over d.
func cancelFactors(ctx context.Context, fractions []*big.Rat, numerators []*big.Int, d *big.Int) error {
	shared, err := sharedFactor(ctx, numerators, d)
	if err != nil {
		return err
	}
	reciprocals := map[string]*big.Rat{} // by the common factor
	var common, remainder big.Int
	var key []byte
	short := wordModulus{modulus: shared.Uint64()}
	for k, n := range numerators {
		if n == nil {
			continue
		}
		if shared.IsUint64() {
			common.SetUint64(gcd(short.modulus, short.of(n)))
		} else if euclid.GCD(&common, shared, n); ctx.Err() != nil {
			return ctx.Err()
		}
		key = common.FillBytes(append(key[:0], make([]byte, (common.BitLen()+7)/8)...))
		r := reciprocals[string(key)]
		if r == nil {
			r = reciprocal(new(big.Int).Quo(d, &common))
			reciprocals[string(key)] = r
		}
		if common.Cmp(one) != 0 {
			n.QuoRem(n, &common, &remainder)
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
