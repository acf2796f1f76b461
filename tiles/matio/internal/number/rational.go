package number

import (
	"bytes"
	"errors"
	"math/big"
	"sync"
)

// Over the rationals an integer below SmallBound in size is its own word, in
// two's complement. Any other entry has the word longBit + key, or that and
// negatedBit.
const (
	SmallBound = 1 << 62
	longBit    = 1 << 62
	negatedBit = 1 << 61
)

// IsLong reports whether a word over the rationals is the key to a Store.
func IsLong(word uint64) bool { return word>>62 == 1 }

// The reasons for refusing a rational that differ from those mod p.
var (
	ErrRationalSyntax  = errors.New("expected an integer, a fraction or a decimal")
	ErrZeroDenominator = errors.New("expected a denominator that is not zero")
)

func (r Ring) parseRational(text []byte) (Value, error) {
	size, negative := cutSign(text)
	value, err := Parse(text, standIn)
	numerator, denominator, isFraction := bytes.Cut(size, []byte{'/'})
	switch {
	case errors.Is(err, ErrSyntax):
		return Value{}, ErrRationalSyntax
	case errors.Is(err, ErrTooLong):
		return Value{}, err
	case isFraction && !hasNonzeroDigit(denominator):
		return Value{}, ErrZeroDenominator
	case err == nil && negative:
		value, _ = Parse(size, standIn)
	}
	switch {
	case err == nil && value.Exact && value.Residue < SmallBound:
		if negative && value.Residue != 0 {
			value.Residue, value.Exact = -value.Residue, false
		}
		return value, nil
	case err == nil && value.Residue == 0 && !hasNonzeroDigit(mantissa(numerator)):
		return Value{}, nil
	}
	return Value{Residue: r.Long.keep(text), Rounded: value.Rounded}, nil
}

func hasNonzeroDigit(text []byte) bool { return bytes.ContainsAny(text, "123456789") }

func mantissa(decimal []byte) []byte {
	if end := bytes.IndexAny(decimal, "eEdD"); end >= 0 {
		return decimal[:end]
	}
	return decimal
}

// A Store keeps long entries as text until they are asked for, since nine bytes
// may spell a million digits, and only the receiver knows if it has room for them.
type Store struct {
	mutex sync.Mutex
	texts map[uint64][]byte
	count uint64

	lastKey  uint64 // a symmetric matrix asks twice
	lastText []byte
}

func (s *Store) keep(text []byte) (word uint64) {
	if s == nil {
		return longBit
	}
	text = bytes.Clone(text)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.texts == nil {
		s.texts = map[uint64][]byte{}
	}
	s.count++
	s.texts[s.count] = text
	return longBit | s.count
}

// Take returns the entry of a long word, and forgets the one taken before it.
func (s *Store) Take(word uint64) *big.Rat {
	if key := word &^ (longBit | negatedBit); key != s.lastKey {
		s.mutex.Lock()
		s.lastKey, s.lastText = key, s.texts[key]
		delete(s.texts, key)
		s.mutex.Unlock()
	}
	x := evaluate(s.lastText)
	if word&negatedBit != 0 {
		x.Neg(x)
	}
	return x
}

// evaluate returns the value of text that Parse has found well formed.
func evaluate(text []byte) *big.Rat {
	text, negative := cutSign(text)
	whole, rest := cutDigits(text)
	var above, below *big.Int
	if len(rest) > 0 && rest[0] == '/' {
		digits, flipped := cutSign(bytes.TrimLeft(rest, "/"))
		above, below, negative = integer(whole), integer(digits), negative != flipped
	} else {
		var part []byte
		if len(rest) > 0 && rest[0] == '.' {
			part, rest = cutDigits(rest[1:])
		}
		exponent, _ := parseExponent(rest)
		above = integer(append(whole[:len(whole):len(whole)], part...))
		if scale := exponent - len(part); scale < 0 {
			below = powerOfTen(-scale)
		} else if scale > 0 {
			above.Mul(above, powerOfTen(scale))
		}
	}
	if negative {
		above.Neg(above)
	}
	if below == nil {
		return new(big.Rat).SetInt(above)
	}
	return new(big.Rat).SetFrac(above, below)
}

// integer halves long runs of digits, which math/big reads in quadratic time.
func integer(digits []byte) *big.Int {
	const short = 2000
	if len(digits) <= short {
		n, _ := new(big.Int).SetString(string(digits), 10)
		return n
	}
	half := len(digits) / 2
	high := integer(digits[:len(digits)-half])
	return high.Add(high.Mul(high, powerOfTen(half)), integer(digits[len(digits)-half:]))
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }
