package kernel

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

type (
	// subtractFunc sets dst ← x − (±y) on a positive multiple of subtractBytes.
	subtractFunc = func(dst, x, y *byte, bytes int, k *byte)
	shuffleFunc  = func(dst, src, next, moves *byte, count int)
)

const subtractBytes = 32

// Rows is the vector code that works on a row at a time. A portable kernel has none.
type Rows struct {
	subtract subtractFunc
	shuffle  shuffleFunc
	signs    [2]*constants
}

func newRows(m modular.Modulus, set isa.Set) Rows {
	if set == isa.Portable {
		return Rows{}
	}
	subtract, shuffle := vectorRows(m.Bits())
	return Rows{subtract, shuffle, newConstants(m.P, m.Bits()/8, func(*constants) {})}
}

// Add sets a prefix of dst to x ± y, and returns its length.
func Add[T Entry](r *Rows, dst, x, y []T, sign block.Sign) int {
	size := int(unsafe.Sizeof(T(0)))
	bytes := len(dst) * size / subtractBytes * subtractBytes
	if r.subtract == nil || bytes == 0 {
		return 0
	}
	r.subtract(Start(dst), Start(x), Start(y), bytes, r.signs[block.Minus-sign].address())
	return bytes / size
}

// MoveBytes is how much a Move reads and writes.
const MoveBytes = 16

// Move sets byte To+i of one row to byte From+Pick[i] of another, for every i.
type Move struct {
	Pick     [MoveBytes]byte
	From, To uint32
}

// CanShuffle reports whether Shuffle may be called.
func (r *Rows) CanShuffle() bool { return r.shuffle != nil }

// Shuffle makes the moves, at least one, in order, and prefetches the same of the next row.
func (r *Rows) Shuffle(dst, src, next *byte, moves []Move) {
	r.shuffle(dst, src, next, &moves[0].Pick[0], len(moves))
}

// Start returns a row as the routines take it.
func Start[T Entry](row []T) *byte { return (*byte)(unsafe.Pointer(unsafe.SliceData(row))) }
