package holder

import (
	"cmp"
	"context"
	"encoding"
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/sparse"
)

// A sparseInput answers through package sparse. Under auto it gives way to the
// dense method, which it embeds, once fill-in takes more memory than that would.
type sparseInput struct {
	factored
	whole *whole
}

var errGaveWay = errors.New("the matrix fills in")

func holdSparse(w *whole, q Question) Input {
	w.app.Method = cli.MethodSparse
	w.app.Budget.HoldCollector()
	return sparseInput{factored{w.app, q, w.shape, w}, w}
}

// attempt runs a sparse elimination within the budget. It returns errGaveWay if the
// dense one should take over, whose result would have at least the given size.
func attempt[T any](s sparseInput, result cli.Shape, find func(m *sparse.Matrix, options ...sparse.Option) (T, error)) (T, error) {
	const negligible = 32 << 20 // bytes that fill in a moment
	doing := "eliminating"
	if s.q.Kind == Product {
		doing = "multiplying"
	}
	a, bar := s.app, s.app.StartBar(doing)
	defer bar.Stop()
	limit, matrix, answer := a.Budget.Left(), denseBytes(s.shape), denseBytes(result)
	mayGiveWay := a.Flags.Method == cli.MethodAuto && matrix <= limit && answer <= limit-matrix
	if mayGiveWay {
		limit = min(limit, max(matrix+answer, negligible))
	}
	options := []sparse.Option{sparse.WithPool(a.Pool), sparse.WithTiles(a.TilesOptions()...), sparse.WithMemoryLimit(limit)}
	if bar != nil {
		options = append(options, sparse.WithProgress(bar.Set))
	}
	found, err := find(s.whole.sparse, options...)
	full, ok := errors.AsType[*pluq.MemoryError](err)
	switch {
	case !ok:
		return found, err
	case mayGiveWay:
		a.Method = cli.MethodDense
		a.ReleaseGarbage(0)
		return found, errGaveWay
	}
	refusal := a.Budget.Reserve(fmt.Sprintf("the next step in %s the sparse %v matrix", doing, s.shape), max(full.Need, limit+1))
	return found, fmt.Errorf("%w; later steps may need more", refusal)
}

// attemptMatrix is attempt for an answer that is a matrix, which it counts. What is a noun.
func (s sparseInput) attemptMatrix(least cli.Shape, what string, find func(*sparse.Matrix, ...sparse.Option) (*sparse.Matrix, error)) (*whole, error) {
	m, err := attempt(s, least, find)
	if err != nil {
		return nil, err
	}
	return &whole{app: s.app, shape: sparseShape(m), sparse: m}, reserveSparse(s.app, what, m)
}

func (s sparseInput) Entries(ctx context.Context) (cli.Matrix, error) {
	return s.whole.result(ctx, "matrix")
}

func (s sparseInput) Rank(ctx context.Context) (int, error) {
	rank, err := attempt(s, s.shape.Sized(0, 0), func(m *sparse.Matrix, options ...sparse.Option) (int, error) {
		return sparse.Rank(ctx, m, options...)
	})
	if errors.Is(err, errGaveWay) {
		return s.factored.Rank(ctx)
	}
	return rank, err
}

func (s sparseInput) Determinant(ctx context.Context) (encoding.TextMarshaler, int, error) {
	det, err := attempt(s, s.shape.Sized(0, 0), func(m *sparse.Matrix, options ...sparse.Option) (uint64, error) {
		return sparse.Determinant(ctx, m, options...)
	})
	if errors.Is(err, errGaveWay) {
		return s.factored.Determinant(ctx)
	}
	rank := s.shape.Rows
	if err == nil && det == 0 && s.app.Flags.JSON { // nothing else shows the rank, which takes a second elimination
		rank, err = s.Rank(ctx)
	}
	return cli.Element(det), rank, err
}

func (s sparseInput) Pivots(ctx context.Context, block cli.Shape) (e pluq.RankProfileMatrix, err error) {
	if block != s.shape {
		if err := s.whole.cut(block); err != nil {
			return e, err
		}
		s.shape = block
	}
	e, err = attempt(s, s.shape.Sized(0, 0), func(m *sparse.Matrix, options ...sparse.Option) (pluq.RankProfileMatrix, error) {
		return sparse.RankProfileMatrix(ctx, m, options...)
	})
	if errors.Is(err, errGaveWay) {
		return s.factored.Pivots(ctx, block)
	}
	return e, err
}

// Echelon takes a column form for the transposed row form of the transpose.
func (s sparseInput) Echelon(ctx context.Context) (_, _ cli.Matrix, err error) {
	turn := func(w *whole) error {
		if s.q.Form == pluq.ReducedRowEchelon {
			return nil
		}
		return w.transpose()
	}
	if err := cmp.Or(s.app.CheckResultSize("echelon form", s.shape), turn(s.whole)); err != nil {
		return nil, nil, err
	}
	e, err := s.attemptMatrix(s.shape, "echelon form", func(m *sparse.Matrix, options ...sparse.Option) (*sparse.Matrix, error) {
		return sparse.ReducedEchelon(ctx, m, options...)
	})
	if errors.Is(err, errGaveWay) {
		if err := turn(s.whole); err != nil {
			return nil, nil, err
		}
		return s.factored.Echelon(ctx)
	}
	if err == nil {
		err = turn(e)
	}
	if err != nil {
		return nil, nil, err
	}
	result, err := e.result(ctx, "echelon form")
	return result, nil, err
}

func (s sparseInput) NullSpace(ctx context.Context) (cli.Matrix, error) {
	rows, cols := s.shape.Rows, s.shape.Cols
	find, least := sparse.NullSpace, s.shape.Sized(cols, max(0, cols-rows))
	if s.q.Left {
		find, least = sparse.LeftNullSpace, s.shape.Sized(max(0, rows-cols), rows)
	}
	basis, err := s.attemptMatrix(least, "null space", func(m *sparse.Matrix, options ...sparse.Option) (*sparse.Matrix, error) {
		return find(ctx, m, options...)
	})
	if errors.Is(err, errGaveWay) {
		return s.factored.NullSpace(ctx)
	}
	if err != nil {
		return nil, err
	}
	return basis.result(ctx, "null space")
}

func (s sparseInput) Solve(ctx context.Context) (cli.Matrix, error) {
	b, err := readWhole(ctx, s.app, s.q.B)
	if err != nil {
		return nil, err
	}
	X, err := s.q.fitSystem(s.app, s.shape, b)
	if err == nil {
		err = s.app.CheckResultSize("solution", X)
	}
	if err != nil {
		return nil, err
	}
	find := sparse.Solve
	if s.q.Left {
		find = sparse.LeftSolve
	}
	x, err := s.attemptMatrix(X, "solution", func(m *sparse.Matrix, options ...sparse.Option) (*sparse.Matrix, error) {
		if err := b.toSparse(); err != nil {
			return nil, err
		}
		return find(ctx, m, b.sparse, options...)
	})
	if errors.Is(err, errGaveWay) {
		return s.solve(ctx, b, X)
	}
	if err != nil {
		return nil, err
	}
	return x.result(ctx, "solution")
}

// Product leaves a dense B to the dense method, under auto and if that fits.
func (s sparseInput) Product(ctx context.Context) (cli.Matrix, error) {
	a := s.app
	b, err := readWhole(ctx, a, s.q.B)
	if err != nil {
		return nil, err
	}
	shape, err := s.q.fitProduct(s.shape, b.shape)
	if err != nil {
		return nil, err
	}
	left := a.Budget.Left()
	if a.Flags.Method == cli.MethodAuto && b.dense != nil && denseBytes(s.shape) <= left && denseBytes(shape) <= left-denseBytes(s.shape) {
		a.Method = cli.MethodDense
		return s.multiply(ctx, b, shape)
	}
	if err := a.CheckResultSize("product", shape); err != nil {
		return nil, err
	}
	c, err := s.attemptMatrix(shape, "product", func(m *sparse.Matrix, options ...sparse.Option) (*sparse.Matrix, error) {
		if err := b.toSparse(); err != nil {
			return nil, err
		}
		return sparse.Mul(ctx, m, b.sparse, options...)
	})
	if errors.Is(err, errGaveWay) {
		return s.multiply(ctx, b, shape)
	}
	if err != nil {
		return nil, err
	}
	return c.result(ctx, "product")
}
