// Package gf2 implements the operations of package block on packed bits.
package gf2

import (
	"sync/atomic"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// NewStorage returns the storage for GF(2).
func NewStorage() block.Storage { return storage{} }

type storage struct{}

func cell(b block.Block, i, j int) (word *uint64, shift int) {
	j += b.Col
	return (*uint64)(unsafe.Add(b.RowStart(i), j/64*8)), j % 64
}

func (storage) At(b block.Block, i, j int) uint64 {
	word, shift := cell(b, i, j)
	return atomic.LoadUint64(word) >> shift & 1
}

func (storage) Set(b block.Block, i, j int, value uint64) {
	if word, shift := cell(b, i, j); value&1 == 1 {
		atomic.OrUint64(word, 1<<shift)
	} else {
		atomic.AndUint64(word, ^(1 << shift))
	}
}

func (s storage) ReadRow(b block.Block, i, j int, dst []uint64) {
	for k := range dst {
		dst[k] = s.At(b, i, j+k)
	}
}

func (s storage) WriteRow(b block.Block, i, j int, src []uint64) {
	for k, value := range src {
		s.Set(b, i, j+k, value)
	}
}

func (s storage) Copy(dst, src block.Block) {
	s.fill(dst, func(i, j int) uint64 { return s.At(src, i, j) })
}

func (s storage) Transpose(dst, src block.Block) {
	s.fill(dst, func(i, j int) uint64 { return s.At(src, j, i) })
}

func (s storage) Clear(b block.Block) { s.fill(b, func(int, int) uint64 { return 0 }) }

func (s storage) fill(b block.Block, value func(i, j int) uint64) {
	for i := range b.Rows {
		for j := range b.Cols {
			s.Set(b, i, j, value(i, j))
		}
	}
}

func (s storage) IsZero(b block.Block) bool {
	for i := range b.Rows {
		for j := range b.Cols {
			if s.At(b, i, j) != 0 {
				return false
			}
		}
	}
	return true
}
