package number

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// quads holds the four digits of each number below 10⁴, the first in the lowest byte.
var quads = func() (table [1e4]uint32) {
	for n := range uint32(len(table)) {
		table[n] = n/1000 | n/100%10<<8 | n/10%10<<16 | n%10<<24
	}
	return table
}()

// Append appends each value in decimal, with the separator after it.
func Append(text []byte, values []uint64, separator byte) []byte {
	const longest = 21 // twenty digits and the separator
	n := len(text)
	text = slices.Grow(text, longest*len(values))
	text = text[:cap(text)]
	for _, value := range values {
		if value < 1e8 {
			// Leading zeros are shifted out without a branch, which would be a coin toss.
			digits := uint64(quads[value/1e4]) | uint64(quads[value%1e4])<<32
			zeros := bits.TrailingZeros64(digits|1<<56) / 8
			binary.LittleEndian.PutUint64(text[n:], (digits|'0'*0x0101010101010101)>>(8*zeros&63))
			n += 8 - zeros
		} else {
			n = len(strconv.AppendUint(text[:n], value, 10))
		}
		text[n] = separator
		n++
	}
	return text[:n]
}
