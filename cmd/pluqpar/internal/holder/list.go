package holder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/internal/sparsesink"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A list is the store that keeps the entries of a file one by one, within the budget.
type list struct {
	sparsesink.Sink
	app      *cli.App
	reserved uint64
}

func newList(a *cli.App, h matio.Header) *list {
	l := &list{app: a}
	l.Sink = sparsesink.Sink{Reserve: l.reserve, Header: h, Entries: sparse.NewBuilder(h.Field)}
	return l
}

func (l *list) reserve(bytes uint64) error {
	l.app.Budget.Release(l.reserved)
	l.reserved = bytes
	return l.app.Budget.Reserve(fmt.Sprintf("a list of at least %d entries", l.Entries.Len()), bytes)
}

// worthStreaming reports whether the entries come row by row, and are too many to keep.
// Keeping a short list lets a small file come in any order.
func (l *list) worthStreaming(s sighting) bool {
	const short = 32 << 20
	hopeful := s.tall() || l.Entries.Len()/(l.LastRow+1) >= s.Cols/sparsity // else a basis outgrows the list
	return !l.Disordered && l.reserved >= min(short, l.app.Budget.Left()) && (hopeful || l.app.Flags.Method == cli.MethodStream)
}

// pour hands the entries, as they came, to another store.
func (l *list) pour(h matio.Header, to matio.Sink[uint64]) error {
	// The other store is refused only if it does not fit once the list is gone.
	l.app.Budget.Release(l.reserved)
	if err := to.Describe(h); err != nil {
		return err
	}
	var value [1]uint64
	for e := range l.Entries.All() {
		value[0] = e.Value
		if err := to.Put(e.Row, e.Col, value[:]); err != nil {
			if err.Error() == h.Repeated(e.Row, e.Col).Error() { // it has no type of its own
				return &repeatError{h, e.Row, e.Col}
			}
			return err
		}
	}
	return nil
}

// matrix sorts the list, which it uses up.
func (l *list) matrix() (*sparse.Matrix, error) {
	m, err := l.Matrix()
	if repeat, ok := errors.AsType[*sparse.RepeatedError](err); ok {
		return nil, &repeatError{l.Header, repeat.Row, repeat.Col}
	}
	if err != nil {
		return nil, err
	}
	l.app.Budget.Release(l.reserved)
	return m, reserveSparse(l.app, "matrix", m)
}

// A repeatError is a second entry at one position, found when its line is past.
type repeatError struct {
	header   matio.Header
	row, col int
}

func (e *repeatError) Error() string { return e.header.Repeated(e.row, e.col).Error() }

// locate returns the error with its line, if find can scan the file again into a repeatFinder.
func (e *repeatError) locate(ctx context.Context, a *cli.App, path string, find func(io.Reader, []matio.Option) error) error {
	if stat, err := os.Stat(path); path != "-" && err == nil && stat.Mode().IsRegular() {
		if err := a.Read(ctx, path, find); err != nil {
			return err
		}
	}
	return &matio.ReadError{Name: cli.InputName(path), Err: e}
}

// A repeatFinder is a sink that fails on the second entry at a position.
type repeatFinder[V matio.Value] struct {
	*repeatError
	seen bool
}

func (*repeatFinder[V]) Describe(matio.Header) error { return nil }

func (f *repeatFinder[V]) Put(i, j int, values []V) error {
	if i != f.row || f.col < j || f.col-j >= len(values) {
		return nil
	}
	if f.seen {
		return f.repeatError
	}
	f.seen = true
	return nil
}
