package holder

import (
	"cmp"
	"context"
	"encoding"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/internal/rationalsink"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/rational"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A rationalInput is a matrix over Q, dense or sparse.
type rationalInput struct {
	rationalsink.Held
	app    *cli.App
	q      Question // none for a B
	sparse bool
}

func refuseOverQ(a *cli.App, q Question) error {
	switch method := a.Flags.Method; {
	case q.Kind == Factors:
		return cli.UsageErrorf("this command works only modulo a prime: give -p a prime. " +
			"Over Q there are rank, det, profile, echelon --reduced, nullspace, solve, inverse, multiply and convert")
	case q.Transform:
		return cli.UsageErrorf("--transform works only modulo a prime: over Q use inverse, solve or nullspace --left")
	case q.Kind == Echelon && (q.Form == pluq.RowEchelon || q.Form == pluq.ColumnEchelon):
		return cli.UsageErrorf("over Q there is only the reduced echelon form: add --reduced")
	case method == cli.MethodStream, method == cli.MethodSparse && !q.staysSparseOverQ():
		return cli.UsageErrorf("--method %s cannot answer this over Q: use --method dense", method)
	case a.Flags.Order != pluq.ZCurve || a.Flags.Cutoff != 0:
		return cli.UsageErrorf("--order and --cutoff are about one elimination modulo a prime: leave them out with -p Q")
	case (q.Kind == Rank || q.Kind == Determinant || q.Kind == Pivots) && a.ResultFormat().Binary():
		return cli.UsageErrorf("this answer is text, which %v cannot hold: write it to a .txt file", a.ResultFormat())
	}
	return nil
}

func (q Question) staysSparseOverQ() bool {
	return q.Kind != Determinant && q.Kind != Inverse && q.Kind != Solve
}

func openRational(ctx context.Context, a *cli.App, q Question) (Input, error) {
	a.Budget.RelaxCollector()
	in, err := readRational(ctx, a, q.A)
	if err != nil {
		return nil, err
	}
	if a.Method, in.q = cli.MethodDense, q; in.sparse && q.staysSparseOverQ() {
		a.Method = cli.MethodSparse
	}
	return in, nil
}

func readRational(ctx context.Context, a *cli.App, path string) (*rationalInput, error) {
	if isFolder(path) {
		return nil, fmt.Errorf("%s is a folder: a saved decomposition is modulo a prime, and has no meaning over Q", path)
	}
	s := &rationalsink.Sink{Budget: a.Budget}
	scan := func(sink matio.Sink[matio.Number]) func(io.Reader, []matio.Option) error {
		return func(file io.Reader, options []matio.Option) error { return matio.ScanRational(file, sink, options...) }
	}
	if err := a.Read(ctx, path, scan(s)); err != nil {
		return nil, err
	}
	if at := s.MergeRepeats(); at != nil {
		repeat := &repeatError{s.Header, at.Row, at.Col}
		return nil, repeat.locate(ctx, a, path, scan(&repeatFinder[matio.Number]{repeatError: repeat}))
	}
	in := &rationalInput{app: a, sparse: a.Flags.Method == cli.MethodSparse || a.Flags.Method == cli.MethodAuto && s.LooksSparse()}
	return in, a.Pool.Do(ctx, func(ctx context.Context) (err error) {
		in.Held, err = s.Hold(ctx, in.sparse)
		return err
	})
}

// overQ calls find under a bar with the label, within the memory that is left.
func overQ[T any](in *rationalInput, label string, find func(options ...rational.Option) (T, error)) (T, error) {
	a, bar := in.app, in.app.StartBar(label)
	defer bar.Stop()
	options := []rational.Option{rational.WithPool(a.Pool), rational.WithTiles(a.TilesOptions()...), rational.WithMemoryLimit(a.Budget.Left())}
	if bar != nil {
		options = append(options, rational.WithProgress(bar.Set))
	}
	answer, err := find(options...)
	if full, ok := errors.AsType[*pluq.MemoryError](err); ok {
		err = cmp.Or(a.Budget.Reserve(fmt.Sprintf("the work over Q on the %v matrix, as far as it got,", in.Shape()), full.Need), err)
	}
	return answer, err
}

// derive answers a question about columns, or by transposes the same about rows.
func (in *rationalInput) derive(label, what string, transposed bool,
	find func(m *rational.Matrix, options ...rational.Option) (*rational.Matrix, error),
) (cli.Matrix, error) {
	if transposed {
		if err := in.transpose(); err != nil {
			return nil, err
		}
	}
	x, err := overQ(in, label, func(options ...rational.Option) (*rational.Matrix, error) { return find(in.Matrix, options...) })
	if err == nil && transposed {
		x, err = x.Transpose()
	}
	if err != nil {
		return nil, err
	}
	return rationalResult{x}, in.app.CheckResultSize(what, rationalResult{x}.Shape())
}

func (in *rationalInput) transpose() (err error) {
	if err := in.app.Budget.Reserve(fmt.Sprintf("transposing the %v matrix", in.Shape()), in.Bytes+rationalsink.RowBytes*uint64(in.Matrix.Cols())); err != nil {
		return err
	}
	in.Matrix, err = in.Matrix.Transpose()
	in.app.Budget.Release(in.Bytes)
	return err
}

func (in *rationalInput) Shape() cli.Shape { return rationalResult{in.Matrix}.Shape() }

func (in *rationalInput) Entries(context.Context) (cli.Matrix, error) {
	return rationalResult{in.Matrix}, in.app.CheckResultSize("matrix", in.Shape())
}

func (in *rationalInput) Rank(ctx context.Context) (int, error) {
	return overQ(in, "eliminating", func(options ...rational.Option) (int, error) { return rational.Rank(ctx, in.Matrix, options...) })
}

func (in *rationalInput) Determinant(ctx context.Context) (encoding.TextMarshaler, int, error) {
	det, err := overQ(in, "lifting", func(options ...rational.Option) (*big.Rat, error) {
		return rational.Determinant(ctx, in.Matrix, options...)
	})
	rank := in.Matrix.Rows()
	if err == nil && det.Sign() == 0 && in.app.Flags.JSON { // nothing else shows the rank
		rank, err = in.Rank(ctx)
	}
	return det, rank, err
}

func (in *rationalInput) Inverse(ctx context.Context) (cli.Matrix, error) {
	return in.derive("inverting", "inverse", false, func(m *rational.Matrix, options ...rational.Option) (*rational.Matrix, error) {
		return rational.Inverse(ctx, m, options...)
	})
}

func (in *rationalInput) Pivots(ctx context.Context, block cli.Shape) (pluq.RankProfileMatrix, error) {
	if block.Rows < in.Matrix.Rows() || block.Cols < in.Matrix.Cols() {
		if err := in.keepLeading(block); err != nil {
			return pluq.RankProfileMatrix{}, err
		}
	}
	return overQ(in, "eliminating", func(options ...rational.Option) (pluq.RankProfileMatrix, error) {
		return rational.RankProfileMatrix(ctx, in.Matrix, options...)
	})
}

func (in *rationalInput) keepLeading(block cli.Shape) error {
	create, bytes := rational.NewSparse, in.Bytes
	if !in.sparse {
		create, bytes = rational.NewMatrix, min(bytes, uint64(block.Rows)*(rationalsink.RowBytes+16*uint64(block.Cols)))
	}
	if err := in.app.Budget.Reserve(fmt.Sprintf("the leading %v block", block), bytes+in.LongBytes); err != nil {
		return err
	}
	defer in.app.Budget.Release(in.Bytes + in.LongBytes)
	m, err := create(block.Rows, block.Cols)
	if err != nil {
		return err
	}
	for e := range in.Matrix.Nonzeros() {
		if e.Row < block.Rows && e.Col < block.Cols {
			m.Set(e.Row, e.Col, e.Value)
		}
	}
	in.Matrix = m // the whole is now garbage
	return nil
}

func (in *rationalInput) Echelon(ctx context.Context) (e, _ cli.Matrix, err error) {
	const what = "echelon form"
	if err := in.app.CheckResultSize(what, in.Shape()); err != nil {
		return nil, nil, err
	}
	e, err = in.derive("reducing", what, in.q.Form == pluq.ReducedColumnEchelon, func(m *rational.Matrix, options ...rational.Option) (*rational.Matrix, error) {
		return rational.ReducedEchelon(ctx, m, options...)
	})
	return e, nil, err
}

func (in *rationalInput) NullSpace(ctx context.Context) (cli.Matrix, error) {
	return in.derive("solving", "null space", in.q.Left, func(m *rational.Matrix, options ...rational.Option) (*rational.Matrix, error) {
		basis, err := rational.NullSpace(ctx, m, options...)
		if err != nil || !in.q.Integer {
			return basis, err
		}
		return rational.PrimitiveColumns(ctx, basis, append(options, rational.WithProgress(nil))...)
	})
}

func (in *rationalInput) Solve(ctx context.Context) (cli.Matrix, error) {
	b, err := readRational(ctx, in.app, in.q.B)
	if err != nil {
		return nil, err
	}
	_, err = in.q.fitSystem(in.app, in.Shape(), b)
	if err == nil && in.q.Left {
		err = b.transpose()
	}
	if err != nil {
		return nil, err
	}
	x, err := in.derive("solving", "solution", in.q.Left, func(m *rational.Matrix, options ...rational.Option) (*rational.Matrix, error) {
		return rational.Solve(ctx, m, b.Matrix, options...)
	})
	if none, ok := errors.AsType[*pluq.InconsistentError](err); ok {
		none.Left = in.q.Left
	}
	return x, err
}

func (in *rationalInput) Product(ctx context.Context) (cli.Matrix, error) {
	b, err := readRational(ctx, in.app, in.q.B)
	if err != nil {
		return nil, err
	}
	if _, err := in.q.fitProduct(in.Shape(), b.Shape()); err != nil {
		return nil, err
	}
	return in.derive("multiplying", "product", false, func(m *rational.Matrix, options ...rational.Option) (*rational.Matrix, error) {
		return rational.Mul(ctx, m, b.Matrix, options...)
	})
}
