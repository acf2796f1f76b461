package holder

import (
	"context"
	"errors"
	"io"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/internal/sparsesink"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// An intake is the sink that a file is read into. It keeps the entries in one of
// three stores, and moves them if the method changes while they come:
//
//	list → dense    the entries turn out to be many
//	list → slabs    they are many, come row by row, and are to be streamed
//	dense → slabs   the rows, whose number is unknown, turn out to be many
type intake struct {
	ctx     context.Context
	app     *cli.App
	q       Question
	options []matio.Option
	room    uint64 // what the budget had left at the start

	header matio.Header
	rows   int // up to that of the last entry
	store  matio.Sink[uint64]
}

// openByContent reads a file for whichever method the flag or its content calls for.
func openByContent(ctx context.Context, a *cli.App, q Question) (Input, error) {
	if studied(a) {
		a.Notef("--order and --cutoff are for --method dense, not %s", a.Flags.Method)
	}
	in := &intake{ctx: ctx, app: a, q: q}
	if err := in.read(); err != nil {
		return nil, err
	}
	if s, ok := in.store.(*slabs); ok {
		return s.finish(in.header.Rows)
	}
	if l, listed := in.store.(*list); a.Flags.Method == cli.MethodStream && (in.header.Order == matio.ByColumns || listed && l.Disordered) {
		a.Notef("%s does not come row by row, so it was read whole before it was streamed", cli.InputName(q.A))
	}
	w, err := in.whole()
	if err != nil {
		return nil, err
	}
	return w.hold(ctx, q)
}

// readWhole reads a FILE argument in whichever form suits it.
func readWhole(ctx context.Context, a *cli.App, path string) (*whole, error) {
	if isFolder(path) {
		return readDenseWhole(ctx, a, Question{Kind: Entries, A: path})
	}
	in := &intake{ctx: ctx, app: a, q: Question{Kind: Entries, A: path}}
	if err := in.read(); err != nil {
		return nil, err
	}
	return in.whole()
}

func (in *intake) read() error {
	a := in.app
	in.room = a.Budget.Left()
	err := a.Read(in.ctx, in.q.A, func(file io.Reader, options []matio.Option) error {
		in.options = options
		return scan(in.ctx, a, in.q, file, in, options)
	})
	if err != nil {
		in.abandon()
		return in.explain(err)
	}
	a.AdoptField(in.q.A, in.header.Field)
	return nil
}

// whole returns the matrix of a file that was not streamed.
func (in *intake) whole() (w *whole, err error) {
	w = &whole{app: in.app, shape: in.sighting().Shape}
	switch store := in.store.(type) {
	case *list:
		w.sparse, err = store.matrix()
	case *matio.Builder:
		w.dense, err = store.Matrix(), ReserveMatrix(in.app, "matrix", w.shape)
	}
	in.store = nil
	return w, in.explain(err)
}

func (in *intake) explain(err error) error {
	if repeat, ok := errors.AsType[*repeatError](err); ok {
		return repeat.locate(in.ctx, in.app, in.q.A, func(file io.Reader, options []matio.Option) error {
			return matio.Scan(file, in.app.Flags.Field, &repeatFinder[uint64]{repeatError: repeat}, options...)
		})
	}
	return explainReading(in.app, in.q.A, err, "")
}

func (in *intake) abandon() {
	if s, ok := in.store.(*slabs); ok {
		s.stop()
	}
}

func (in *intake) sighting() sighting {
	h := in.header
	s := sighting{Shape: cli.Shape{Field: h.Field, Rows: h.Rows, Cols: h.Cols}, nonzeros: uncounted, room: in.room}
	if h.Rows == matio.Unknown {
		s.Rows, s.growing = in.rows, true
	}
	if l, ok := in.store.(*list); ok {
		s.nonzeros = max(h.Entries, int64(l.Entries.Len()+sparsesink.Batch))
	}
	return s
}

// Describe opens the first store, or tells it of a side.
func (in *intake) Describe(h matio.Header) error {
	in.header = h
	switch {
	case in.store != nil:
	case h.Order == matio.Listed || in.app.Flags.Method == cli.MethodSparse:
		in.store = newList(in.app, h)
	default:
		in.store = matio.NewBuilder(in.options...)
	}
	if moved, err := in.reconsider(); moved || err != nil {
		return err
	}
	return in.store.Describe(h)
}

// Put stores a run. It looks at the method again before each batch of a list,
// and before each row while their number is unknown.
func (in *intake) Put(i, j int, values []uint64) error {
	due := false
	switch store := in.store.(type) {
	case *list:
		due = store.Full()
	case *matio.Builder:
		due = j == 0 && in.header.Rows == matio.Unknown
	}
	if due {
		if _, err := in.reconsider(); err != nil {
			return err
		}
	}
	in.rows = i + 1
	return in.store.Put(i, j, values)
}

// reconsider moves the entries to a better store, if there is one.
func (in *intake) reconsider() (moved bool, err error) {
	h, s := in.header, in.sighting()
	if h.Cols == matio.Unknown {
		return false, nil
	}
	method := choice(in.app, in.q, s)
	switch store := in.store.(type) {
	case *list:
		// A list may leave the order of the rows at any time, which ends a stream.
		// So auto does not take that risk while it can be avoided.
		if in.app.Flags.Method == cli.MethodAuto && method != cli.MethodSparse && s.fits() {
			in.store = matio.NewBuilder(in.options...)
			return true, store.pour(h, in.store)
		}
		if method == cli.MethodStream && store.worthStreaming(s) {
			next := newSlabs(in.ctx, in.app, in.q, h)
			in.store = next
			return true, store.pour(h, next)
		}
	case *matio.Builder:
		if method == cli.MethodStream && h.Order == matio.ByRows {
			return true, in.streamOn(store)
		}
	}
	return false, nil
}

// streamOn eliminates the rows that have been stored, and streams the rest.
func (in *intake) streamOn(stored *matio.Builder) error {
	next := newSlabs(in.ctx, in.app, in.q, in.header)
	in.store = next
	if in.rows == 0 {
		return nil
	}
	h := in.header
	h.Rows = in.rows
	if err := stored.Describe(h); err != nil {
		return err
	}
	if err := ReserveMatrix(in.app, "matrix", cli.ShapeOf(stored.Matrix())); err != nil {
		return err
	}
	return next.addDense(in.ctx, stored.Matrix(), nil)
}
