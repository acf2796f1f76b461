package matio

import (
	"cmp"
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/tiles"
)

type shape struct{ rows, cols int }

func shapeOf(a *tiles.Matrix) shape { return shape{a.Rows(), a.Cols()} }

func (s shape) String() string { return fmt.Sprintf("%d x %d", s.rows, s.cols) }

func (s shape) size() int64 { return int64(s.rows) * int64(s.cols) }

type memoryLimits struct {
	resident uint64 // what may be in use at once
	reserved uint64 // what may be allocated, used or not
}

// narrowest gives the least that a matrix can need while its modulus is unknown.
var narrowest, _ = tiles.NewField(2)

// afford refuses a matrix that does not fit beside extra bytes. A stash counts
// in part, since it is given back while the matrix fills.
func (r *reading) afford(s shape, extra, stashed uint64) error {
	const negligible = 1 << 20 // not worth asking the system
	size, err := tiles.MatrixBytes(cmp.Or(r.field, narrowest), s.rows, s.cols)
	if err != nil {
		return err
	}
	size = min(size, math.MaxUint64-extra-stashed) + extra
	resident, reserved := size+min(stashed, releaseStep(stashed)), size+stashed
	if reserved <= negligible && (r.maxMemory == 0 || resident <= r.maxMemory) {
		return nil
	}
	if r.limits == nil {
		r.limits = &memoryLimits{
			resident: memlimit.Detect(memlimit.Limit{Bytes: r.maxMemory}).Bytes,
			reserved: memlimit.Detect(memlimit.Limit{Bytes: math.MaxUint64}).Bytes,
		}
	}
	switch {
	case resident > r.limits.resident:
		return &MemoryError{s.rows, s.cols, resident, r.limits.resident}
	case reserved > r.limits.reserved:
		return &MemoryError{s.rows, s.cols, reserved, r.limits.reserved}
	}
	return nil
}

// allocate returns a zero matrix, if it fits beside the stashed bytes.
func (r *reading) allocate(s shape, stashed uint64) (*tiles.Matrix, error) {
	if err := r.afford(s, 0, stashed); err != nil {
		return nil, err
	}
	return tiles.NewMatrix(r.field, s.rows, s.cols)
}
