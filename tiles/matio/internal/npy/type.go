package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A Type is the type of the elements.
type Type struct {
	Size      int  // in bytes
	kind      byte // b, i, u or f
	bigEndian bool
}

var typePattern = lazy.Compile(`^([<>|=]?)(b1|[iu][1248]|f[248])$`)

func parseType(descr string) (Type, error) {
	const expected = "expected bool, integers, or floats of up to 64 bits"
	match := typePattern().FindStringSubmatch(descr)
	switch {
	case descr == "":
		return Type{}, errors.New("found an array of records, " + expected)
	case descr == "|O":
		return Type{}, errors.New("found an array of Python objects, " + expected + ": save long integers as text")
	case match == nil:
		return Type{}, fmt.Errorf("found the element type %.20q, %s", descr, expected)
	}
	return Type{Size: int(match[2][1] - '0'), kind: match[2][0], bigEndian: match[1] == ">"}, nil
}

// A Float is an element that is no integer, or too large for its type to hold every integer.
type Float struct {
	Index int // among the elements given to Decode
	Value float64
}

// Decode fills dst with the words of the elements in data. It returns the first
// that is no integer, or else the first that was probably rounded.
func (t Type) Decode(dst []uint64, data []byte, ring number.Ring) (bad, rounded *Float) {
	t.load(dst, data)
	switch t.kind {
	case 'b':
		for k, raw := range dst {
			dst[k] = min(raw, 1)
		}
	case 'i':
		if !ring.Rational && union(dst)>>(8*t.Size-1) == 0 { // none is negative
			break
		}
		unused, field := 64-8*t.Size, ring.FieldSoFar()
		for k, raw := range dst {
			switch value := int64(raw<<unused) >> unused; {
			case value >= 0 && !ring.Rational:
			case !ring.Rational:
				dst[k] = field.Neg(field.Reduce(-uint64(value)))
			case value < 0:
				dst[k] = ring.Neg(ring.Natural(-uint64(value)))
			default:
				dst[k] = ring.Natural(raw)
			}
		}
	case 'u':
		for k := 0; ring.Rational && k < len(dst); k++ {
			dst[k] = ring.Natural(dst[k])
		}
	case 'f':
		exactBelow := map[int]float64{2: 1 << 11, 4: 1 << 24, 8: number.FloatBound}[t.Size]
		for k, raw := range dst {
			x, ok := t.float(raw), false
			if dst[k], ok = ring.FromFloat(x); !ok {
				return &Float{k, x}, nil
			}
			if math.Abs(x) >= exactBelow && rounded == nil {
				rounded = &Float{k, x}
			}
		}
	}
	return nil, rounded
}

func union(words []uint64) (all uint64) {
	for ; len(words) >= 4; words = words[4:] {
		all |= words[0] | words[1] | (words[2] | words[3])
	}
	for _, word := range words {
		all |= word
	}
	return all
}

// load fills dst with the bits of each element.
func (t Type) load(dst []uint64, data []byte) {
	data = data[:len(dst)*t.Size]
	switch t.Size {
	case 1:
		for k, raw := range data[:len(dst)] {
			dst[k] = uint64(raw)
		}
	case 2:
		for k := 0; k < len(dst) && len(data) >= 2; k, data = k+1, data[2:] {
			dst[k] = uint64(binary.LittleEndian.Uint16(data))
		}
	case 4:
		for k := 0; k < len(dst) && len(data) >= 4; k, data = k+1, data[4:] {
			dst[k] = uint64(binary.LittleEndian.Uint32(data))
		}
	default:
		copy(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(dst))), len(data)), data)
		for k := 0; cpu.IsBigEndian && k < len(dst); k++ {
			dst[k] = bits.ReverseBytes64(dst[k])
		}
	}
	if t.bigEndian {
		for k, raw := range dst {
			dst[k] = bits.ReverseBytes64(raw) >> (64 - 8*t.Size)
		}
	}
}

func (t Type) float(raw uint64) float64 {
	switch t.Size {
	case 2:
		return half(raw)
	case 4:
		return float64(math.Float32frombits(uint32(raw)))
	}
	return math.Float64frombits(raw)
}

// half evaluates IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
func half(raw uint64) float64 {
	sign, exponent, fraction := 1-2*float64(raw>>15), int(raw>>10&31), float64(raw&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// AppendWords appends elements of 64 bits, little-endian.
func AppendWords(data []byte, words []uint64) []byte {
	for _, word := range words {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	return data
}
