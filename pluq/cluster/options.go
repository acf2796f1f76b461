package cluster

import (
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// Option adjusts how one process does its part. None changes a result.
type Option func(*settings)

type settings struct {
	pluq     []pluq.Option
	tiles    []tiles.Option
	progress func(fraction float64)
}

func newSettings(options []Option) settings {
	s := settings{progress: func(float64) {}}
	for _, option := range options {
		option(&s)
	}
	return s
}

// WithPool runs the work on the given pool. The default is that of [sched.Run].
func WithPool(pool *sched.Pool) Option {
	return func(s *settings) {
		s.pluq, s.tiles = append(s.pluq, pluq.WithPool(pool)), append(s.tiles, tiles.WithPool(pool))
	}
}

// WithTiles passes options, such as the kernel, on to the products and solves.
func WithTiles(options ...tiles.Option) Option {
	return func(s *settings) {
		s.pluq, s.tiles = append(s.pluq, pluq.WithTiles(options...)), append(s.tiles, options...)
	}
}

// WithProgress has [Eliminate] report, after each slab, the estimated fraction of
// its work that is done. The fraction never falls, and the last is 1.
func WithProgress(report func(fraction float64)) Option {
	return func(s *settings) { s.progress = report }
}
