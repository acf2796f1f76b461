package holder

import (
	"context"
	"encoding"
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A stream keeps only a basis of the rows, and has done its elimination by the
// time that it is asked.
type stream struct {
	unsuited
	app   *cli.App
	shape cli.Shape // Rows may be matio.Unknown until the end
	block cli.Shape // the leading block that the question is about, or a higher one

	basis       *pluq.Basis // nil until the first rows
	independent []int       // rows of A: the basis is not given those that are known to be zero
}

func newStream(a *cli.App, q Question, shape cli.Shape) *stream {
	a.Method = cli.MethodStream
	a.Budget.HoldCollector()
	block := shape.Sized(tiles.MaxSide, shape.Cols)
	switch {
	case q.Leading != nil:
		block.Rows, block.Cols = q.Leading.Rows, min(q.Leading.Cols, shape.Cols)
	case q.Kind == Determinant && shape.Rows != matio.Unknown && shape.Rows != shape.Cols:
		block.Rows = 0 // the command will refuse it
	}
	return &stream{app: a, shape: shape, block: block}
}

// slabHeight returns how many rows to add at a time: enough for products at
// full speed, unless they take much memory.
func (s *stream) slabHeight() int {
	const least, most, leastBytes, mostBytes, shareOfBudget = 128, 16 << 10, 1 << 20, 64 << 20, 32
	fast := uint64(1024)
	if s.shape.Field.Bits() == 1 {
		fast = 4096
	}
	row := uint64(s.shape.Cols)*uint64(s.shape.Field.Bits())/8 + 1
	height := min(max(fast, leastBytes/row), most, max(least, mostBytes/row), s.app.Budget.Left()/shareOfBudget/(row+indexBytes))
	if s.shape.Rows != matio.Unknown {
		height = min(height, uint64(s.shape.Rows))
	}
	return int(max(height, 1))
}

// start makes the basis, and counts the indices that it and a slab need.
func (s *stream) start() (err error) {
	if s.basis != nil {
		return nil
	}
	if err := ReserveElimination(s.app, s.block.Sized(s.slabHeight(), s.block.Cols)); err != nil {
		return s.advise(err)
	}
	s.basis, err = pluq.NewBasis(s.block.Field, s.block.Cols)
	return err
}

// add uses up a slab, whose first row is row top of A.
func (s *stream) add(ctx context.Context, slab *tiles.Matrix, top int) error {
	height := min(slab.Rows(), s.block.Rows-top)
	if height <= 0 {
		return nil
	}
	if err := s.start(); err != nil {
		return err
	}
	budget, held := s.app.Budget, s.basis.Bytes()
	options := s.app.PluqOptions(pluq.WithMemoryLimit(held + budget.Left()))
	independent, err := s.basis.Add(ctx, slab.View(0, 0, height, s.block.Cols), options...)
	need := s.basis.Bytes()
	if full, ok := errors.AsType[*pluq.MemoryError](err); ok {
		need = full.Need
	} else if err != nil {
		return err
	}
	for _, i := range independent {
		s.independent = append(s.independent, top+i)
	}
	budget.Release(held)
	return s.advise(budget.Reserve(fmt.Sprintf("the basis of the first %d rows", top+height), need))
}

// advise adds to a want of memory that it may be the flag's doing.
func (s *stream) advise(err error) error {
	if err == nil || s.app.Flags.Method != cli.MethodStream {
		return err
	}
	return fmt.Errorf("%w; a stream's rows are dense, and without --method stream a sparse file stays sparse", err)
}

// addDense uses up a matrix that holds the first rows of A, and that the budget counts.
func (s *stream) addDense(ctx context.Context, m *tiles.Matrix, bar *progress.Bar) error {
	for top, height := 0, s.slabHeight(); top < m.Rows(); top += height {
		if err := s.add(ctx, m.View(top, 0, min(height, m.Rows()-top), m.Cols()), top); err != nil {
			return err
		}
		bar.Set(float64(top+height) / float64(m.Rows()))
	}
	s.app.Budget.Release(denseBytes(cli.ShapeOf(m)))
	return nil
}

func (s *stream) Shape() cli.Shape { return s.shape }

func (s *stream) Rank(context.Context) (int, error) { return len(s.independent), nil }

func (s *stream) Determinant(context.Context) (encoding.TextMarshaler, int, error) {
	rank := len(s.independent)
	if rank < s.shape.Rows {
		return cli.Element(0), rank, nil
	}
	if err := s.start(); err != nil {
		return nil, 0, err
	}
	det, err := s.basis.Determinant()
	return cli.Element(det), rank, err
}

func (s *stream) Pivots(_ context.Context, block cli.Shape) (pluq.RankProfileMatrix, error) {
	e := pluq.RankProfileMatrix{Rows: block.Rows, Cols: block.Cols}
	if s.basis != nil {
		e.Pivots = s.basis.Pivots()
	}
	for k, row := range s.independent {
		e.Pivots[k].Row = row
	}
	return e, nil
}

func (s *stream) Echelon(ctx context.Context) (e, t cli.Matrix, err error) {
	if err := s.app.CheckResultSize("echelon form", s.shape); err != nil {
		return nil, nil, err
	}
	top, err := s.reduced(ctx)
	if err != nil {
		return nil, nil, err
	}
	s.app.Budget.Release(s.basis.Bytes())
	s.basis = nil
	e, err = padded(s.app, top, s.shape.Rows)
	return e, nil, err
}

func (s *stream) NullSpace(ctx context.Context) (cli.Matrix, error) {
	n, rank := s.shape.Cols, len(s.independent)
	size, echelon := s.shape.Sized(n, n-rank), s.shape.Sized(rank, n)
	if asNullVectors(s.app, size, echelon) {
		m, err := s.reduced(ctx)
		if err != nil {
			return nil, err
		}
		return nullVectors{reduced: m, profile: s.basis.ColumnProfile()}, nil
	}
	if err := reserveNullSpace(s.app, size, echelon); err != nil {
		return nil, err
	}
	m, err := s.derive(ctx, "solving", (*pluq.Basis).NullSpace)
	return cli.Dense(m), err
}

// reduced returns the nonzero rows of the reduced form.
func (s *stream) reduced(ctx context.Context) (*tiles.Matrix, error) {
	if err := ReserveMatrix(s.app, "echelon form", s.shape.Sized(len(s.independent), s.shape.Cols)); err != nil {
		return nil, err
	}
	return s.derive(ctx, "reducing", (*pluq.Basis).ReducedEchelon)
}

// derive gets an answer from the basis, under a bar with the label.
func (s *stream) derive(ctx context.Context, label string,
	answer func(*pluq.Basis, context.Context, ...pluq.Option) (*tiles.Matrix, error),
) (*tiles.Matrix, error) {
	if err := s.start(); err != nil {
		return nil, err
	}
	defer s.app.StartBar(label).Stop()
	return answer(s.basis, ctx, s.app.PluqOptions()...)
}
