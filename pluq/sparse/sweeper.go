package sparse

import (
	"context"
	"math/rand/v2"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// sweeper multiplies a complement by strips of vectors.
type sweeper struct {
	rows   int // of a strip; the products are the last
	strips *sched.Scratch[tiles.Strip]
}

// newSweeper returns the sweeper of S, for so many strips at a time. The leaves
// are inputs. Any further lines combine the rows of S, and come after them.
func (w *work) newSweeper(s *complement, further *lines, strips int) (*sweeper, error) {
	const termBytes, stripRowBytes = 12, 68
	if further == nil {
		further = &lines{start: []int{0}}
	}
	steps, terms := s.count()-s.leaves+further.count(), s.size()-s.start[s.leaves]+further.size()
	rows := s.cols() + s.leaves + steps
	if err := w.take(termBytes*int64(terms) + (4+stripRowBytes*int64(min(strips, w.pool.Workers())))*int64(rows)); err != nil {
		return nil, err
	}
	sweep, err := tiles.NewSweep(w.field, s.cols()+s.leaves, steps, terms, w.tiles...)
	if err != nil {
		return nil, err
	}
	err = w.task("arrange", func() error {
		for k := s.leaves; k < s.count(); k++ {
			sweep.Append(s.at(k))
		}
		for k := range further.count() {
			sweep.Append(further.at(k))
		}
		return nil
	})
	return &sweeper{rows, sched.NewScratch(sweep.NewStrip)}, err
}

func (s *sweeper) use(ctx context.Context, body func(*tiles.Strip)) error {
	strip := s.strips.Get(ctx)
	defer s.strips.Put(ctx, strip)
	body(strip)
	return nil
}

// vectors is the columns of a Toeplitz matrix.
type vectors struct {
	diagonals     *tiles.Matrix // one row, from the bottom left corner to the top right
	length, count int
	random        bool
}

func (w *work) newVectors(length, count int) (vectors, error) {
	cols := length + count + tiles.StripCols(w.field)
	if err := w.take(w.denseBytes(1, cols)); err != nil {
		return vectors{}, err
	}
	diagonals, err := tiles.NewMatrix(w.field, 1, cols)
	return vectors{diagonals: diagonals, length: length, count: count}, err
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
		v.random = true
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
