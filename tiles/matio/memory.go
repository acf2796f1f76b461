package matio

import (
	"cmp"
	"math"

	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/dense"
)

// A budget is the memory that one reading may take.
type budget struct {
	most uint64 // as the caller gave it

	detected bool   // on first use
	resident uint64 // what may be in use at once
	reserved uint64 // what may be allocated, used or not
}

// narrowest gives the least that a matrix can need while its modulus is unknown.
var narrowest, _ = tiles.NewField(2)

// affordMatrix refuses a matrix that does not fit beside extra bytes. A stash
// counts in part, since it is given back while the matrix fills.
func (b *budget) affordMatrix(field tiles.Field, rows, cols int, extra, stashed uint64) error {
	size, err := tiles.MatrixBytes(cmp.Or(field, narrowest), rows, cols)
	if err != nil {
		return err
	}
	size = min(size, math.MaxUint64-extra-stashed) + extra
	return b.afford(rows, cols, size+min(stashed, dense.ReleaseStep(stashed)), size+stashed)
}

// afford refuses the bytes that reading a matrix of the given sides would take.
func (b *budget) afford(rows, cols int, resident, reserved uint64) error {
	const negligible = 1 << 20 // not worth asking the system
	if reserved <= negligible && (b.most == 0 || resident <= b.most) {
		return nil
	}
	if !b.detected {
		b.resident = memlimit.Detect(memlimit.Limit{Bytes: b.most}).Bytes
		b.reserved = memlimit.Detect(memlimit.Limit{Bytes: math.MaxUint64}).Bytes
		b.detected = true
	}
	switch {
	case resident > b.resident:
		return &MemoryError{rows, cols, resident, b.resident}
	case reserved > b.reserved:
		return &MemoryError{rows, cols, reserved, b.reserved}
	}
	return nil
}
