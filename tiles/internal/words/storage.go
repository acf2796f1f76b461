// Package words implements the operations of package block for entries of 8,
// 16, 32 or 64 bits. Its loops are Go; the arithmetic is in package kernel.
package words

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

type entry = kernel.Entry

// NewStorage returns the storage for an odd prime.
func NewStorage(m modular.Modulus) block.Storage {
	switch m.Bits() {
	case 8:
		return storage[uint8]{m}
	case 16:
		return storage[uint16]{m}
	case 32:
		return storage[uint32]{m}
	}
	return storage[uint64]{m}
}

type storage[T entry] struct{ modulus modular.Modulus }

func sizeOf[T entry]() int { return int(unsafe.Sizeof(T(0))) }

// row takes a pointer because even an inlined call would copy the block.
func row[T entry](b *block.Block, i int) []T {
	return unsafe.Slice((*T)(unsafe.Add(b.Base, int(b.Rows[i])*b.Stride+b.Col*sizeOf[T]())), b.Cols)
}

func (storage[T]) At(b block.Block, i, j int) uint64 { return uint64(row[T](&b, i)[j]) }

func (s storage[T]) Set(b block.Block, i, j int, value uint64) {
	row[T](&b, i)[j] = T(s.modulus.Reduce(value))
}

func (storage[T]) ReadRow(b block.Block, i, j int, dst []uint64) {
	for k, value := range row[T](&b, i)[j:][:len(dst)] {
		dst[k] = uint64(value)
	}
}

func (s storage[T]) WriteRow(b block.Block, i, j int, src []uint64) {
	dst := row[T](&b, i)[j:][:len(src)]
	for p := s.modulus.P; len(src) >= 4 && len(dst) >= 4; src, dst = src[4:], dst[4:] { // most often they are reduced
		w, x, y, z := src[0], src[1], src[2], src[3]
		if w >= p || x >= p || y >= p || z >= p {
			w, x, y, z = s.modulus.Reduce(w), s.modulus.Reduce(x), s.modulus.Reduce(y), s.modulus.Reduce(z)
		}
		dst[0], dst[1], dst[2], dst[3] = T(w), T(x), T(y), T(z)
	}
	for k, value := range src {
		if value >= s.modulus.P {
			value = s.modulus.Reduce(value)
		}
		dst[k] = T(value)
	}
}

func (storage[T]) Copy(dst, src block.Block) {
	for i := range dst.Rows {
		copy(row[T](&dst, i), row[T](&src, i))
	}
}

func (storage[T]) Transpose(dst, src block.Block) {
	const band = 32 // rows of src whose cache lines are used up together
	var rows [band][]T
	for first := 0; first < len(src.Rows); first += band {
		count := min(band, len(src.Rows)-first)
		for i := range count {
			rows[i] = row[T](&src, first+i)
		}
		for j := range src.Cols {
			out := row[T](&dst, j)[first : first+count]
			for i := range out {
				out[i] = rows[i][j]
			}
		}
	}
}

func (storage[T]) Clear(b block.Block) {
	for i := range b.Rows {
		clear(row[T](&b, i))
	}
}

func (storage[T]) IsZero(b block.Block) bool {
	for i := range b.Rows {
		if leadingZeros(row[T](&b, i)) < b.Cols {
			return false
		}
	}
	return true
}
