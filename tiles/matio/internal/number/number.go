// Package number turns the written forms of an entry into elements of Z/pZ or
// rationals, digit by digit and never through a float.
package number

import (
	"bytes"
	"errors"
	"math"
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles"
)

// MaxDigits bounds the digits of an entry, with the size of its exponent added.
const MaxDigits = 1_000_000

// FloatBound is where a float64 stops holding every integer.
const FloatBound = 1 << 53

// The reasons for refusing an entry. Each reads well after "found X, ".
var (
	ErrSyntax      = errors.New("expected an integer, a fraction or a decimal with an integer value")
	ErrNotInteger  = errors.New("expected an integer value (write other rationals as fractions, like 1/2)")
	ErrDenominator = errors.New("expected a denominator that the modulus does not divide")
	ErrTooLong     = errors.New("expected an entry of at most a million digits, its exponent counted")
)

// A Value is congruent to an entry mod p, and not necessarily below p.
type Value struct {
	Residue uint64
	Exact   bool // Residue is the entry itself, so it can serve as a size or an index
	Rounded bool // a decimal that has probably lost digits
}

// Parse reads an integer, a fraction, or a decimal with an integer value.
func Parse(text []byte, field tiles.Field) (Value, error) {
	text, negative := cutSign(text)
	whole, rest := cutDigits(text)
	var value Value
	var err error
	if len(whole) > 0 && len(rest) > 0 && rest[0] == '/' {
		value, err = fraction(whole, rest[1:], field)
	} else {
		value, err = decimal(whole, rest, field)
	}
	if negative {
		value = value.negated(field)
	}
	return value, err
}

func (v Value) negated(field tiles.Field) Value {
	if v.Residue == 0 {
		return v
	}
	return Value{Residue: field.Neg(field.Reduce(v.Residue)), Rounded: v.Rounded}
}

func fraction(numerator, rest []byte, field tiles.Field) (Value, error) {
	rest, negative := cutSign(bytes.TrimPrefix(rest, []byte{'/'})) // Julia writes 1//2
	denominator, rest := cutDigits(rest)
	if len(denominator) == 0 || len(rest) > 0 {
		return Value{}, ErrSyntax
	}
	if len(numerator)+len(denominator) > MaxDigits {
		return Value{}, ErrTooLong
	}
	above := field.Reduce(zero.extended(numerator, field).Residue)
	below := field.Reduce(zero.extended(denominator, field).Residue)
	if below == 0 {
		return Value{}, ErrDenominator
	}
	if negative {
		below = field.Neg(below)
	}
	return Value{Residue: field.Mul(above, field.Inv(below))}, nil
}

// decimal evaluates the digits before the point, and whatever follows them.
func decimal(whole, rest []byte, field tiles.Field) (Value, error) {
	var part []byte
	plain := len(rest) == 0
	if !plain && rest[0] == '.' {
		part, rest = cutDigits(rest[1:])
	}
	exponent, ok := parseExponent(rest)
	digits := len(whole) + len(part)
	if !ok || digits == 0 {
		return Value{}, ErrSyntax
	}
	if digits+max(exponent, -exponent) > MaxDigits {
		return Value{}, ErrTooLong
	}
	shortened := len(part) >= 3 && exponent > len(part) // as displays and spreadsheets show 123457: 1.2346e+05
	part = trimZeros(part)
	scale := exponent - len(part)
	if scale < 0 {
		point := max(len(whole)+scale, 0)
		if len(part) > 0 || len(trimZeros(whole[point:])) > 0 {
			return Value{}, ErrNotInteger
		}
		whole, scale = whole[:point], 0
	}
	value := zero.extended(whole, field).extended(part, field).scaled(scale, field)
	if !plain && (shortened || !value.Exact || value.Residue >= FloatBound) {
		value.Rounded = len(part) > 0 || hasNonzeroDigit(whole)
	}
	return value, nil
}

// parseExponent accepts nothing, or all of "e-12"; Fortran writes D for the e.
func parseExponent(text []byte) (exponent int, ok bool) {
	if len(text) == 0 {
		return 0, true
	}
	if letter := text[0] | 0x20; letter != 'e' && letter != 'd' {
		return 0, false
	}
	text, negative := cutSign(text[1:])
	digits, rest := cutDigits(text)
	for _, digit := range digits {
		exponent = min(exponent*10+int(digit-'0'), MaxDigits)
	}
	if negative {
		exponent = -exponent
	}
	return exponent, len(digits) > 0 && len(rest) == 0
}

var zero = Value{Exact: true}

// wordDigits is how many decimal digits always fit a uint64.
const wordDigits = 19

var powersOfTen = func() (powers [wordDigits + 1]uint64) {
	powers[0] = 1
	for i := range wordDigits {
		powers[i+1] = powers[i] * 10
	}
	return powers
}()

// extended returns v with the digits written after it.
func (v Value) extended(digits []byte, field tiles.Field) Value {
	for len(digits) > 0 {
		n := min(len(digits), wordDigits)
		var low uint64
		for _, digit := range digits[:n] {
			low = low*10 + uint64(digit-'0')
		}
		v, digits = v.mulAdd(powersOfTen[n], low, field), digits[n:]
	}
	return v
}

// scaled returns v·10ⁿ.
func (v Value) scaled(n int, field tiles.Field) Value {
	if n <= wordDigits {
		return v.mulAdd(powersOfTen[n], 0, field)
	}
	return Value{Residue: field.Mul(field.Reduce(v.Residue), Power(10, uint64(n), field))}
}

func (v Value) mulAdd(factor, term uint64, field tiles.Field) Value {
	high, low := bits.Mul64(v.Residue, factor)
	low, carry := bits.Add64(low, term, 0)
	if high += carry; high == 0 {
		return Value{Residue: low, Exact: v.Exact}
	}
	return Value{Residue: bits.Rem64(high, low, field.Modulus())}
}

// Power returns baseⁿ.
func Power(base, n uint64, field tiles.Field) uint64 {
	result := uint64(1)
	for base = field.Reduce(base); n > 0; n >>= 1 {
		if n&1 == 1 {
			result = field.Mul(result, base)
		}
		base = field.Mul(base, base)
	}
	return result
}

// FromFloat returns a number congruent to x, if x is an integer.
func FromFloat(x float64, field tiles.Field) (residue uint64, ok bool) {
	if x != math.Trunc(x) || math.IsInf(x, 0) {
		return 0, false
	}
	var value Value
	if size := math.Abs(x); size < 1<<63 {
		value.Residue = uint64(size)
	} else {
		mantissa, exponent := math.Frexp(size)
		value.Residue = field.Mul(field.Reduce(uint64(mantissa*(1<<53))), Power(2, uint64(exponent-53), field))
	}
	if x < 0 {
		value = value.negated(field)
	}
	return value.Residue, true
}

// minusSign is the minus of typeset text.
var minusSign = []byte("\u2212")

func cutSign(text []byte) (rest []byte, negative bool) {
	switch {
	case len(text) == 0:
	case text[0] == '-', text[0] == '+':
		return text[1:], text[0] == '-'
	case text[0] == minusSign[0]:
		return bytes.CutPrefix(text, minusSign)
	}
	return text, false
}

func cutDigits(text []byte) (digits, rest []byte) {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return text[:n], text[n:]
}

func trimZeros(digits []byte) []byte {
	n := len(digits)
	for n > 0 && digits[n-1] == '0' {
		n--
	}
	return digits[:n]
}
