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

// A wordModulus takes long integers modulo a word, for one goroutine.
type wordModulus struct {
	modulus uint64
	powers  []uint64 // of the base of a big.Word
}

// of returns |x| mod the modulus: a dot product with the powers, in three words.
func (m *wordModulus) of(x *big.Int) uint64 {
	words := x.Bits()
	for len(m.powers) < len(words) {
		high, low := uint64(0), uint64(1)
		if last := len(m.powers) - 1; last >= 0 {
			high, low = m.powers[last]>>(64-bits.UintSize), m.powers[last]<<(bits.UintSize-1)<<1
		}
		m.powers = append(m.powers, bits.Rem64(high, low, m.modulus))
	}
	var top, high, low, carry uint64
	for k, power := range m.powers[:len(words)] {
		h, l := bits.Mul64(uint64(words[k]), power)
		low, carry = bits.Add64(low, l, 0)
		high, carry = bits.Add64(high, h, carry)
		top += carry
	}
	if top != 0 {
		high = bits.Rem64(top, high, m.modulus)
	}
	return bits.Rem64(high, low, m.modulus)
}

// A reducer takes integers modulo a prime, for one goroutine.
type reducer struct {
	field tiles.Field
	words wordModulus
}

func (r *reducer) long(x *big.Int) uint64 {
	r.words.modulus = r.field.Modulus()
	return withSign(r.words.of(x), int64(x.Sign()), r.words.modulus)
}

// withSign negates a residue if x is negative. It does not branch, since that is a coin toss.
func withSign(residue uint64, x int64, p uint64) uint64 {
	negative := uint64(x>>63) & uint64(int64(residue|-residue)>>63)
	return (residue ^ negative) - negative + p&negative
}

// line returns the residues of the stored entries, in room if they fit.
func (r *reducer) line(room []uint64, l *line[big.Int]) []uint64 {
	residues := slices.Grow(room[:0], len(l.small))[:len(l.small)]
	field := r.field
	for k, x := range l.small {
		residue := magnitude(x)
		if residue >= field.Modulus() {
			residue = field.Reduce(residue)
		}
		residues[k] = withSign(residue, x, field.Modulus())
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
