// Package positions finds the repeated entries of a sparse file.
package positions

import "math/bits"

// A Set is a set of positions in a matrix. It starts as a map of words, and
// becomes a plain bitmap once that is the smaller.
type Set struct {
	stride uint64 // words in a row
	size   uint64 // words in the bitmap
	sparse map[[2]uint64]uint64
	bitmap []uint64
}

// mapWords is about what one element of the map takes.
const mapWords = 6

// New returns an empty set.
func New(rows, cols uint64) *Set {
	stride := cols/64 + 1
	overflow, size := bits.Mul64(rows, stride)
	if overflow != 0 {
		size = 1<<64 - 1
	}
	return &Set{stride: stride, size: size, sparse: map[[2]uint64]uint64{}}
}

// Contains reports whether the position was inserted.
func (s *Set) Contains(i, j uint64) bool {
	if s.bitmap != nil {
		return s.bitmap[i*s.stride+j/64]>>(j%64)&1 == 1
	}
	return s.sparse[[2]uint64{i, j / 64}]>>(j%64)&1 == 1
}

// Insert reports whether the position is new.
func (s *Set) Insert(i, j uint64) bool {
	if s.Contains(i, j) {
		return false
	}
	if s.bitmap != nil {
		s.bitmap[i*s.stride+j/64] |= 1 << (j % 64)
		return true
	}
	s.sparse[[2]uint64{i, j / 64}] |= 1 << (j % 64)
	if 4*mapWords*uint64(len(s.sparse)) >= s.size {
		s.bitmap = make([]uint64, s.size)
		for at, word := range s.sparse {
			s.bitmap[at[0]*s.stride+at[1]] = word
		}
		s.sparse = nil
	}
	return true
}

// Bytes returns about the memory that the set takes.
func (s *Set) Bytes() uint64 { return 8 * uint64(len(s.bitmap)+mapWords*len(s.sparse)) }
