package holder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

const listBatch = 1024 // entries for which memory is reserved at a time

// listBytes allows 16 bytes for an entry, and as many again for sorting it.
func listBytes(entries int) uint64 { return 32 * uint64(entries) }

// A list is the store that keeps the entries of a file one by one.
type list struct {
	app     *cli.App
	header  matio.Header
	entries *sparse.Builder
	room    int // entries that the budget counts

	lastRow    int
	disordered bool // some entry lay in a row above the one before it
}

func newList(a *cli.App, field tiles.Field) *list {
	return &list{app: a, entries: sparse.NewBuilder(field)}
}

func (l *list) Describe(h matio.Header) error {
	l.header = h
	return nil
}

func (l *list) Put(i, j int, values []uint64) error {
	l.disordered, l.lastRow = l.disordered || i < l.lastRow, i
	for k, value := range values {
		if value == 0 && l.header.Order != matio.Listed { // a listed zero may be a repeat
			continue
		}
		if l.full() {
			if err := l.grow(); err != nil {
				return err
			}
		}
		if l.header.Order == matio.ByColumns {
			l.entries.Add(i+k, j, value)
		} else {
			l.entries.Add(i, j+k, value)
		}
	}
	return nil
}

func (l *list) full() bool { return l.entries.Len() == l.room }

func (l *list) reserved() uint64 { return listBytes(l.room) }

func (l *list) grow() error {
	l.app.Budget.Release(l.reserved())
	l.room += listBatch
	return l.app.Budget.Reserve(fmt.Sprintf("a list of more than %d entries", l.entries.Len()), l.reserved())
}

// worthStreaming reports whether the entries come row by row, and are too many to keep.
// Keeping a short list lets a small file come in any order.
func (l *list) worthStreaming(s sighting) bool {
	const short = 32 << 20
	hopeful := s.tall() || l.entries.Len()/(l.lastRow+1) >= s.Cols/sparsity // else a basis outgrows the list
	return !l.disordered && l.reserved() >= min(short, l.app.Budget.Left()) && (hopeful || l.app.Flags.Method == cli.MethodStream)
}

// pour hands the entries, as they came, to another store.
func (l *list) pour(h matio.Header, to matio.Sink[uint64]) error {
	// The other store is refused only if it does not fit once the list is gone.
	l.app.Budget.Release(l.reserved())
	if err := to.Describe(h); err != nil {
		return err
	}
	var value [1]uint64
	for e := range l.entries.All() {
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
	h, rule := l.header, sparse.RefuseRepeats
	switch h.Duplicates {
	case matio.DuplicatesSum:
		rule = sparse.SumRepeats
	case matio.DuplicatesLast:
		rule = sparse.KeepLast
	case matio.DuplicatesDefault:
	}
	const perLine = 16 // bytes of the tables of the rows and columns in use
	tables := perLine * (uint64(min(h.Rows, l.entries.Len())) + uint64(min(h.Cols, l.entries.Len())))
	if err := l.app.Budget.Reserve(fmt.Sprintf("sorting %d entries", l.entries.Len()), tables); err != nil {
		return nil, err
	}
	m, err := l.entries.Matrix(h.Rows, h.Cols, rule)
	if repeat, ok := errors.AsType[*sparse.RepeatedError](err); ok {
		return nil, &repeatError{h, repeat.Row, repeat.Col}
	}
	if err != nil {
		return nil, err
	}
	l.app.Budget.Release(l.reserved() + tables)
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
