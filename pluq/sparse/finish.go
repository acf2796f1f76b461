package sparse

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// margin returns a t with pᵗ ≥ 2^bits.
func (w *work) margin(bits float64) int {
	return int(bits/math.Log2(float64(w.field.Modulus()))) + 1
}

// spareRows is how many random combinations must be dependent before they are taken to span.
// That errs with a chance of at most 2·p⁻ᵗ each time that it is asked, and a call
// asks fewer than 2³¹ times.
func (w *work) spareRows() int { return w.margin(98) }

// spanning returns weights whose combinations of the given number of rows, of at most
// the given rank, soon span those. Few rows are simply taken as they are.
func (w *work) spanning(rows, rank int) (vectors, error) {
	if w.choose(float64(rows), float64(w.spareRows()+tiles.StripCols(w.field))) {
		return w.unitColumns(rows)
	}
	return w.randomColumns(rows, rank+w.spareRows())
}

// finish is the dense end of an elimination. It combines the columns of a
// complement, and adds the results to a basis as its rows.
type finish struct {
	of      *complement
	sketch  sketch // if there is one, it shortens the results
	weights vectors
	enough  func(*pluq.Basis) bool // may end it early
	report  func(fraction float64)
}

// run returns a basis of all the combinations, unless enough ends it. Its memory stays counted.
func (w *work) run(f finish) (*pluq.Basis, error) {
	mark, cols := w.held.Load(), f.of.rows()
	if f.sketch.size > 0 {
		cols = f.sketch.rows()
	}
	basis, err := pluq.NewBasis(w.field, cols)
	if err != nil {
		return nil, err
	}
	defer func() { w.keep(mark, int64(basis.Bytes())) }()
	width, most := tiles.StripCols(w.field), min(f.of.cols(), f.of.rows(), cols)
	sweeper, err := w.newSweeper(f.of, f.sketch, ceilDiv(f.weights.count, width))
	if err != nil {
		return nil, err
	}
	var slab *tiles.Matrix
	for fixed := w.held.Load(); basis.Rank() < most && basis.Rows() < f.weights.count; {
		height := w.slabHeight(basis, f.weights, w.limit-fixed)
		if slab != nil {
			height = min(max(height, slab.Rows()), f.weights.count-basis.Rows())
		}
		w.keep(fixed, 0)
		if err := w.take(w.denseBytes(height, cols)); err != nil {
			return nil, err
		}
		if slab == nil || slab.Rows() < height {
			if slab, err = tiles.NewMatrix(w.field, height, cols); err != nil {
				return nil, err
			}
		}
		if err := w.addSlab(basis, slab.View(0, 0, height, cols), sweeper, f.weights); err != nil {
			return nil, err
		}
		if f.weights.random && basis.Rows()-basis.Rank() >= w.spareRows() || f.enough != nil && f.enough(basis) {
			break
		}
		f.report(max(float64(basis.Rank())/float64(most), float64(basis.Rows())/float64(f.weights.count)))
	}
	return basis, nil
}

// slabHeight grows with the basis, so that a low rank wastes few rows. It is
// whole strips but at the end, and takes a small part of the room.
func (w *work) slabHeight(basis *pluq.Basis, weights vectors, room int64) int {
	const tall, firstBytes = 1024, 32 << 20 // rows that a basis takes at full speed
	width := tiles.StripCols(w.field)
	height := min(max(basis.Rows()/2, tall/8), tall)
	if w.field.Bits() == 1 {
		height = min(max(basis.Rows()/2, tall), 4*tall)
	}
	strips := max(height/width, w.pool.Workers())
	affordable := min(room/4, firstBytes+int64(basis.Bytes())/2) / w.denseBytes(width, basis.Cols())
	return min(width*int(max(1, min(int64(strips), affordable))), weights.count-basis.Rows())
}

// addSlab adds the next combinations to the basis, by way of the slab.
func (w *work) addSlab(basis *pluq.Basis, slab *tiles.Matrix, sweeper *crew[tiles.Strip], weights vectors) error {
	width := tiles.StripCols(w.field)
	err := sweeper.run(ceilDiv(slab.Rows(), width), func(_ context.Context, k int, strip *tiles.Strip) error {
		top := k * width
		strip.LoadToeplitz(weights.strip(basis.Rows() + top))
		strip.Run()
		strip.StoreTransposed(slab.View(top, 0, min(width, slab.Rows()-top), slab.Cols()), strip.Matrix().Rows()-slab.Cols())
		return nil
	})
	if err != nil {
		return err
	}
	_, err = basis.Add(w.ctx, slab, w.denseOptions()...)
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

// rowsOf returns a basis of the rows of S. With inOrder it adds them one by one,
// so that its pivots and determinant are those of S.
func (w *work) rowsOf(s *complement, inOrder bool, enough func(*pluq.Basis) bool, report func(float64)) (*pluq.Basis, error) {
	if s.rows() == 0 {
		return pluq.NewBasis(w.field, s.cols())
	}
	mark := w.held.Load()
	t, err := w.transpose(s)
	if err != nil {
		return nil, err
	}
	f := finish{of: t, enough: enough, report: report}
	if inOrder {
		f.weights, err = w.unitColumns(s.rows())
	} else {
		f.weights, err = w.spanning(s.rows(), min(s.rows(), s.cols()))
	}
	if err != nil {
		return nil, err
	}
	basis, err := w.run(f)
	if err == nil {
		w.keep(mark, int64(basis.Bytes()))
	}
	return basis, err
}
