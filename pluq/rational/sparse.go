package rational

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"time"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/rational/internal/euclid"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// sparseImages takes the primes side by side while each needs little memory. One
// that needs more fills in, and its dense end then keeps all the workers busy.
func (j *job) sparseImages(ctx context.Context, a *integers, fields []tiles.Field, q question) ([]image, error) {
	within := func(bytes float64) ([]image, error) {
		return eachPrime(ctx, j, fields, bytes, func(ctx context.Context, field tiles.Field) (image, error) {
			if q == rankQuestion {
				rank, err := askSparse(ctx, j, a, field, bytes, sparse.Rank)
				return image{rank: rank}, err
			}
			pivots, err := askSparse(ctx, j, a, field, bytes, sparse.RankProfileMatrix)
			return image{rank: pivots.Rank(), pivots: pivots}, err
		})
	}
	const little = 120 << 20
	if len(fields) > 1 && !j.fillsIn && little < j.left() {
		images, err := within(little)
		if j.fillsIn = errors.As(err, new(*pluq.MemoryError)); !j.fillsIn {
			return images, err
		}
	}
	return within(j.left())
}

// askSparse asks package sparse about a modulo a prime, within that many bytes.
func askSparse[T any](ctx context.Context, j *job, a *integers, field tiles.Field, bytes float64,
	ask func(context.Context, *sparse.Matrix, ...sparse.Option) (T, error),
) (none T, err error) {
	const buildBytes = 32
	if need := buildBytes * float64(a.stored()); need > bytes {
		return none, j.ownLimit(&pluq.MemoryError{Need: uint64(need), Limit: uint64(bytes)})
	}
	builder, r := sparse.NewBuilder(field), reducer{field: field}
	var residues []uint64
	for i := range a.lines {
		l := &a.lines[i]
		residues = r.line(residues, l)
		for k, residue := range residues {
			builder.Add(i, l.column(k), residue)
		}
	}
	image, err := builder.Matrix(a.rows(), a.cols, sparse.RefuseRepeats)
	if err != nil {
		return none, err
	}
	answer, err := ask(ctx, image, sparse.WithTiles(j.tiles...), sparse.WithMemoryLimit(uint64(bytes)-min(image.Bytes(), uint64(bytes)-1)))
	return answer, j.ownLimit(err)
}

// errDense says that the entries of a sparse echelon form are long, so that lifting is faster.
var errDense = errors.New("the dense method is faster")

// sparseEchelon joins the echelon forms modulo the primes that show the best
// column profile, until their fractions pass the exact check A·N = 0.
func (j *job) sparseEchelon(ctx context.Context, a *integers) (echelon, error) {
	var e echelon
	var joined *integers
	modulus, attempt := new(big.Int), 0
	if err := j.hold(24 * float64(a.cols)); err != nil { // the lists of columns
		return e, err
	}
	j.stage(1)
	for restore := j.restore(); ; {
		field, err := j.draw(wide)
		if err != nil {
			return e, err
		}
		start := time.Now()
		form, err := askSparse(ctx, j, a, field, j.left(), sparse.ReducedEchelon)
		if err != nil {
			return e, err
		}
		took, pivots := time.Since(start), leadingColumns(form)
		switch order := compareKeys(pivots, e.pivots); {
		case joined == nil || order < 0:
			e = echelon{pivots: pivots, free: others(pivots, a.cols)}
			joined, attempt = newGrid[big.Int](len(pivots), len(e.free), true), 0
			modulus.SetInt64(1)
		case order > 0:
			continue
		}
		restore()
		if err := j.joinForm(ctx, joined, modulus, form, e.free); err != nil {
			return e, err
		}
		if modulus.Mul(modulus, new(big.Int).SetUint64(field.Modulus())); modulus.BitLen() < attempt {
			continue
		}
		attempt = modulus.BitLen() * 5 / 4
		j.reach(1 - 64/float64(64+modulus.BitLen()))
		if e.rest, err = j.fractionsOf(ctx, joined, modulus); err == nil {
			err = j.checkEchelon(ctx, a, e)
		}
		if !errors.Is(err, errNoSolution) {
			return e, err
		}
		if j.liftingIsFaster(a, e, modulus.BitLen(), took) {
			return e, errDense
		}
	}
}

// liftingIsFaster compares the cost of a bit of the answer, once the primes have
// taken as long as the dense elimination would. They need two bits for each.
func (j *job) liftingIsFaster(a *integers, e echelon, bits int, prime time.Duration) bool {
	dense, r := *a, len(e.pivots)
	dense.sparse = false
	perBit := float64(prime.Nanoseconds()) * float64(j.workers) / float64(wide.bits)
	return bits > 4*wide.bits && 8*denseBytes(a, narrow.bits) < j.left() &&
		4*narrow.duration(&dense) < perBit*float64(bits) &&
		float64(len(e.free)+2)*stepDuration(r, a.rows())/float64(narrow.bits) < 2*perBit
}

func leadingColumns(form *sparse.Matrix) (pivots []int) {
	for entry := range form.All() {
		if entry.Row == len(pivots) {
			pivots = append(pivots, entry.Col)
		}
	}
	return pivots
}

// joinForm makes x, which is known modulo m, agree with the free columns of a form too. It holds x.
func (j *job) joinForm(ctx context.Context, x *integers, m *big.Int, form *sparse.Matrix, free []int) error {
	bytes := float64(form.Bytes()) + 24*float64(form.Nonzeros())
	if err := j.hold(bytes + lineBytes*float64(x.rows())); err != nil {
		return err
	}
	defer j.release(bytes)
	place := make([]int, form.Cols()) // counted from 1
	for k, column := range free {
		place[column] = k + 1
	}
	entries, starts := make([]sparse.Entry, 0, form.Nonzeros()), make([]int, x.rows()+1)
	for entry := range form.All() {
		if entry.Col = place[entry.Col] - 1; entry.Col >= 0 {
			entries = append(entries, entry)
		}
		starts[entry.Row+1] = len(entries)
	}
	f := form.Field()
	inverse := f.Inv((&reducer{field: f}).long(m))
	return sched.For(ctx, x.rows(), 0, func(_ context.Context, from, to int) error {
		r := reducer{field: f}
		var sum big.Int
		var residues []uint64
		for i := from; i < to; i++ {
			old, news := x.lines[i], entries[starts[i]:starts[i+1]]
			residues, x.lines[i] = r.line(residues, &old), line[big.Int]{}
			for k := 0; k < len(residues) || len(news) > 0; {
				column, miss, small, long := x.cols, uint64(0), int64(0), (*big.Int)(nil)
				if len(news) > 0 {
					column = news[0].Col
				}
				if k < len(residues) && old.column(k) <= column {
					column, miss, small, long = old.column(k), f.Neg(residues[k]), old.small[k], old.longAt(k)
					k++
				}
				if len(news) > 0 && news[0].Col == column {
					miss, news = f.Add(miss, news[0].Value), news[1:]
				}
				if miss != 0 {
					addResidue(sum.Set(widen(&sum, small, long)), m, f, f.Mul(miss, inverse))
					if small, long = shorten(&sum); long != nil {
						long = new(big.Int).Set(long)
					}
				}
				x.set(i, column, small, long)
			}
			if err := j.holdLine(&x.lines[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

// fractionsOf returns the short fractions that x stands for modulo m, or
// errNoSolution. Most entries share the denominator found so far in their row.
func (j *job) fractionsOf(ctx context.Context, x *integers, m *big.Int) (*grid[big.Rat], error) {
	margin := euclid.LeastMargin + m.BitLen()/8 // it grows, so that in the end no entry is misread
	fractions, half := &Matrix{*newGrid[big.Rat](x.rows(), x.cols, true)}, new(big.Int).Rsh(m, 1)
	err := sched.For(ctx, x.rows(), 0, func(ctx context.Context, from, to int) error {
		var room, n big.Int
		for i := from; i < to; i++ {
			l, d := &x.lines[i], one
			if err := cmp.Or(ctx.Err(), j.holdLine(l)); err != nil {
				return err
			}
			for k, small := range l.small {
				if l.longAt(k) == nil && entryBits(small, nil)+margin <= m.BitLen() {
					fractions.g.set(i, l.column(k), small, nil)
					continue
				}
				entry := widen(&room, small, l.longAt(k))
				n.Sub(n.Mod(n.Add(n.Mul(entry, d), half), m), half)
				if n.BitLen()+d.BitLen()+margin > m.BitLen() {
					numerator, denominator, found := euclid.Fraction(entry, m, margin)
					if !found {
						return errNoSolution
					}
					n.Set(numerator)
					d = denominator
				}
				fractions.put(i, l.column(k), fraction(&n, d))
			}
		}
		return nil
	})
	return &fractions.g, err
}

// checkEchelon returns errNoSolution unless A·N = 0. Then A has at most the rank
// that a prime has shown, and the form, which has the right shape, is A's.
func (j *job) checkEchelon(ctx context.Context, a *integers, e echelon) error {
	defer j.restore()()
	basis, err := j.nullSpaceOf(e, a.cols)
	if err != nil {
		return err
	}
	if err := cmp.Or(holdCopies(j, &basis.g, 1), holdCopies(j, a, 1)); err != nil {
		return err
	}
	vectors, _, err := j.clearRows(ctx, basis.g.transpose())
	if err != nil {
		return err
	}
	product, err := j.plainProduct(ctx, vectors, a.transpose())
	if err == nil && product.stored() > 0 {
		return errNoSolution
	}
	return err
}
