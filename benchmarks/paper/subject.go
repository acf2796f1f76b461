package main

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

const (
	modulus = 1009
	seed    = 1
)

// A variant is one of the paper's three algorithms. Row-major order stands in
// for its LUdivine.
type variant struct {
	name   string
	option pluq.Option
}

var variants = []variant{
	{"No base case", pluq.WithCutoff(1)},
	{"Base case", pluq.WithOrder(pluq.ZCurve)},
	{"Row-major", pluq.WithOrder(pluq.RowMajor)},
}

// A subject is a matrix to decompose again and again.
type subject struct {
	original, work *tiles.Matrix
	rank           int
	pivots         []pluq.Pivot // of the first run
}

// An input is a family of matrices.
type input struct {
	name   string
	random func(ctx context.Context, f tiles.Field, rows, cols, rank int, seed uint64, options ...tiles.Option) (*tiles.Matrix, error)
}

var leu, dense = input{"L·E·U", tiles.RandomLEU}, input{"dense", tiles.RandomDense}

// newSubject returns one of the paper's matrices.
func newSubject(ctx context.Context, n, rank int) (*subject, error) { return leu.subject(ctx, n, rank) }

func (in input) subject(ctx context.Context, n, rank int) (*subject, error) {
	field, err := tiles.NewField(modulus)
	if err != nil {
		return nil, err
	}
	a, err := in.random(ctx, field, n, n, rank, seed)
	if err != nil {
		return nil, err
	}
	return &subject{original: a, work: a.Clone(), rank: rank}, nil
}

// reset readies the subject for a run, and leaves no garbage to collect during it.
func (s *subject) reset() {
	s.work.CopyFrom(s.original)
	runtime.GC()
}

// check wants the rank that the matrix was made with, and the same pivots from
// every run.
func (s *subject) check(d *pluq.Decomposition) error {
	if s.pivots == nil {
		s.pivots = d.Pivots()
	}
	if d.Rank() != s.rank || !slices.Equal(d.Pivots(), s.pivots) {
		return fmt.Errorf("wrong result: rank %d for %d, or other pivots than before", d.Rank(), s.rank)
	}
	return nil
}

// time returns the best of some runs on a new pool.
func (s *subject) time(ctx context.Context, workers, runs int, options ...pluq.Option) (time.Duration, error) {
	pool, err := sched.NewPool(sched.WithWorkers(workers))
	if err != nil {
		return 0, err
	}
	defer pool.Close()
	options = append(options, pluq.WithPool(pool))
	best := time.Duration(math.MaxInt64)
	for range runs {
		s.reset()
		start := time.Now()
		d, err := pluq.Decompose(ctx, s.work, options...)
		if err != nil {
			return 0, err
		}
		best = min(best, time.Since(start))
		if err := s.check(d); err != nil {
			return 0, err
		}
	}
	return best, nil
}

// gfops is the paper's measure of speed.
func (s *subject) gfops(elapsed time.Duration) string {
	n, r := float64(s.original.Rows()), float64(s.rank)
	return fmt.Sprintf("%.0f", (2*n*n*r-2*n*r*r+2*r*r*r/3)/elapsed.Seconds()/1e9)
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3g s", d.Seconds()) }
