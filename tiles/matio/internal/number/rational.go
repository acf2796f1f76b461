package number

import (
	"bytes"
	"errors"
	"math/big"
	"math/bits"
	"slices"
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
	if digits, rest := cutDigits(size); len(rest) == 0 && len(digits) > wordDigits && len(digits) <= MaxDigits && digits[0] != '0' {
		return Value{Residue: r.Long.keep(text)}, nil
	}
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
	return Value{Residue: r.Long.keep(text), Rounded: value.Rounded || errors.Is(err, ErrNotInteger) && fillsFloat(size)}, nil
}

// fillsFloat reports whether a decimal has as many significant digits as a float64 is printed with.
func fillsFloat(decimal []byte) bool {
	const floatDigits = 15
	digits := bytes.Trim(mantissa(decimal), "0.")
	return len(digits)-bytes.Count(digits, []byte{'.'}) >= floatDigits
}

func hasNonzeroDigit(text []byte) bool { return bytes.ContainsAny(text, "123456789") }

func mantissa(decimal []byte) []byte {
	if end := slices.IndexFunc(decimal, func(b byte) bool { return b > '9' }); end >= 0 {
		return decimal[:end]
	}
	return decimal
}

// A Store keeps long entries until they are asked for. One with an exponent stays
// text, since nine bytes may spell a million digits, and only the receiver knows if
// it has room for them. The others are evaluated by the goroutines that tokenize.
type Store struct {
	mutex sync.Mutex
	pages map[uint64]*page // by key, over pageEntries
	count uint64

	lastKey uint64 // a symmetric matrix asks twice
	last    stored
}

const pageEntries = 256

// A page keeps neighbours together: a map of single entries costs more than their digits.
type page struct {
	entries [pageEntries]stored
	taken   int
}

type stored struct {
	text  []byte
	value *big.Rat
}

func (s *Store) keep(text []byte) (word uint64) {
	const longestAtOnce = 20000 // a longer fraction's gcd would hold up a cancellation
	var entry stored
	switch {
	case s == nil:
		return longBit
	case len(text) <= longestAtOnce && len(mantissa(text)) == len(text):
		entry.value = evaluate(text)
	default:
		entry.text = bytes.Clone(text)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.pages == nil {
		s.pages = map[uint64]*page{}
	}
	if s.count%pageEntries == 0 {
		s.pages[s.count/pageEntries] = new(page)
	}
	s.pages[s.count/pageEntries].entries[s.count%pageEntries] = entry
	s.count++
	return longBit | s.count
}

// Take returns the entry of a long word, and forgets the one taken before it.
func (s *Store) Take(word uint64) *big.Rat {
	if key := word &^ (longBit | negatedBit); key != s.lastKey {
		s.mutex.Lock()
		number, place := (key-1)/pageEntries, (key-1)%pageEntries
		p := s.pages[number]
		s.lastKey, s.last, p.entries[place] = key, p.entries[place], stored{}
		if p.taken++; p.taken == pageEntries {
			delete(s.pages, number)
		}
		s.mutex.Unlock()
	}
	if s.last.value == nil {
		s.last.value = evaluate(s.last.text)
	}
	if word&negatedBit != 0 {
		return new(big.Rat).Neg(s.last.value)
	}
	return s.last.value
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
		x := new(big.Rat)
		*x.Num() = *above // SetInt would copy the digits, and allocate a denominator
		return x
	}
	return new(big.Rat).SetFrac(above, below)
}

// integer halves long runs of digits, which take quadratic time.
func integer(digits []byte) *big.Int {
	const short = 2000
	if len(digits) <= short {
		return shortInteger(digits)
	}
	half := len(digits) / 2
	high := integer(digits[:len(digits)-half])
	return high.Add(high.Mul(high, powerOfTen(half)), integer(digits[len(digits)-half:]))
}

// shortInteger multiplies in as many digits at a time as a word holds.
func shortInteger(digits []byte) *big.Int {
	const perWord = bits.UintSize * 3 / 10
	words := make([]big.Word, 0, len(digits)/perWord+1)
	for chunk := range slices.Chunk(digits, perWord) {
		scale, carry := uint(1), uint(0)
		for _, digit := range chunk {
			scale, carry = 10*scale, 10*carry+uint(digit-'0')
		}
		for k, word := range words {
			high, low := bits.Mul(uint(word), scale)
			low, overflow := bits.Add(low, carry, 0)
			words[k], carry = big.Word(low), high+overflow
		}
		words = append(words, big.Word(carry))
	}
	return new(big.Int).SetBits(words)
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }
