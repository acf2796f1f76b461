// Package radix converts between integers and balanced digits of 24 bits, each
// of which is two limbs of package tiles.
package radix

import (
	"math"
	"math/big"
	"math/bits"
)

const (
	// LimbBits is the shift from a digit's low limb to its high one.
	LimbBits = 12
	// Binary is the largest base.
	Binary = 1 << (2 * LimbBits)
)

// Base is a number above Binary/2, and at most Binary. A balanced digit lies
// within half of it, and a little more: at most 2¹².
type Base struct {
	Value      int64
	reciprocal float64
}

// New returns the base of that value.
func New(value int64) Base { return Base{value, 1 / float64(value)} }

// Bits returns log₂ of the base.
func (b Base) Bits() float64 { return math.Log2(float64(b.Value)) }

// Divide returns the balanced digit of x, for |x| ≤ 2⁶², and what is left above it.
func (b Base) Divide(x int64) (quotient, digit int64) {
	const rounder = 3 << 51 // adding it leaves the nearest integer in the low bits
	quotient = int64(math.Float64bits(float64(x)*b.reciprocal+rounder) - math.Float64bits(rounder))
	return quotient, x - quotient*b.Value
}

// Split returns the limbs of a balanced digit.
func Split(digit int64) (low, high int16) {
	top := (digit + 1<<(LimbBits-1)) >> LimbBits
	return int16(digit - top<<LimbBits), int16(top)
}

// Limbs returns how many limbs hold any integer of that many bits. If they are
// odd, the last digit has only its low limb.
func (b Base) Limbs(length int) int {
	if length < LimbBits {
		return min(length, 1)
	}
	digits := int((float64(length) + 1.01) / b.Bits())
	if float64(length)-float64(digits)*b.Bits() < LimbBits-1.01 {
		return 2*digits + 1
	}
	return 2*digits + 2
}

// Balance passes on carries, so that all digits but the last are balanced.
func (b Base) Balance(digits []int64) {
	for k := range len(digits) - 1 {
		carry, digit := b.Divide(digits[k])
		digits[k], digits[k+1] = digit, digits[k+1]+carry
	}
}

// CutSmall sets the digits, lowest first, to those of x. They must be enough.
func (b Base) CutSmall(digits []int64, x int64) {
	clear(digits)
	if digits[0] = x; len(digits) > 1 {
		digits[1], digits[0] = x/b.Value, x%b.Value // x may be too large for Divide
		b.Balance(digits)
	}
}

// A Converter is a base with the room to convert long integers, for one goroutine.
type Converter struct {
	Base
	words  []big.Word
	powers []*big.Int // the base of a word of digits, to the powers leafWords·2^k
	halves []*big.Int // room for each of those levels
}

// Cut sets the digits, lowest first, to those of x. They must be enough.
func (c *Converter) Cut(digits []int64, x *big.Int) {
	clear(digits)
	if c.Value == Binary {
		sign, words := int64(x.Sign()), x.Bits()
		for k := 0; k*2*LimbBits < x.BitLen(); k++ {
			place, shift := k*2*LimbBits/bits.UintSize, k*2*LimbBits%bits.UintSize
			digit := words[place] >> shift
			if place+1 < len(words) {
				digit |= words[place+1] << (bits.UintSize - shift)
			}
			digits[k] = sign * int64(digit%Binary)
		}
	} else {
		c.cut(digits, x)
	}
	c.Balance(digits)
}

// cut sets digits of the sign of x, by halves.
func (c *Converter) cut(digits []int64, x *big.Int) {
	if length := len(x.Bits()); length >= 2*leafWords {
		level := bits.Len(uint(length/leafWords)) - 1
		high, low := new(big.Int).QuoRem(x, c.power(level), new(big.Int))
		c.cut(digits, low)
		c.cut(digits[wordDigits*leafWords<<level:], high)
		return
	}
	c.words = append(c.words[:0], x.Bits()...)
	for k, sign, words := 0, int64(x.Sign()), c.words; len(words) > 0; k++ {
		var quotient, remainder uint
		for w := len(words) - 1; w >= 0; w-- {
			quotient, remainder = bits.Div(remainder, uint(words[w]), uint(c.Value))
			words[w] = big.Word(quotient)
		}
		if digits[k] = sign * int64(remainder); words[len(words)-1] == 0 {
			words = words[:len(words)-1]
		}
	}
}

const (
	wordDigits = bits.UintSize / 32
	leafWords  = 16
)

// Join returns the integer with the given balanced digits, lowest first.
func (c *Converter) Join(digits []int64) *big.Int {
	for len(digits) > 0 && digits[len(digits)-1] == 0 {
		digits = digits[:len(digits)-1]
	}
	if len(digits) == 0 {
		return new(big.Int)
	}
	sign, base, borrow := digits[len(digits)-1]>>63|1, c.wordBase(), int64(0)
	c.words = c.words[:0]
	for k := 0; k < len(digits); k += wordDigits {
		word := digits[k]
		if wordDigits > 1 && k+1 < len(digits) {
			word += digits[k+1] * c.Value
		}
		word = word*sign + borrow
		borrow = word >> 63
		c.words = append(c.words, big.Word(word+base&borrow))
	}
	x := new(big.Int).SetBits(make([]big.Word, 0, len(digits)*2*LimbBits/bits.UintSize+3))
	c.join(x, c.words)
	if sign < 0 {
		x.Neg(x)
	}
	return x
}

func (c *Converter) wordBase() int64 {
	if wordDigits == 1 {
		return c.Value
	}
	return c.Value * c.Value
}

// join sets x from digits in the base of a word, by halves.
func (c *Converter) join(x *big.Int, digits []big.Word) {
	if len(digits) <= leafWords {
		horner(x, digits, uint(c.wordBase()))
		return
	}
	level := bits.Len(uint((len(digits)-1)/leafWords)) - 1
	power := c.power(level)
	half := c.halves[level]
	c.join(half, digits[leafWords<<level:])
	x.Mul(half, power)
	c.join(half, digits[:leafWords<<level])
	x.Add(x, half)
}

func (c *Converter) power(level int) *big.Int {
	for len(c.powers) <= level {
		power := new(big.Int)
		if last := len(c.powers) - 1; last < 0 {
			power.Exp(big.NewInt(c.wordBase()), big.NewInt(leafWords), nil)
		} else {
			power.Mul(c.powers[last], c.powers[last])
		}
		c.powers, c.halves = append(c.powers, power), append(c.halves, new(big.Int))
	}
	return c.powers[level]
}

func horner(x *big.Int, digits []big.Word, base uint) {
	words := x.Bits()[:0]
	for k := len(digits) - 1; k >= 0; k-- {
		carry := uint(digits[k])
		for w, word := range words {
			high, low := bits.Mul(uint(word), base)
			low, overflow := bits.Add(low, carry, 0)
			carry, _ = bits.Add(high, 0, overflow)
			words[w] = big.Word(low)
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
	}
	x.SetBits(words)
}
