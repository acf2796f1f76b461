package holder

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/internal/sparsesink"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A whole is a matrix that has been read to its end. It is in one form at a
// time, which the budget counts.
type whole struct {
	app    *cli.App
	shape  cli.Shape
	dense  *tiles.Matrix
	sparse *sparse.Matrix
}

func (w *whole) Shape() cli.Shape { return w.shape }

// hold takes the last look at the method, now that all is known.
func (w *whole) hold(ctx context.Context, q Question) (Input, error) {
	a, isAuto := w.app, w.app.Flags.Method == cli.MethodAuto
	s := w.sighting(q)
	switch method := choice(a, q, s); {
	case method == cli.MethodStream && (!isAuto || w.dense != nil && w.roomForBasis()):
		return w.stream(ctx, q)
	case method == cli.MethodSparse || !s.fits():
		if err := w.toSparse(); err != nil {
			return nil, err
		}
		return holdSparse(w, q), nil
	}
	if _, err := w.matrix(ctx); err != nil {
		return nil, err
	}
	return holdDense(w, q), nil
}

func (w *whole) sighting(q Question) sighting {
	const leastSideBits = 8 << 10 // below it, counting takes longer than a dense elimination
	s := sighting{Shape: w.shape, nonzeros: uncounted, room: w.app.Budget.Left() + w.bytes()}
	switch {
	case w.sparse != nil:
		s.nonzeros = int64(w.sparse.Nonzeros())
	case q.Kind != Entries && min(s.Rows, s.Cols) >= leastSideBits/s.Field.Bits():
		s.nonzeros = countUpTo(w.dense, s.mostNonzeros())
	}
	return s
}

// countUpTo returns the number of nonzeros in m, or uncounted as soon as that passes most.
func countUpTo(m *tiles.Matrix, most int64) (count int64) {
	for range nonzerosOf(m) {
		if count++; count > most {
			return uncounted
		}
	}
	return count
}

func (w *whole) bytes() uint64 {
	if w.sparse != nil {
		return w.sparse.Bytes()
	}
	return denseBytes(w.shape)
}

// roomForBasis reports whether any basis, and its indices, fit beside the matrix.
func (w *whole) roomForBasis() bool {
	square := w.shape.Sized(w.shape.Cols, w.shape.Cols)
	return denseBytes(square)+indexBytes*lines(w.shape) <= w.app.Budget.Left()/2
}

// stream gives the rows to a basis, though they did not come in order.
func (w *whole) stream(ctx context.Context, q Question) (Input, error) {
	bar := w.app.StartBar("eliminating")
	defer bar.Stop()
	if w.dense != nil {
		s := newStream(w.app, q, w.shape)
		return s, s.addDense(ctx, w.dense, bar)
	}
	s := newSlabs(ctx, w.app, q, listedHeader(w.shape))
	defer s.stop()
	for e := range w.sparse.All() {
		if err := s.Put(e.Row, e.Col, []uint64{e.Value}); err != nil {
			return nil, err
		}
		bar.Set(float64(e.Row) / float64(w.shape.Rows))
	}
	return s.finish(w.shape.Rows)
}

func (w *whole) transpose() error {
	before := w.bytes()
	w.shape.Rows, w.shape.Cols = w.shape.Cols, w.shape.Rows
	if err := w.app.Budget.Reserve(fmt.Sprintf("the %v transpose", w.shape), w.bytes()); err != nil {
		return err
	}
	if w.sparse != nil {
		w.sparse = w.sparse.Transpose()
	} else {
		w.dense = w.dense.Transpose()
	}
	w.app.Budget.Release(before)
	return nil
}

// cut keeps only a leading block of the sparse form.
func (w *whole) cut(block cli.Shape) (err error) {
	l := newList(w.app, listedHeader(block))
	for e := range w.sparse.All() {
		if e.Row < block.Rows && e.Col < block.Cols {
			if err := l.Put(e.Row, e.Col, []uint64{e.Value}); err != nil {
				return err
			}
		}
	}
	w.app.Budget.Release(w.sparse.Bytes())
	w.shape = block
	w.sparse, err = l.matrix()
	return err
}

// listedHeader describes nonzeros that are known to have no repeats.
func listedHeader(s cli.Shape) matio.Header {
	return matio.Header{Field: s.Field, Rows: s.Rows, Cols: s.Cols, Order: matio.Listed, Duplicates: matio.DuplicatesLast}
}

// toSparse changes the form, or returns a *pluq.MemoryError.
func (w *whole) toSparse() error {
	if w.sparse != nil {
		return nil
	}
	left := w.app.Budget.Left()
	if countUpTo(w.dense, int64(left/sparsesink.Bytes(1))) == uncounted {
		return &pluq.MemoryError{Need: left + 1, Limit: left}
	}
	m := sparse.FromDense(w.dense)
	w.dense, w.sparse = nil, m
	w.app.ReleaseGarbage(denseBytes(w.shape))
	return reserveSparse(w.app, "matrix", m)
}

// matrix changes to the dense form, and returns it.
func (w *whole) matrix(context.Context) (m *tiles.Matrix, err error) {
	if w.dense != nil {
		return w.dense, nil
	}
	if err := ReserveMatrix(w.app, "matrix", w.shape); err != nil {
		return nil, err
	}
	if w.dense, err = w.sparse.Dense(); err != nil {
		return nil, err
	}
	w.app.Budget.Release(w.sparse.Bytes())
	w.sparse = nil
	return w.dense, nil
}

func (w *whole) decompose(ctx context.Context, block cli.Shape) (*pluq.Decomposition, error) {
	m, err := w.matrix(ctx)
	if err != nil {
		return nil, err
	}
	return Eliminate(ctx, w.app, m.View(0, 0, block.Rows, block.Cols))
}

func sparseShape(m *sparse.Matrix) cli.Shape {
	return cli.Shape{Field: m.Field(), Rows: m.Rows(), Cols: m.Cols()}
}
