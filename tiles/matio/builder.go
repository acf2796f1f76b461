package matio

import (
	"context"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/dense"
)

// A Builder is the [Sink] that fills one dense matrix. It allocates that as soon
// as both sides are known, or refuses with a [*MemoryError]. A sink that chooses
// how to hold a matrix from its [Header] can pass its calls on to one.
type Builder struct {
	ctx     context.Context
	limit   budget
	backlog dense.Backlog
	matrix  *tiles.Matrix
	put     dense.Put
}

// NewBuilder returns a Builder. It heeds [WithMaxMemory] and [WithContext].
func NewBuilder(options ...Option) *Builder {
	s := newSettings(options)
	return &Builder{ctx: s.ctx, limit: budget{most: s.maxMemory}}
}

// Describe implements [Sink].
func (b *Builder) Describe(h Header) (err error) {
	afford := func(rows, cols int, extra, stashed uint64) error {
		return b.limit.affordMatrix(h.Field, rows, cols, extra, stashed)
	}
	b.backlog.Field, b.backlog.Afford = h.Field, afford
	if h.Rows == Unknown || h.Cols == Unknown {
		b.put = b.backlog.Put
		return nil
	}
	if b.matrix, err = b.backlog.Place(b.ctx, h.Rows, h.Cols); err != nil {
		return err
	}
	switch {
	case h.Order == ByRows:
		b.put = dense.ByRows(b.matrix)
	case h.Order == ByColumns:
		b.put = dense.ByColumns(b.matrix)
	case h.Duplicates == DuplicatesSum:
		b.put = dense.Adding(b.matrix)
	case h.Duplicates == DuplicatesLast:
		b.put = dense.Overwriting(b.matrix)
	default:
		b.put = dense.Once(b.matrix, afford, h.Repeated)
	}
	return nil
}

// Put implements [Sink]. The entries must come as the header said.
func (b *Builder) Put(i, j int, values []uint64) error { return b.put(i, j, values) }

// Matrix returns the matrix, or nil while a side is unknown.
func (b *Builder) Matrix() *tiles.Matrix { return b.matrix }
