package pluq

import (
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// Order is the order in which an elimination looks for pivots. Every order
// finds the same pivots.
type Order int

const (
	// ZCurve splits rows and columns, as the paper does. It is the default.
	ZCurve Order = iota
	// RowMajor splits rows only, and finds the pivots row by row.
	RowMajor
	// ColumnMajor splits columns only, and finds the pivots column by column.
	ColumnMajor
)

// Option adjusts an operation. Those that an operation has no use for are ignored.
type Option func(*settings)

type settings struct {
	order    Order
	cutoff   int
	progress func(fraction float64)
	memory   uint64
	pool     *sched.Pool
	tiles    []tiles.Option
}

func newSettings(options []Option) (s settings, err error) {
	err = s.apply(options, nil)
	return s, err
}

// apply sets s to the defaults, as the options change them. Those for tiles go in room.
func (s *settings) apply(options []Option, room []tiles.Option) error {
	*s = settings{}
	s.memory, s.tiles = math.MaxUint64, room
	for _, option := range options {
		option(s)
	}
	if s.order < ZCurve || s.order > ColumnMajor {
		return fmt.Errorf("there is no order %d", s.order)
	}
	if s.cutoff < 0 {
		return fmt.Errorf("the cut-off %d is negative", s.cutoff)
	}
	return nil
}

// WithPool runs the work on the given pool. The default is that of [sched.Run].
func WithPool(pool *sched.Pool) Option {
	forTiles := tiles.WithPool(pool)
	return func(s *settings) { s.pool, s.tiles = pool, append(s.tiles, forTiles) }
}

// WithOrder sets the order of the search for pivots.
func WithOrder(order Order) Option { return func(s *settings) { s.order = order } }

// WithCutoff stops the recursion from cutting a side of n or less. The default,
// or 0, picks a size for the field. The factors depend on the matrix, the order
// and the cut-off, and on nothing else.
func WithCutoff(n int) Option { return func(s *settings) { s.cutoff = n } }

// WithProgress has Decompose report the estimated fraction of its work that is
// done. Calls come from the workers, one at a time, and should return quickly.
// The fraction never falls, and the last is 1.
func WithProgress(report func(fraction float64)) Option {
	return func(s *settings) { s.progress = report }
}

// WithMemoryLimit bounds [Basis.Bytes]: rows that would take a basis past the
// limit are refused with a *[MemoryError]. The default is no limit.
func WithMemoryLimit(bytes uint64) Option { return func(s *settings) { s.memory = bytes } }

// WithTiles passes options, such as the kernel, on to the products and solves.
// Name a pool with [WithPool], which covers the copies between them too.
func WithTiles(options ...tiles.Option) Option {
	return func(s *settings) { s.tiles = append(s.tiles, options...) }
}
