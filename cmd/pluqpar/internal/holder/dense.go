package holder

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func openDense(ctx context.Context, a *cli.App, q Question) (Input, error) {
	w, err := readDenseWhole(ctx, a, q)
	if err != nil {
		return nil, err
	}
	return holdDense(w, q), nil
}

func holdDense(w *whole, q Question) Input {
	w.app.Method = cli.MethodDense
	return factored{w.app, q, w.shape, w}
}

func readDenseWhole(ctx context.Context, a *cli.App, q Question) (*whole, error) {
	m, err := readDense(ctx, a, q)
	if err != nil {
		return nil, err
	}
	return &whole{app: a, shape: cli.ShapeOf(m), dense: m}, nil
}

// ReadDense reads a FILE argument as a dense matrix, within the memory budget.
// Without -p the first file names the modulus, for the later ones too.
func ReadDense(ctx context.Context, a *cli.App, path string) (*tiles.Matrix, error) {
	return readDense(ctx, a, Question{Kind: Entries, A: path})
}

func readDense(ctx context.Context, a *cli.App, q Question) (*tiles.Matrix, error) {
	path := q.A
	if isFolder(path) {
		f, err := loadFolder(ctx, a, path)
		if err != nil {
			return nil, err
		}
		return f.matrix(ctx)
	}
	var builder *matio.Builder
	err := a.Read(ctx, path, func(file io.Reader, options []matio.Option) error {
		builder = matio.NewBuilder(options...)
		return scan(ctx, a, q, file, builder, options)
	})
	if err != nil {
		return nil, explainReading(a, path, err, whyDense(a, q))
	}
	m := builder.Matrix()
	a.AdoptField(path, m.Field())
	return m, ReserveMatrix(a, "matrix", cli.ShapeOf(m))
}

// whyDense ends the refusal of a dense matrix, with what would keep a sparse one sparse.
func whyDense(a *cli.App, q Question) string {
	reduced := q
	if reduced.Form = pluq.ReducedRowEchelon; q.Kind == Echelon && !q.suits(cli.MethodSparse) && reduced.suits(cli.MethodSparse) {
		return "; without --reduced even a sparse file is held densely"
	}
	switch {
	case q.Kind == Entries || !q.suits(cli.MethodSparse):
	case a.Flags.Method == cli.MethodDense:
		return "; with --method dense even a sparse file is held densely"
	case studied(a):
		return "; with --order or --cutoff even a sparse file is held densely"
	}
	return "; for this job even a sparse file is held densely"
}

// explainReading words a reader's want of memory as the budget does, and adds the remark.
func explainReading(a *cli.App, path string, err error, remark string) error {
	if refused, ok := errors.AsType[*matio.MemoryError](err); ok {
		what := fmt.Sprintf("reading a %v matrix", cli.Shape{Rows: refused.Rows, Cols: refused.Cols})
		if reason := a.Budget.Reserve(what, refused.Needed); reason != nil {
			return fmt.Errorf("%s: %w%s", cli.InputName(path), reason, remark)
		}
	}
	return err
}

// Eliminate decomposes m in place, showing its progress.
func Eliminate(ctx context.Context, a *cli.App, m *tiles.Matrix) (*pluq.Decomposition, error) {
	if err := ReserveElimination(a, cli.ShapeOf(m)); err != nil {
		return nil, err
	}
	bar := a.StartBar("eliminating")
	if bar == nil {
		return pluq.Decompose(ctx, m, a.PluqOptions()...)
	}
	defer bar.Stop()
	return pluq.Decompose(ctx, m, a.PluqOptions(pluq.WithProgress(bar.Set))...)
}

// Decompose returns the decomposition of a FILE argument. A saved folder
// already holds it.
func Decompose(ctx context.Context, a *cli.App, path string) (*pluq.Decomposition, error) {
	if isFolder(path) {
		f, err := loadFolder(ctx, a, path)
		if err != nil {
			return nil, err
		}
		return f.d, nil
	}
	m, err := ReadDense(ctx, a, path)
	if err != nil {
		return nil, err
	}
	return Eliminate(ctx, a, m)
}
