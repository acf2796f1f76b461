package holder

import (
	"math"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/internal/sparsesink"
)

// auto picks the method that should answer q soonest. It is asked again as the
// input shows more of itself, and a sparse elimination that fills in may still
// hand over to the dense one.
func auto(q Question, s sighting) cli.Method {
	switch {
	case s.fits() && s.small() && q.Kind == Product: // B decides, and may be vast
		return cli.MethodSparse
	case s.fits() && s.small():
		return cli.MethodDense
	case q.suits(cli.MethodSparse) && s.nonzeros <= s.mostNonzeros():
		return cli.MethodSparse
	case q.suits(cli.MethodStream) && (s.tall() || !s.fits()):
		return cli.MethodStream
	}
	return cli.MethodDense
}

// A sighting is what an input has shown of itself so far.
type sighting struct {
	cli.Shape
	growing  bool   // more rows may follow
	nonzeros int64  // or uncounted
	room     uint64 // bytes of memory that it may have
}

const (
	uncounted = math.MaxInt64
	sparsity  = 64 // entries to a nonzero: a random matrix with fewer is eliminated sooner densely
)

// small reports whether a dense elimination takes only a few milliseconds.
func (s sighting) small() bool { return denseBytes(s.Shape) <= 512<<10 }

// fits reports whether the matrix can be held densely. One that is growing must
// leave room to change method.
func (s sighting) fits() bool {
	if s.growing {
		return denseBytes(s.Shape) <= s.room/4
	}
	return denseBytes(s.Shape) <= s.room
}

// tall reports whether a basis saves work: it needs no multipliers for the
// dependent rows, and at full rank it does not look at them.
func (s sighting) tall() bool { return s.Rows-s.Cols > s.Cols/8 }

// mostNonzeros returns how many still make a sparse matrix. Their list must be
// the smaller form, and leave room for the dense one if that fits at all.
func (s sighting) mostNonzeros() int64 {
	dense, spare := denseBytes(s.Shape), s.room
	if s.fits() {
		spare -= dense
	}
	most := int64(min(dense, spare) / sparsesink.Bytes(1))
	if !s.fits() {
		return most
	}
	entries := int64(s.Rows) * int64(s.Cols)
	if s.Field.Bits() >= 32 { // products are slower, and the search for pivots is not
		return min(most, entries/(sparsity/4))
	}
	return min(most, entries/sparsity)
}
