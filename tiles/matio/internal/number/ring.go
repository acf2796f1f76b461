package number

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
)

// A Ring turns entries into words, so that one tokenizer and one grammar serve
// both Z/pZ, where a word is congruent to its entry, and the rationals, where it
// is a small integer or the key to a longer entry.
type Ring struct {
	Field    tiles.Field // zero while the modulus is unknown, and over the rationals
	Rational bool
	Long     *Store // of the rationals; without one, long entries are only checked
}

// standIn tells numbers from words where there is no modulus.
var standIn, _ = tiles.NewField(1<<64 - 59)

// FieldSoFar returns the field, or one that stands in for it.
func (r Ring) FieldSoFar() tiles.Field { return cmp.Or(r.Field, standIn) }

// Skimming returns the ring of a pass whose entries are not kept.
func (r Ring) Skimming() Ring {
	r.Long = nil
	return r
}

// Parse reads an entry, which may be True or False.
func (r Ring) Parse(text []byte) (Value, error) {
	switch word := len(text) > 0 && text[0] > '9'; {
	case word && bytes.EqualFold(text, []byte("true")):
		return Value{Residue: 1}, nil
	case word && bytes.EqualFold(text, []byte("false")):
		return Value{}, nil
	case r.Rational:
		return r.parseRational(text)
	}
	return Parse(text, r.FieldSoFar())
}

// Neg returns the word of the opposite entry.
func (r Ring) Neg(word uint64) uint64 {
	switch field := r.FieldSoFar(); {
	case !r.Rational:
		return field.Neg(field.Reduce(word))
	case IsLong(word):
		return word ^ negatedBit
	}
	return -word
}

// IsZero reports whether a word stands for zero.
func (r Ring) IsZero(word uint64) bool {
	if r.Rational {
		return word == 0
	}
	return r.FieldSoFar().Reduce(word) == 0
}

// Natural returns the word of n.
func (r Ring) Natural(n uint64) uint64 {
	if !r.Rational || n < SmallBound {
		return n
	}
	return r.Long.keep(strconv.AppendUint(nil, n, 10))
}

// FromFloat returns the word of x, if x is an integer.
func (r Ring) FromFloat(x float64) (word uint64, ok bool) {
	switch {
	case !r.Rational:
		return FromFloat(x, r.FieldSoFar())
	case x != math.Trunc(x) || math.IsInf(x, 0):
		return 0, false
	case math.Abs(x) < SmallBound:
		return uint64(int64(x)), true
	}
	return r.Long.keep(big.NewFloat(x).Append(nil, 'f', 0)), true
}
