package lex

import (
	"encoding/binary"
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// Nearly all of a large file goes through the two loops here, which read eight
// bytes at a time. Each takes integers for as long as a blank or a separator
// follows them, and leaves at least one byte.

const ones = 0x0101010101010101

// leadingDigits returns eight bytes of text less '0', and how many lead as digits.
func leadingDigits(text []byte) (word uint64, length int) {
	word = binary.LittleEndian.Uint64(text) ^ '0'*ones
	// Adding 0x76 sets the top bit of each byte above 9.
	return word, bits.TrailingZeros64((word+0x76*ones|word)&(0x80*ones)) >> 3
}

// valueOf evaluates from one to eight leading digits, joining them in pairs.
func valueOf(word uint64, length int) uint64 {
	word <<= uint(64-8*length) & 63
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// shortNumbers takes up to seven digits, with no sign and no padding.
func (c *chunk) shortNumbers(i int) int {
	text, n := c.text, len(c.tags)
	tags := c.tags[:cap(c.tags)]
	values, offsets := c.values[:len(tags)], c.offsets[:len(tags)]
	for i+8 < len(text) && n < len(tags) {
		word, length := leadingDigits(text[i:])
		after := classes[text[i+length]]
		if uint(length-1) > 6 || !after.isGap() {
			break
		}
		tags[n], values[n], offsets[n] = tag(Natural)|trailing(after), valueOf(word, length), uint32(i)
		n++
		i += length + 1
	}
	c.tags, c.values, c.offsets = tags[:n], values[:n], offsets[:n]
	return i
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// integers takes anything below 2⁶⁴ in size, with a minus or padding in front.
func (c *chunk) integers(i int, ring number.Ring) int {
	const reach = 8 + 1 + 3*8 // padding, a sign and the digits
	text, field := c.text, ring.FieldSoFar()
	for i+reach < len(text) {
		start := i + bits.TrailingZeros64(binary.LittleEndian.Uint64(text[i:])^' '*ones)>>3
		minus := 0
		if text[start] == '-' {
			minus = 1
		}
		value, length := digitsOf(text[start+minus:])
		end := start + minus + length
		after := classes[text[end]]
		if length == 0 || !after.isGap() {
			break
		}
		negated := field.Neg(field.Reduce(value))
		if ring.Rational {
			if negated = -value; value >= number.SmallBound {
				break
			}
		}
		if value == 0 {
			minus = 0
		}
		mask := -uint64(minus) // a branch on the sign would be a coin toss
		c.add(tag(Natural)|tag(minus)|trailing(after), value&^mask|negated&mask, start)
		i = end + 1
	}
	return i
}

// digitsOf evaluates at most 24 leading digits. Its length is 0 if they overflow.
func digitsOf(text []byte) (value uint64, length int) {
	for length < 24 {
		word, n := leadingDigits(text[length:])
		if n == 0 {
			break
		}
		high, low := bits.Mul64(value, powersOfTen[n])
		low, carry := bits.Add64(low, valueOf(word, n), 0)
		if high|carry != 0 {
			return 0, 0
		}
		if value, length = low, length+n; n < 8 {
			break
		}
	}
	return value, length
}
