package rational

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/pluqpar/pluqpar/sched"
)

// A tableau is [A B], for a regular A, under fraction-free elimination (Bareiss):
// after step s, each entry below row s is a minor of order s+2. Primes and lifting take
// time quadratic in the entries' length, and this a few long products for each entry
// and step, so it is the method for a few rows of long entries.
type tableau struct {
	rows    [][]*big.Int // the numbers are shared, and never change
	swapped bool         // an odd number of times
}

// eliminate takes B transposed. The last pivot is then ±det A.
func (j *job) eliminate(ctx context.Context, a, b *integers, size extent) (*tableau, error) {
	if err := j.hold(size.bytes()); err != nil {
		return nil, err
	}
	n, width := size.n, size.n+size.k
	t := &tableau{rows: make([][]*big.Int, n)}
	entry := func(small int64, long *big.Int) *big.Int { return widen(new(big.Int), small, long) }
	for i := range t.rows {
		for c := range n {
			t.rows[i] = append(t.rows[i], entry(a.at(i, c)))
		}
		for c := range size.k {
			t.rows[i] = append(t.rows[i], entry(b.at(c, i)))
		}
	}
	previous, done, all := one, 0.0, size.bareissDuration()
	for s := range n - 1 {
		t.choosePivot(s)
		top, below, across := t.rows[s], t.rows[s+1:], width-s-1
		err := eachEntry(ctx, len(below)*across, func(k int) {
			row, c := below[k/across], s+1+k%across
			x := new(big.Int).Mul(top[s], row[c])
			row[c] = quotient(x.Sub(x, new(big.Int).Mul(row[s], top[c])), previous)
		})
		if err != nil {
			return nil, err
		}
		previous, done = top[s], done+size.stepDuration(s)
		j.reach(done / all)
	}
	return t, nil
}

// choosePivot takes the shortest, so that a few long entries spread late.
func (t *tableau) choosePivot(s int) {
	best := s
	for i := s + 1; i < len(t.rows); i++ {
		if x, least := t.rows[i][s], t.rows[best][s]; x.Sign() != 0 && (least.Sign() == 0 || x.BitLen() < least.BitLen()) {
			best = i
		}
	}
	t.rows[s], t.rows[best], t.swapped = t.rows[best], t.rows[s], t.swapped != (best != s)
}

func (t *tableau) lastPivot() *big.Int { return t.rows[len(t.rows)-1][len(t.rows)-1] }

func (j *job) bareissDeterminant(ctx context.Context, a *integers, size extent) (*big.Int, error) {
	t, err := j.eliminate(ctx, a, nil, size)
	switch {
	case err != nil:
		return nil, err
	case t.swapped:
		return new(big.Int).Neg(t.lastPivot()), nil
	}
	return t.lastPivot(), nil
}

// bareissSolve returns what [system.solve] would for a.
func (j *job) bareissSolve(ctx context.Context, a, b *integers, size extent) (x *integers, d *big.Int, err error) {
	j.stage(0.8)
	t, err := j.eliminate(ctx, a, b, size)
	if err != nil {
		return nil, nil, err
	}
	n, d := size.n, new(big.Int).Abs(t.lastPivot())
	for c := n; c < n+size.k; c++ { // the numbers of X are the caller's to use up
		t.rows[n-1][c] = new(big.Int).Mul(t.rows[n-1][c], big.NewInt(int64(t.lastPivot().Sign())))
	}
	for i := n - 2; i >= 0; i-- {
		row := t.rows[i]
		err := eachEntry(ctx, size.k, func(c int) {
			sum, term := new(big.Int).Mul(d, row[n+c]), new(big.Int)
			for k := i + 1; k < n && ctx.Err() == nil; k++ {
				sum.Sub(sum, term.Mul(row[k], t.rows[k][n+c]))
			}
			row[n+c] = quotient(sum, row[i])
		})
		if err != nil {
			return nil, nil, err
		}
		j.reach(1 - float64(i)/float64(n)*size.substitutionDuration()/size.bareissDuration())
	}
	x = newGrid[big.Int](size.k, n, false)
	for i, row := range t.rows {
		for c, entry := range row[n:] {
			small, long := shorten(entry)
			x.set(c, i, small, long)
		}
	}
	return x, d, j.checkSolution(ctx, a, x, d, b)
}

// checkSolution returns errNoSolution unless A·X = d·B. B and X are transposed.
func (j *job) checkSolution(ctx context.Context, a, x *integers, d *big.Int, b *integers) error {
	return sched.For(ctx, a.rows()*b.rows(), 0, func(ctx context.Context, from, to int) error {
		var sum, term, left, right big.Int
		for k := from; k < to; k++ {
			i, c := k/b.rows(), k%b.rows()
			small, long := b.at(c, i)
			sum.Mul(d, widen(&right, small, long))
			a.each(i, func(place int, small int64, long *big.Int) {
				if y, longY := x.at(c, place); ctx.Err() == nil {
					sum.Sub(&sum, term.Mul(widen(&left, small, long), widen(&right, y, longY)))
				}
			})
			if err := ctx.Err(); err != nil {
				return err
			}
			if sum.Sign() != 0 {
				return errNoSolution
			}
		}
		return nil
	})
}

// eachEntry is eachRow for entries that may each take long.
func eachEntry(ctx context.Context, n int, body func(k int)) error {
	err := sched.For(ctx, n, 0, func(ctx context.Context, from, to int) error {
		for k := from; k < to && ctx.Err() == nil; k++ {
			body(k)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return ctx.Err()
}

// quotient may return x itself.
func quotient(x, divisor *big.Int) *big.Int {
	if divisor == one {
		return x
	}
	return new(big.Int).Quo(x, divisor)
}

// An extent is the sizes that choose a method for A·X = B, or for det A.
type extent struct {
	n, k           int     // the columns of A and of B
	m              int     // the rows, of which n decide X
	bits           float64 // Hadamard's bound on those
	longest, right float64 // bits of an entry of A, and of B
}

// minor estimates the bits of one of that order in A.
func (e extent) minor(order int) float64 {
	return max(e.longest*float64(min(order, 1)), e.bits*float64(order)/float64(e.n))
}

func (e extent) bytes() float64 {
	return float64(e.n) * float64(e.n+e.k+8) * (longBytes + 2*(e.bits+e.right)/8)
}

// productDuration is roughly the nanoseconds of math/big for factors of so many bits.
func productDuration(x, y float64) float64 {
	short, long := min(x, y)/bits.UintSize+1, max(x, y)/bits.UintSize+1
	return 40 + long*min(0.6*short, 2.8*math.Pow(short, math.Log2(3)-1))
}

// stepDuration counts a division as three products.
func (e extent) stepDuration(s int) float64 {
	rest, minor := float64(e.n-s-1), e.minor(s+1)
	entry := func(bits float64) float64 {
		return 2*productDuration(minor, bits) + 3*productDuration(e.minor(s), bits)
	}
	return rest * (rest*entry(minor) + float64(e.k)*entry(e.minor(s)+e.right))
}

// substitutionDuration includes the check.
func (e extent) substitutionDuration() float64 {
	n, answer := float64(e.n), e.minor(e.n-1)+e.right
	return float64(e.k) * ((n-1)*(n/2+4)*productDuration(e.minor(e.n/2), answer) + float64(e.m)*n*productDuration(e.minor(1), answer))
}

func (e extent) bareissDuration() float64 {
	duration := e.substitutionDuration()
	for s := range e.n - 1 {
		duration += e.stepDuration(s)
	}
	return duration
}

// patience returns the nanoseconds that a method of that duration, at its worst,
// may spend on finding a short answer before Bareiss's takes over. It is infinite if that never should.
func (j *job) patience(size extent, duration float64) float64 {
	const unnoticed, share = 1e6, 16
	if j.patient != nil {
		return *j.patient
	}
	if duration > unnoticed && size.bytes() < j.left()/2 {
		if bareiss := size.bareissDuration(); bareiss < duration {
			return bareiss / share
		}
	}
	return math.Inf(1)
}
