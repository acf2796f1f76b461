package matio

import "math/bits"

// positions is a set of positions in a matrix. It starts as a map of words, and
// becomes a plain bitmap once that is the smaller.
type positions struct {
	stride uint64 // words in a row
	size   uint64 // words in the bitmap
	sparse map[[2]uint64]uint64
	bitmap []uint64
}

// mapWords is about what one element of the map takes.
const mapWords = 6

func newPositions(rows, cols uint64) *positions {
	stride := cols/64 + 1
	overflow, size := bits.Mul64(rows, stride)
	if overflow != 0 {
		size = 1<<64 - 1
	}
	return &positions{stride: stride, size: size, sparse: map[[2]uint64]uint64{}}
}

func (s *positions) contains(i, j uint64) bool {
	if s.bitmap != nil {
		return s.bitmap[i*s.stride+j/64]>>(j%64)&1 == 1
	}
	return s.sparse[[2]uint64{i, j / 64}]>>(j%64)&1 == 1
}

// insert reports whether the position is new.
func (s *positions) insert(i, j uint64) bool {
	if s.contains(i, j) {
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

func (s *positions) bytes() uint64 { return 8 * uint64(len(s.bitmap)+mapWords*len(s.sparse)) }
