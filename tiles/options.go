package tiles

import (
	"math"

	"github.com/pluqpar/pluqpar/sched"
)

// Option adjusts how an operation runs. None changes its result.
type Option func(*settings)

type settings struct {
	pool      *sched.Pool
	highest   InstructionSet
	limited   bool // to highest
	strassen  bool
	workspace uint64
	workers   int
	tileSize  int
	progress  func(multiplyAdds float64)
}

func newSettings(options []Option) *settings { return new(settings).apply(options) }

// apply sets s to the defaults, as the options change them.
func (s *settings) apply(options []Option) *settings {
	*s = settings{}
	s.strassen, s.workspace = true, math.MaxInt64
	for _, option := range options {
		option(s)
	}
	return s
}

// WithPool runs the work on the given pool. The default is that of [sched.Run].
// Work too small to share stays on the calling goroutine.
func WithPool(pool *sched.Pool) Option { return func(s *settings) { s.pool = pool } }

// WithKernel sets the highest instruction set to use. The default is the best
// that the CPU has. A set of another architecture is an error.
func WithKernel(highest InstructionSet) Option {
	return func(s *settings) { s.highest, s.limited = highest, true }
}

// WithStrassen says whether large dense products may use Strassen–Winograd, as
// they do by default. Without it they need no memory beyond the workers' buffers.
func WithStrassen(allowed bool) Option { return func(s *settings) { s.strassen = allowed } }

// WithWorkspace bounds the bytes that Strassen–Winograd holds at once. A product
// that finds too few left is done classically. Unbounded, a product takes a
// third to a half of the size of its three matrices. Later products of the same
// call use that memory again, and then the garbage collector frees it.
func WithWorkspace(bytes uint64) Option {
	return func(s *settings) { s.workspace = min(bytes, math.MaxInt64) }
}

// WithPlannedWorkers builds the graph that n workers would get, whatever the
// size of the pool: a trace of it can then be replayed on n simulated ones.
// The default, or n < 1, is the size of the pool.
func WithPlannedWorkers(n int) Option { return func(s *settings) { s.workers = n } }

// WithTileSize cuts all work, however small, into tiles of at most n×n entries,
// and starts Strassen–Winograd at a side of 4n. It is for tests and for studying
// the graph. The default, or n < 1, sizes tiles for the caches and the workers.
func WithTileSize(n int) Option { return func(s *settings) { s.tileSize = min(max(n, 0), MaxSide/4) } }

// WithProgress has each task report the multiply-adds of the products and solves
// that it has just done. Workers call the function concurrently.
func WithProgress(report func(multiplyAdds float64)) Option {
	return func(s *settings) { s.progress = report }
}
