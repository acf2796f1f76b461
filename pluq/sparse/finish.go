package sparse

import (
	"errors"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// finish is the dense end of an elimination.
type finish struct {
	inOrder bool                   // it takes the rows one by one, so that its pivots and determinant are those of S
	anySide bool                   // only the rank counts, so a basis of the columns will do
	enough  func(*pluq.Basis) bool // may end it early
	report  func(fraction float64)
}

// basisOf returns a basis of the rows of S. Only its memory stays counted.
func (w *work) basisOf(s *complement, f finish) (basis *pluq.Basis, err error) {
	if s.rows() == 0 {
		return pluq.NewBasis(w.field, s.cols())
	}
	mark := w.held.Load()
	from, err := w.sourceOf(s, f)
	if err != nil {
		return nil, err
	}
	if basis, err = w.run(from, f); err == nil {
		w.keep(mark, int64(basis.Bytes()))
	}
	return basis, err
}

func (w *work) sourceOf(s *complement, f finish) (from source, err error) {
	m, n, rank := float64(s.rows()), float64(s.cols()), min(s.rows(), s.cols())
	cols := s.cols()
	if f.anySide {
		cols = rank
	}
	if s.pivots == 0 && (f.inOrder || w.choose(w.denseTime(m, n, float64(rank)), w.finishTime(rank, cols, s.terms()))) {
		return w.plainRows(s), nil
	}
	if !f.anySide || s.rows() > s.cols() {
		if s, err = w.transpose(s); err != nil {
			return from, err
		}
	}
	return w.sweptColumns(s, sketch{}, f.inOrder)
}

// run adds the rows of a source to a new basis, a slab at a time.
func (w *work) run(from source, f finish) (*pluq.Basis, error) {
	basis, err := pluq.NewBasis(w.field, from.cols)
	if err != nil {
		return nil, err
	}
	var slab *tiles.Matrix
	for mark := w.held.Load(); basis.Rank() < from.mostRank && basis.Rows() < from.rows; {
		height := min(w.slabHeight(basis, from.random, w.limit-mark), from.rows-basis.Rows())
		if slab == nil || slab.Rows() < height {
			w.keep(mark, 0)
			if err := w.take(w.denseBytes(height, from.cols)); err != nil {
				return nil, err
			}
			if slab, err = tiles.NewMatrix(w.field, height, from.cols); err != nil {
				return nil, err
			}
		}
		if err := w.addSlab(basis, from, slab.View(0, 0, height, from.cols)); err != nil {
			return nil, err
		}
		if from.random && basis.Rows()-basis.Rank() >= w.spareRows() || f.enough != nil && f.enough(basis) {
			break
		}
		f.report(max(float64(basis.Rank())/float64(from.mostRank), float64(basis.Rows())/float64(from.rows)))
	}
	return basis, nil
}

// slabHeight is whole strips, and takes a small part of the room. Slabs of random
// rows grow with the basis, so that a low rank wastes few of them.
func (w *work) slabHeight(basis *pluq.Basis, random bool, room int64) int {
	const lowest, firstBytes = 128, 32 << 20
	width, height := tiles.StripCols(w.field), 1024 // rows that a basis takes at full speed
	if w.field.Bits() == 1 {
		height *= 4
	}
	if random {
		height = min(max(basis.Rows()/2, lowest), height)
	}
	strips := max(height/width, w.pool.Workers())
	affordable := min(room/4, firstBytes+int64(basis.Bytes())/2) / w.denseBytes(width, basis.Cols())
	return width * int(max(1, min(int64(strips), affordable)))
}

func (w *work) addSlab(basis *pluq.Basis, from source, slab *tiles.Matrix) error {
	if err := from.fill(slab, basis.Rows()); err != nil {
		return err
	}
	_, err := basis.Add(w.ctx, slab, w.denseOptions()...)
	if full, ok := errors.AsType[*pluq.MemoryError](err); ok {
		return &pluq.MemoryError{Need: full.Need + uint64(w.held.Load()), Limit: uint64(w.limit)}
	}
	return err
}

// denseOptions lets package pluq use all the memory that is not counted yet.
func (w *work) denseOptions() []pluq.Option {
	// Slabs are too low to gain from Strassen–Winograd, whose memory would go uncounted.
	options := append(slices.Clip(w.tiles), tiles.WithStrassen(false))
	return []pluq.Option{pluq.WithTiles(options...), pluq.WithPool(w.pool), pluq.WithMemoryLimit(uint64(w.room()))}
}
