package holder

import (
	"cmp"
	"context"
	"encoding"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// factored answers every question by the dense method.
type factored struct {
	app   *cli.App
	q     Question
	shape cli.Shape
	source
}

// A source has a dense matrix or its decomposition, and can make the other.
type source interface {
	matrix(ctx context.Context) (*tiles.Matrix, error)

	// decompose returns the decomposition of a leading block, or of a larger one.
	decompose(ctx context.Context, block cli.Shape) (*pluq.Decomposition, error)
}

func (f factored) Shape() cli.Shape { return f.shape }

func (f factored) Entries(ctx context.Context) (cli.Matrix, error) {
	m, err := f.matrix(ctx)
	return cli.Dense(m), err
}

func (f factored) Rank(ctx context.Context) (int, error) {
	d, err := f.decompose(ctx, f.shape)
	if err != nil {
		return 0, err
	}
	return d.Rank(), nil
}

func (f factored) Determinant(ctx context.Context) (encoding.TextMarshaler, int, error) {
	d, err := f.decompose(ctx, f.shape)
	if err != nil {
		return nil, 0, err
	}
	det, err := d.Determinant()
	return cli.Element(det), d.Rank(), err
}

func (f factored) Inverse(ctx context.Context) (cli.Matrix, error) {
	if err := ReserveMatrix(f.app, "inverse", f.shape); err != nil {
		return nil, err
	}
	return f.derive(ctx, "inverting", func(d *pluq.Decomposition) (*tiles.Matrix, error) {
		return d.Inverse(ctx, f.app.PluqOptions()...)
	})
}

func (f factored) Pivots(ctx context.Context, block cli.Shape) (pluq.RankProfileMatrix, error) {
	d, err := f.decompose(ctx, block)
	if err != nil {
		return pluq.RankProfileMatrix{}, err
	}
	return d.Leading(block.Rows, block.Cols)
}

func (f factored) Echelon(ctx context.Context) (e, t cli.Matrix, err error) {
	form, transform := f.q.Form, f.q.Transform
	err = ReserveMatrix(f.app, "echelon form", f.shape)
	if err == nil && transform {
		side := f.shape.Rows
		if form == pluq.ColumnEchelon || form == pluq.ReducedColumnEchelon {
			side = f.shape.Cols
		}
		err = ReserveMatrix(f.app, "transformation", f.shape.Sized(side, side))
	}
	if err != nil {
		return nil, nil, err
	}
	e, err = f.derive(ctx, "reducing", func(d *pluq.Decomposition) (*tiles.Matrix, error) {
		if transform {
			m, err := d.EchelonTransform(ctx, form, f.app.PluqOptions()...)
			if err != nil {
				return nil, err
			}
			t = cli.Dense(m)
		}
		return d.Echelon(ctx, form, f.app.PluqOptions()...)
	})
	return e, t, err
}

func (f factored) NullSpace(ctx context.Context) (cli.Matrix, error) {
	var vectors nullVectors
	basis, err := f.derive(ctx, "solving", func(d *pluq.Decomposition) (_ *tiles.Matrix, err error) {
		size, find := f.shape.Sized(d.Cols(), d.Cols()-d.Rank()), d.NullSpace
		form, profile := pluq.ReducedRowEchelon, d.ColumnProfile
		if f.q.Left {
			size, find = f.shape.Sized(d.Rows()-d.Rank(), d.Rows()), d.LeftNullSpace
			form, profile = pluq.ReducedColumnEchelon, d.RowProfile
		}
		if !asNullVectors(f.app, size, f.shape) {
			if err := reserveNullSpace(f.app, size, f.shape); err != nil {
				return nil, err
			}
			return find(ctx, f.app.PluqOptions()...)
		}
		if err := ReserveMatrix(f.app, "echelon form", f.shape); err != nil {
			return nil, err
		}
		vectors = nullVectors{profile: profile(), left: f.q.Left}
		vectors.reduced, err = d.Echelon(ctx, form, f.app.PluqOptions()...)
		return vectors.reduced, err
	})
	if vectors.reduced != nil {
		return vectors, err
	}
	return basis, err
}

func (f factored) Solve(ctx context.Context) (cli.Matrix, error) {
	b, err := readDenseWhole(ctx, f.app, Question{Kind: Entries, A: f.q.B})
	if err != nil {
		return nil, err
	}
	X, err := f.q.fitSystem(f.app, f.shape, b)
	if err != nil {
		return nil, err
	}
	return f.solve(ctx, b, X)
}

func (f factored) solve(ctx context.Context, rightSide *whole, X cli.Shape) (cli.Matrix, error) {
	b, err := rightSide.matrix(ctx)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(ReserveMatrix(f.app, "solution", X), ReserveMatrix(f.app, "residual", cli.ShapeOf(b))); err != nil {
		return nil, err
	}
	return f.derive(ctx, "solving", func(d *pluq.Decomposition) (*tiles.Matrix, error) {
		if f.q.Left {
			return d.LeftSolve(ctx, b, f.app.PluqOptions()...)
		}
		return d.Solve(ctx, b, f.app.PluqOptions()...)
	})
}

func (f factored) Product(ctx context.Context) (cli.Matrix, error) {
	b, err := readDenseWhole(ctx, f.app, Question{Kind: Entries, A: f.q.B})
	if err != nil {
		return nil, err
	}
	shape, err := f.q.fitProduct(f.shape, b.shape)
	if err != nil {
		return nil, err
	}
	return f.multiply(ctx, b, shape)
}

func (f factored) multiply(ctx context.Context, right *whole, shape cli.Shape) (cli.Matrix, error) {
	b, err := right.matrix(ctx)
	if err != nil {
		return nil, err
	}
	if err := ReserveMatrix(f.app, "product", shape); err != nil {
		return nil, err
	}
	a, err := f.matrix(ctx)
	if err != nil {
		return nil, err
	}
	c, err := tiles.NewMatrix(shape.Field, shape.Rows, shape.Cols)
	if err != nil {
		return nil, err
	}
	bar, total := f.app.StartBar("multiplying"), float64(a.Rows())*float64(a.Cols())*float64(b.Cols())
	defer bar.Stop()
	var done atomic.Int64
	progress := tiles.WithProgress(func(multiplyAdds float64) { bar.Set(float64(done.Add(int64(multiplyAdds))) / total) })
	return cli.Dense(c), tiles.MulAdd(ctx, c, a, b, append(f.app.TilesOptions(), progress)...)
}

// derive decomposes the matrix, and then calls answer under a bar with the label.
func (f factored) derive(ctx context.Context, label string, answer func(*pluq.Decomposition) (*tiles.Matrix, error)) (cli.Matrix, error) {
	d, err := f.decompose(ctx, f.shape)
	if err != nil {
		return nil, err
	}
	defer f.app.StartBar(label).Stop()
	m, err := answer(d)
	return cli.Dense(m), err
}
