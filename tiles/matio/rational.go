package matio

import (
	"cmp"
	"context"
	"io"
	"math/big"
	"slices"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A Number is a rational entry: Rat, or Int if that is nil. Reading sets Rat
// only where Int would not do, and the sink may keep it but not change it. Writing only reads it.
type Number struct {
	Int int64
	Rat *big.Rat
}

// shortest returns x with no Rat, if Int will do.
func (x Number) shortest() Number {
	if x.Rat != nil && x.Rat.IsInt() && x.Rat.Num().IsInt64() {
		return Number{Int: x.Rat.Num().Int64()}
	}
	return x
}

// ScanRational is [Scan] over the rationals. A decimal is the fraction that it
// spells. An input that names a modulus is refused.
func ScanRational(input io.Reader, sink Sink[Number], options ...Option) error {
	const chunkSize = 32 << 10 // inputs over Q are short, so fresh memory for larger chunks is much of their time
	s := newSettings(options)
	s.chunkSize = cmp.Or(s.chunkSize, chunkSize)
	e := &evaluator{ctx: s.ctx, sink: sink}
	return s.scan(input, number.Ring{Rational: true, Long: &e.long}, e, readAny)
}

// An evaluator turns the parser's words into numbers.
type evaluator struct {
	ctx       context.Context
	sink      Sink[Number]
	long      number.Store
	byColumns bool
	numbers   []Number
}

func (e *evaluator) Describe(h Header) error {
	e.byColumns = h.Order == ByColumns
	return e.sink.Describe(h)
}

// Put hands long entries over a few at a time, so that the sink can refuse more.
func (e *evaluator) Put(i, j int, words []uint64) error {
	const mostBits = 1 << 20
	for len(words) > 0 {
		numbers := slices.Grow(e.numbers[:0], len(words))[:len(words)]
		count := 0
		for bits := 0; count < len(words) && bits < mostBits; count++ {
			word := words[count]
			if numbers[count] = (Number{Int: int64(word)}); !number.IsLong(word) {
				continue
			}
			if err := e.ctx.Err(); err != nil {
				return err
			}
			x := e.long.Take(word)
			numbers[count], bits = Number{Rat: x}.shortest(), bits+x.Num().BitLen()+x.Denom().BitLen()
		}
		e.numbers, words = numbers[:count], words[count:]
		if err := e.sink.Put(i, j, e.numbers); err != nil {
			return err
		}
		if e.byColumns {
			i += len(e.numbers)
		} else {
			j += len(e.numbers)
		}
	}
	return nil
}
