package sparse

import (
	"math"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// Option adjusts how an answer is found. None changes the answer.
type Option func(*settings)

type settings struct {
	pool     *sched.Pool
	tiles    []tiles.Option
	progress func(fraction float64)
	limit    int64
	choose   chooser
}

// WithPool runs the work on the given pool. The default is that of [sched.Run].
func WithPool(pool *sched.Pool) Option { return func(s *settings) { s.pool = pool } }

// WithTiles passes options, such as the kernel, on to package tiles.
func WithTiles(options ...tiles.Option) Option {
	return func(s *settings) { s.tiles = append(s.tiles, options...) }
}

// WithProgress reports a rough fraction of the work that is done: fill-in and rank
// are not known in advance. Calls come from the workers, one at a time, and should
// return quickly. The fraction never falls, and the last of a success is 1.
func WithProgress(report func(fraction float64)) Option {
	return func(s *settings) { s.progress = report }
}

// WithMemoryLimit bounds what a call holds at once, with its answer but without
// its arguments. A call that needs more returns a *[pluq.MemoryError] before it
// takes the memory. What it gives back is freed only by the garbage collector.
// The default is no limit.
func WithMemoryLimit(bytes uint64) Option {
	return func(s *settings) { s.limit = int64(min(bytes, math.MaxInt64)) }
}
