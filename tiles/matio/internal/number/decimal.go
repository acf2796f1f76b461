package number

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
)

const chunkDigits = 19 // that a word of 64 bits holds

var chunkBase = powerOfTen(chunkDigits)

// A Decimal spells long integers, for one goroutine. Where math/big divides, it
// scales the integer to a binary fraction once, and then each multiplication by
// 10¹⁹ pushes out the next digits (Bouvier and Zimmermann). That is about twice as fast.
type Decimal struct {
	reciprocals            map[int]*big.Int // by the number of chunks
	odd, product, fraction big.Int
}

// Append appends x.
func (d *Decimal) Append(text []byte, x *big.Int) []byte {
	const longest = 300 // words; beyond, the halving of math/big wins
	if words := len(x.Bits()); bits.UintSize < 64 || words < 2 || words > longest {
		return x.Append(text, 10)
	}
	if x.Sign() < 0 {
		text = append(text, '-')
	}
	chunks := x.BitLen()/63 + 1 // 10¹⁹ is above 2⁶³
	fraction, start := d.scale(x, chunks), len(text)
	text = slices.Grow(text, chunks*chunkDigits)[:start+chunks*chunkDigits]
	for digits, length := text[start:], chunks+1; len(digits) > 0; digits, length = digits[chunkDigits:], length-1 {
		words, chunk := fraction.Mul(fraction, chunkBase).Bits(), uint64(0)
		if len(words) > length {
			words, chunk = words[:length], uint64(words[length])
		}
		putChunk(digits, chunk)
		fraction.SetBits(words[min(1, len(words)):]) // a word is worth at most 2⁻⁶⁴ of the last digit
	}
	first := start
	for text[first] == '0' {
		first++
	}
	return append(text[:start], text[first:]...)
}

// scale returns chunks+1 words of (|x| + ½)/10^(19·chunks). The half keeps the
// digits right, though every step rounds down.
func (d *Decimal) scale(x *big.Int, chunks int) *big.Int {
	reciprocal := d.reciprocals[chunks]
	if reciprocal == nil {
		reciprocal = new(big.Int).Lsh(big.NewInt(1), uint(64*(2*chunks+1)-1))
		reciprocal.Quo(reciprocal, powerOfTen(chunks*chunkDigits))
		if d.reciprocals == nil {
			d.reciprocals = map[int]*big.Int{}
		}
		d.reciprocals[chunks] = reciprocal
	}
	d.odd.Lsh(d.odd.Abs(x), 1)
	d.odd.Bits()[0]++
	return d.fraction.SetBits(d.product.Mul(&d.odd, reciprocal).Bits()[chunks:])
}

func putChunk(digits []byte, chunk uint64) {
	eight := func(value uint64) uint64 {
		return uint64(quads[value/1e4]) | uint64(quads[value%1e4])<<32 | '0'*0x0101010101010101
	}
	binary.LittleEndian.PutUint32(digits, quads[chunk/1e16]>>8|'0'*0x010101)
	binary.LittleEndian.PutUint64(digits[3:], eight(chunk/1e8%1e8))
	binary.LittleEndian.PutUint64(digits[11:], eight(chunk%1e8))
}
