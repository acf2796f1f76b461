//go:build race

package block

import (
	"runtime"
	"unsafe"
)

// DeclareRead tells the race detector, which does not see assembly, that the
// bytes wholly inside b are read.
func DeclareRead(b Block, bits int) { declare(b, bits, runtime.RaceReadRange) }

// DeclareWrite is DeclareRead for writes.
func DeclareWrite(b Block, bits int) { declare(b, bits, runtime.RaceWriteRange) }

func declare(b Block, bits int, access func(unsafe.Pointer, int)) {
	first, end := b.Col*bits/8, (b.Col+b.Cols)*bits/8
	if bits == 1 { // words at the edges are shared, and accessed atomically
		first, end = (b.Col+63)/64*8, (b.Col+b.Cols)/64*8
	}
	for i := 0; i < len(b.Rows) && first < end; i++ {
		access(unsafe.Add(b.RowStart(i), first), end-first)
	}
}
