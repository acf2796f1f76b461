package rationalio

import (
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A budget keeps to [matio.WithMaxMemory], or else to what the machine allows.
type budget struct {
	header        *matio.Header
	used, allowed uint64 // the second is found on first use
}

func (b *budget) Reserve(_ string, bytes uint64) error {
	if b.allowed == 0 {
		b.allowed = memlimit.Detect(memlimit.Limit{Bytes: b.header.MaxMemory}).Bytes
	}
	if b.used += bytes; b.used > b.allowed {
		return &matio.MemoryError{Rows: max(b.header.Rows, 1), Cols: max(b.header.Cols, 1), Needed: b.used, Allowed: b.allowed}
	}
	return nil
}

func (b *budget) Release(bytes uint64) { b.used -= bytes }
