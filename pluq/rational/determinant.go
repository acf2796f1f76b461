package rational

import (
	"context"
	"math"
	"math/big"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// Determinant returns det A. That of a 0×0 matrix is 1. It returns a
// [pluq.ErrShape] unless A is square. It works densely, even on a sparse matrix.
func Determinant(ctx context.Context, a *Matrix, options ...Option) (*big.Rat, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (*big.Rat, error) {
		if err := a.requireSquare("a determinant"); err != nil {
			return nil, err
		}
		cleared, scales, err := j.clearDense(ctx, a)
		if err != nil {
			return nil, err
		}
		j.stage(0.05)
		profile, err := j.survey(ctx, cleared, rankQuestion)
		if err != nil {
			return nil, err
		}
		if profile.rank < a.Rows() {
			return new(big.Rat), nil
		}
		factors, err := j.invertible(ctx, cleared, profile.factors)
		if err != nil {
			return nil, err
		}
		det, err := j.determinant(ctx, cleared, factors)
		if err != nil {
			return nil, err
		}
		return fraction(det, productOf(scales)), nil
	}, a)
}

// determinant tries a few primes, which find a short determinant. For a long one,
// the denominator of a random system's solution is most of it, at far less than
// an elimination for each 24 bits, and the same primes then find the cofactor.
// A few rows of long entries are eliminated over the integers instead.
func (j *job) determinant(ctx context.Context, a *integers, factors *pluq.Decomposition) (*big.Int, error) {
	r := &remainders{job: j, a: a, bits: minorBits(a), guesses: []*guess{newGuess(one, true)}}
	r.width = j.cheapest(a, r.bits+1, determinantCertainty)
	first, err := factors.Determinant()
	if err != nil {
		return nil, err
	}
	r.take(residue{factors.Field(), first})
	j.stage(0.3)
	const firstPrimes = 4
	for count := min(r.wanted(), firstPrimes); count > 0; count = min(r.wanted(), r.guesses[0].agreed) {
		if err := r.extend(ctx, count); err != nil {
			return nil, err
		}
	}

	n, prime := a.rows(), r.width.duration(a)
	limbs, longest := measure(a)
	lifting := 4*narrow.duration(a) + 2*narrow.covering(r.bits)*stepDuration(n, limbs)
	primes := prime * (r.width.covering(r.bits) - float64(len(r.residues)))
	size := extent{n: n, m: n, bits: r.bits, longest: longest}
	if patience := j.patience(size, min(lifting, primes)); r.answer == nil && !math.IsInf(patience, 1) {
		for r.answer == nil && float64(len(r.residues))*prime < patience {
			if err := r.extend(ctx, r.batch()); err != nil {
				return nil, err
			}
		}
		if j.stage(1); r.answer == nil {
			return j.bareissDeterminant(ctx, a, size)
		}
	}
	if r.answer == nil && lifting < primes {
		if err := r.findDivisor(ctx, factors, prime); err != nil {
			return nil, err
		}
	}
	j.stage(1)
	for r.answer == nil {
		if err := r.extend(ctx, r.batch()); err != nil {
			return nil, err
		}
		j.reach(float64(len(r.residues)) / r.width.covering(r.bits))
	}
	return r.answer, nil
}

// findDivisor spends a sixteenth more on primes, since a short determinant may have a long inverse.
func (r *remainders) findDivisor(ctx context.Context, factors *pluq.Decomposition, primeDuration float64) error {
	defer r.restore()()
	s, err := r.newSystem(ctx, r.a, factors, r.bits)
	if err != nil {
		return err
	}
	r.stage(0.9)
	sample, err := s.probe(ctx, randomRow(s.n), func(work float64) (bool, error) {
		err := r.extend(ctx, int(work/16/primeDuration)-len(r.residues))
		return r.answer != nil, err
	})
	if sample.denominator != nil {
		g := newGuess(sample.denominator, sample.certain)
		r.guesses = append(r.guesses, g)
		for _, residue := range r.residues {
			r.update(g, residue)
		}
	}
	return err
}

// Each of two guesses, at each of its values, has a share of this. The test for zero has 2⁻⁶⁵.
const determinantCertainty = 66

type residue struct {
	field tiles.Field
	value uint64
}

// remainders gathers the residues of a determinant that is not zero.
type remainders struct {
	*job
	a        *integers
	bits     float64 // Hadamard's bound
	width    width
	residues []residue
	guesses  []*guess
	answer   *big.Int
}

// A guess is divisor·cofactor, with the least cofactor that fits the residues.
// It counts only once new primes confirm it.
type guess struct {
	divisor           *big.Int
	certain           bool // that it divides the determinant
	cofactor, modulus big.Int
	seen, agreed      int // primes in all, and since the cofactor last changed
}

func newGuess(divisor *big.Int, certain bool) *guess {
	g := &guess{divisor: divisor, certain: certain}
	g.modulus.SetInt64(1)
	return g
}

func (r *remainders) extend(ctx context.Context, count int) error {
	if count <= 0 || r.answer != nil {
		return nil
	}
	fields, err := r.drawMany(r.width, count)
	if err != nil {
		return err
	}
	residues, err := eachPrime(ctx, r.job, fields, denseBytes(r.a, r.width.bits), func(ctx context.Context, field tiles.Field) (residue, error) {
		d, err := r.decompose(ctx, r.a, field)
		if err != nil {
			return residue{}, err
		}
		value, err := d.Determinant()
		return residue{field, value}, err
	})
	if err != nil {
		return err
	}
	for _, residue := range residues {
		r.take(residue)
	}
	return nil
}

func (r *remainders) take(x residue) {
	r.residues = append(r.residues, x)
	for _, g := range r.guesses {
		r.update(g, x)
	}
}

func (r *remainders) update(g *guess, x residue) {
	f, reduce := x.field, reducer{field: x.field}
	divisor := reduce.long(g.divisor)
	if divisor == 0 {
		return
	}
	miss := f.Sub(x.value, f.Mul(divisor, reduce.long(&g.cofactor)))
	if g.seen, g.agreed = g.seen+1, g.agreed+1; miss != 0 {
		g.agreed = 0
	}
	addResidue(&g.cofactor, &g.modulus, f, f.Mul(miss, f.Inv(f.Mul(divisor, reduce.long(&g.modulus)))))
	g.modulus.Mul(&g.modulus, new(big.Int).SetUint64(f.Modulus()))
	if r.answer == nil && r.missing(g) <= 0 {
		r.answer = new(big.Int).Mul(g.divisor, &g.cofactor)
	}
}

// addResidue adds to x the multiple of m that is nearest zero among those that are digit·m modulo the prime.
func addResidue(x, m *big.Int, f tiles.Field, digit uint64) {
	var term big.Int
	if digit > f.Modulus()/2 {
		x.Sub(x, term.Mul(m, term.SetUint64(f.Neg(digit))))
	} else {
		x.Add(x, term.Mul(m, term.SetUint64(digit)))
	}
}

// missing returns how many more primes must agree with a guess. Every one so far
// divides its error, which lies in the cofactor alone if the divisor is certain.
func (r *remainders) missing(g *guess) float64 {
	divisor, cofactor, w := float64(g.divisor.BitLen()), float64(g.cofactor.BitLen()), r.width
	errorBits := max(r.bits, divisor+cofactor) + 1
	if g.certain {
		errorBits = max(r.bits-(divisor-1), cofactor) + 1
	}
	proof := math.Ceil((errorBits - float64(g.modulus.BitLen()-1)) / float64(w.bits-1))
	if cofactor == 0 { // the determinant is not
		return max(proof, 1)
	}
	w.count -= w.covering(divisor) // the primes that are passed over
	before := float64(g.seen - g.agreed)
	return min(proof, r.witnesses(w, errorBits, determinantCertainty+math.Log2(before*(before+1)))-float64(g.agreed))
}

// batch returns how many primes to take at once.
func (r *remainders) batch() int { return max(r.wanted(), min(len(r.residues)/8, 16*r.workers)) }

// wanted returns the fewest primes that could settle the answer.
func (r *remainders) wanted() int {
	if r.answer != nil {
		return 0
	}
	least := float64(1 << 10)
	for _, g := range r.guesses {
		least = min(least, r.missing(g))
	}
	return int(least)
}
