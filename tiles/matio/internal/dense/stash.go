package dense

import (
	"context"
	"runtime/debug"

	"github.com/pluqpar/pluqpar/tiles"
)

const (
	firstSlab   = 1 << 6 // entries
	largestSlab = 1 << 20
)

// A stash holds entries, packed as in a matrix, until their shape is known.
type stash struct {
	slabs []*tiles.Matrix // of one row each
	free  int             // in the last slab
	bytes uint64
}

// add takes as many of the values as the last slab has room for.
func (s *stash) add(values []uint64) (rest []uint64) {
	n := min(s.free, len(values))
	if n > 0 {
		slab := s.slabs[len(s.slabs)-1]
		slab.WriteRow(0, slab.Cols()-s.free, values[:n])
		s.free -= n
	}
	return values[n:]
}

func (s *stash) grow(field tiles.Field) error {
	size := firstSlab
	if len(s.slabs) > 0 {
		size = min(2*s.slabs[len(s.slabs)-1].Cols(), largestSlab)
	}
	slab, err := tiles.NewMatrix(field, 1, size)
	s.slabs, s.free = append(s.slabs, slab), size
	s.bytes += slabBytes(field, size)
	return err
}

func slabBytes(field tiles.Field, entries int) uint64 { return uint64(entries * field.Bits() / 8) }

// ReleaseStep is how much of a stash is poured before it is given back.
func ReleaseStep(stashed uint64) uint64 { return max(stashed/8, 16<<20) }

// pour empties the stash into put. The system backs a new matrix only as it is
// written, so handing the slabs back on the way keeps one copy resident.
func (s *stash) pour(ctx context.Context, put func([]uint64)) error {
	const run = 4096
	var buffer [run]uint64
	var poured uint64
	for k, slab := range s.slabs {
		if err := ctx.Err(); err != nil {
			return err
		}
		used := slab.Cols()
		if k == len(s.slabs)-1 {
			used -= s.free
		}
		for j := 0; j < used; j += run {
			values := buffer[:min(run, used-j)]
			slab.ReadRow(0, j, values)
			put(values)
		}
		s.slabs[k] = nil
		if poured += slabBytes(slab.Field(), used); poured >= ReleaseStep(s.bytes) {
			debug.FreeOSMemory()
			poured = 0
		}
	}
	*s = stash{}
	return nil
}
