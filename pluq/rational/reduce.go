package rational

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// A reducer takes integers modulo a prime, for one goroutine.
type reducer struct {
	field  tiles.Field
	powers []uint64 // of the base of a big.Word
}

func (r *reducer) small(x int64) uint64 {
	p, residue := r.field.Modulus(), magnitude(x)
	if residue >= p {
		residue = r.field.Reduce(residue)
	}
	if residue == 0 {
		return 0
	}
	negative := uint64(x >> 63)
	return (residue ^ negative) - negative + p&negative
}

// long is a dot product with the powers, in three words.
func (r *reducer) long(x *big.Int) uint64 {
	words, p := x.Bits(), r.field.Modulus()
	for len(r.powers) < len(words) {
		power := uint64(1)
		if last := len(r.powers) - 1; last >= 0 {
			power = r.field.Mul(r.powers[last], r.field.Add(r.field.Reduce(1<<bits.UintSize-1), 1))
		}
		r.powers = append(r.powers, power)
	}
	var top, high, low, carry uint64
	for k, power := range r.powers[:len(words)] {
		h, l := bits.Mul64(uint64(words[k]), power)
		low, carry = bits.Add64(low, l, 0)
		high, carry = bits.Add64(high, h, carry)
		top += carry
	}
	if top == 0 {
		high = r.field.Reduce(high)
	} else {
		high = bits.Rem64(top, high, p)
	}
	_, residue := bits.Div64(high, low, p)
	if x.Sign() < 0 {
		return r.field.Neg(residue)
	}
	return residue
}

// line returns the residues of the stored entries, in room if they fit.
func (r *reducer) line(room []uint64, l *line[big.Int]) []uint64 {
	residues := slices.Grow(room[:0], len(l.small))[:len(l.small)]
	for k, x := range l.small {
		residues[k] = r.small(x)
	}
	for k, x := range l.long {
		if x != nil {
			residues[k] = r.long(x)
		}
	}
	return residues
}

// denseBytes is the room to eliminate a modulo a prime of that many bits.
func denseBytes(a *integers, bits int) float64 {
	const perLine = 256
	entry := float64(4 * ((bits + 31) / 32))
	return entry*float64(a.rows())*float64(a.cols) + perLine*(float64(a.rows())+float64(a.cols))
}

// decompose eliminates a as a dense matrix. The caller holds denseBytes.
func (j *job) decompose(ctx context.Context, a *integers, field tiles.Field) (*pluq.Decomposition, error) {
	image, err := tiles.NewMatrix(field, a.rows(), a.cols)
	if err != nil {
		return nil, err
	}
	const taskEntries = 1 << 15
	err = sched.For(ctx, a.rows(), 1+taskEntries/(a.cols+1), func(_ context.Context, from, to int) error {
		r := reducer{field: field}
		var residues []uint64
		for i := from; i < to; i++ {
			l := &a.lines[i]
			if residues = r.line(residues, l); l.index == nil {
				image.WriteRow(i, 0, residues)
			}
			for k, column := range l.index {
				image.Set(i, int(column), residues[k])
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return pluq.Decompose(ctx, image, j.pluqOptions())
}

// eachPrime asks a question modulo each prime, as tasks. As many run at once as
// there are workers, and room for their bytes; a large one fills the pool by itself.
func eachPrime[T any](ctx context.Context, j *job, fields []tiles.Field, bytes float64, ask func(context.Context, tiles.Field) (T, error)) ([]T, error) {
	const mostBytes = 256 << 20
	together := max(1, int(min(float64(min(j.workers, len(fields))), min(j.left()/2, mostBytes)/(bytes+1))))
	if err := j.hold(float64(together) * bytes); err != nil {
		return nil, err
	}
	defer j.release(float64(together) * bytes)
	answers := make([]T, len(fields))
	return answers, sched.For(ctx, together, 1, func(ctx context.Context, first, _ int) (err error) {
		for k := first; k < len(fields) && err == nil; k += together {
			answers[k], err = ask(ctx, fields[k])
		}
		return err
	})
}
