package sparse

import (
	"math/rand/v2"

	"github.com/pluqpar/pluqpar/tiles"
)

// newSweeper returns strips that multiply S by vectors, for so many tasks. The leaves
// are inputs. If there is a sketch, the strips end with its product by theirs.
func (w *work) newSweeper(s *complement, z sketch, tasks int) (*crew[tiles.Strip], error) {
	const stripRowBytes = 68
	inputs, steps, terms := s.cols()+s.leaves, s.count()-s.leaves+z.rows(), s.size()-s.start[s.leaves]+z.terms(s)
	if err := w.take(int64(4+4*ceilDiv(w.field.Bits()-1, 32))*int64(terms) + 4*int64(steps)); err != nil {
		return nil, err
	}
	sweep, err := tiles.NewSweep(w.field, inputs, steps, terms, w.tiles...)
	if err != nil {
		return nil, err
	}
	err = w.task("arrange", func() error {
		for k := s.leaves; k < s.count(); k++ {
			sweep.Append(s.at(k))
		}
		return w.appendSketch(sweep, z, s.rows())
	})
	if err != nil {
		return nil, err
	}
	return newCrew(w, tasks, stripRowBytes*int64(inputs+steps), sweep.NewStrip)
}

// vectors is the columns of a Toeplitz matrix.
type vectors struct {
	diagonals *tiles.Matrix // one row, from the bottom left corner to the top right
	length    int
}

func (w *work) newVectors(length, count int) (vectors, error) {
	cols := length + count + tiles.StripCols(w.field)
	if err := w.take(w.denseBytes(1, cols)); err != nil {
		return vectors{}, err
	}
	diagonals, err := tiles.NewMatrix(w.field, 1, cols)
	return vectors{diagonals: diagonals, length: length}, err
}

// unitColumns returns those of the identity, for an n of at least 1.
func (w *work) unitColumns(n int) (vectors, error) {
	v, err := w.newVectors(n, n)
	if err == nil {
		v.diagonals.Set(0, n-1, 1)
	}
	return v, err
}

// randomColumns returns those of a uniform Toeplitz matrix Y. For any u ≠ 0, uᵀ·Y
// is uniform, just as if every entry were drawn by itself.
func (w *work) randomColumns(length, count int) (vectors, error) {
	v, err := w.newVectors(length, count)
	if err == nil {
		for j := range v.diagonals.Cols() {
			v.diagonals.Set(0, j, rand.Uint64N(w.field.Modulus()))
		}
	}
	return v, err
}

// strip returns what loads a strip with the vectors from first on.
func (v vectors) strip(first int) *tiles.Matrix {
	return v.diagonals.View(0, first, 1, v.length-1+tiles.StripCols(v.diagonals.Field()))
}

func (w *work) denseBytes(rows, cols int) int64 {
	const beyondAnyMachine = 1 << 56
	bytes, err := tiles.MatrixBytes(w.field, rows, cols)
	if err != nil {
		return beyondAnyMachine
	}
	return int64(min(bytes, beyondAnyMachine))
}
