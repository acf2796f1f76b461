package rational

import (
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// Option adjusts how an operation runs. None changes its result.
type Option func(*settings)

type settings struct {
	pool     *sched.Pool
	tiles    []tiles.Option
	progress func(fraction float64)
	memory   uint64
	nextDraw func(random uint64) uint64 // lets a test see and choose the primes
	patient  *float64                   // and choose for or against Bareiss's method
}

// WithPool runs the work on the given pool. The default is that of [sched.Run].
func WithPool(pool *sched.Pool) Option { return func(s *settings) { s.pool = pool } }

// WithTiles passes options, such as the kernel, on to the products and solves.
// Name a pool with [WithPool].
func WithTiles(options ...tiles.Option) Option {
	return func(s *settings) { s.tiles = append(s.tiles, options...) }
}

// WithProgress reports the estimated fraction of the work that is done. Calls
// come from the workers, one at a time, and should return quickly. The fraction
// never falls, and the last is 1. It supposes an answer of the largest possible
// size, so it may leap.
func WithProgress(report func(fraction float64)) Option {
	return func(s *settings) { s.progress = report }
}

// WithMemoryLimit bounds the bytes that a call holds besides its arguments, the
// answer included. A call that needs more returns a *[pluq.MemoryError] as soon
// as it knows. What it has finished with is freed only by the garbage collector.
// The default is all the memory that the process may have.
func WithMemoryLimit(bytes uint64) Option { return func(s *settings) { s.memory = bytes } }
