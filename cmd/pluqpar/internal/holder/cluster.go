package holder

import (
	"context"
	"encoding"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/spread"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Cluster is what the processes of a crew do together.
var Cluster = cli.Cluster{Declines: clusterDeclines, Follow: spread.Follow}

func clusterDeclines(a *cli.App, command string, args []string) string {
	switch flags := a.Flags; {
	case !slices.Contains([]string{"rank", "det", "profile", "nullspace", "solve", "bench"}, command):
		return command
	case flags.Rational:
		return "-p Q"
	case flags.Method == cli.MethodSparse || flags.Method == cli.MethodStream:
		return "--method " + string(flags.Method)
	case flags.Order != pluq.ZCurve || flags.Cutoff != 0:
		return "a job with --order or --cutoff"
	case len(args) > 0 && isFolder(args[0]):
		return "a job on a saved decomposition"
	case len(args) > 0 && isBatch(args[0]):
		return "a batch of matrices"
	}
	return ""
}

// isBatch looks at the header of a file, but of no pipe, which could not be read again.
func isBatch(path string) (batch bool) {
	if stat, err := os.Stat(path); path == "-" || err != nil || !stat.Mode().IsRegular() {
		return false
	}
	if file, err := os.Open(path); err == nil {
		defer func() { _ = file.Close() }()
		field, _ := tiles.NewField(2)
		found := func(*matio.Batch) error { batch = true; return io.EOF }
		_ = matio.ScanBatch(file, field, found, noSink{}, matio.WithFormat(matio.NPY)) // the real reading reports errors
	}
	return batch
}

// noSink ends a reading before its first entry.
type noSink struct{}

func (noSink) Describe(matio.Header) error  { return io.EOF }
func (noSink) Put(int, int, []uint64) error { return io.EOF }

// A dealt matrix lies in slabs on all the processes of a crew. Only the first
// holds B and the answer.
type dealt struct {
	unsuited
	app   *cli.App
	q     Question
	shape cli.Shape
	job   *spread.Job
}

func openDealt(ctx context.Context, a *cli.App, q Question) (Input, error) {
	a.Method = cli.MethodCluster
	job, err := spread.Start(ctx, a)
	if err != nil {
		return nil, err
	}
	at, err := job.Read(ctx, q.A)
	if err != nil {
		return nil, err
	}
	a.AdoptField(q.A, job.Shape().Field)
	if at != nil {
		repeat := &repeatError{a.LastRead, at[0], at[1]}
		return nil, repeat.locate(ctx, a, q.A, func(file io.Reader, options []matio.Option) error {
			return matio.Scan(file, a.Flags.Field, &repeatFinder[uint64]{repeatError: repeat}, options...)
		})
	}
	return dealt{app: a, q: q, shape: job.Shape(), job: job}, nil
}

func (d dealt) Shape() cli.Shape { return d.shape }

func (d dealt) Rank(ctx context.Context) (int, error) {
	e, err := d.job.Eliminate(ctx)
	if err != nil {
		return 0, err
	}
	return e.Rank(), nil
}

func (d dealt) Determinant(ctx context.Context) (encoding.TextMarshaler, int, error) {
	e, err := d.job.Eliminate(ctx)
	if err != nil {
		return nil, 0, err
	}
	det, err := e.Determinant()
	return cli.Element(det), e.Rank(), err
}

func (d dealt) Pivots(ctx context.Context, block cli.Shape) (pluq.RankProfileMatrix, error) {
	if err := d.job.Cut(ctx, block.Rows, block.Cols); err != nil {
		return pluq.RankProfileMatrix{}, err
	}
	e, err := d.job.Eliminate(ctx)
	if err != nil {
		return pluq.RankProfileMatrix{}, err
	}
	return e.RankProfileMatrix(), nil
}

func (dealt) Echelon(context.Context) (e, t cli.Matrix, err error) {
	return nil, nil, errors.ErrUnsupported
}

func (d dealt) NullSpace(ctx context.Context) (cli.Matrix, error) {
	if d.q.Left {
		if err := d.job.Transpose(ctx); err != nil {
			return nil, err
		}
	}
	e, err := d.job.Eliminate(ctx)
	if err != nil {
		return nil, err
	}
	n := d.job.Shape().Cols
	size := d.shape.Sized(n, n-e.Rank())
	if d.q.Left {
		size = size.Sized(size.Cols, size.Rows)
	}
	if err := ReserveMatrix(d.app, "null space", size); err != nil {
		return nil, err
	}
	basis, err := d.job.NullSpace(ctx)
	if err != nil {
		return nil, err
	}
	return d.finish(basis)
}

func (d dealt) Solve(ctx context.Context) (cli.Matrix, error) {
	b, err := readDenseWhole(ctx, d.app, Question{Kind: Entries, A: d.q.B})
	if err != nil {
		return nil, err
	}
	X, err := d.q.fitSystem(d.app, d.shape, b)
	if err == nil {
		err = ReserveMatrix(d.app, "solution", X)
	}
	if err == nil && d.q.Left {
		if err = b.transpose(); err == nil {
			err = d.job.Transpose(ctx)
		}
	}
	if err == nil {
		err = d.job.Augment(ctx, b.dense)
	}
	if err == nil {
		_, err = d.job.Eliminate(ctx)
	}
	if err != nil {
		return nil, err
	}
	x, err := d.job.Solve(ctx)
	if inconsistent, ok := errors.AsType[*pluq.InconsistentError](err); ok {
		inconsistent.Left = d.q.Left
	}
	if err != nil {
		return nil, err
	}
	return d.finish(x)
}

// finish takes the answer for the job's matrix, which under --left is the transpose of A.
func (d dealt) finish(answer *tiles.Matrix) (_ cli.Matrix, err error) {
	w := &whole{app: d.app, shape: cli.ShapeOf(answer), dense: answer}
	if d.q.Left {
		err = w.transpose()
	}
	return cli.Dense(w.dense), err
}
