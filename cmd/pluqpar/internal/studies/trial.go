package studies

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/spread"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

const (
	// By default there are leastRuns runs, and more until leastTime has passed:
	// a short run says little while caches, buffers and the clock rate settle.
	leastRuns = 3
	leastTime = 250 * time.Millisecond

	// From this size on, reporting progress within a run costs nothing measurable.
	longRunEntries = 1 << 24
)

// A trial is a matrix that can be decomposed again and again.
type trial struct {
	original, work *tiles.Matrix
	rank           int                 // what the result must have, or unset
	result         *pluq.Decomposition // of the last run; it lives in work
}

// generateTrial refuses a trial that will not fit before it spends any time.
func generateTrial(ctx context.Context, a *cli.App, r recipe) (*trial, error) {
	return newTrial(a, r.Shape, r.rank, func() (*tiles.Matrix, error) { return generate(ctx, a, r) })
}

// newTrial reserves a working copy of the matrix that load returns.
func newTrial(a *cli.App, s cli.Shape, rank int, load func() (*tiles.Matrix, error)) (*trial, error) {
	if err := holder.ReserveMatrix(a, "working copy", s); err != nil {
		return nil, err
	}
	if err := holder.ReserveElimination(a, s); err != nil {
		return nil, err
	}
	if err := holder.ReserveCheck(a, s); err != nil {
		return nil, err
	}
	original, err := load()
	if err != nil {
		return nil, err
	}
	return &trial{original: original, work: original.Clone(), rank: rank}, nil
}

// run times one decomposition.
func (t *trial) run(ctx context.Context, options []pluq.Option) (elapsed time.Duration, err error) {
	t.work.CopyFrom(t.original)
	start := time.Now()
	t.result, err = pluq.Decompose(ctx, t.work, options...)
	elapsed = max(time.Since(start), time.Nanosecond) // a coarse clock may not have moved
	if err == nil && t.rank != unset && t.result.Rank() != t.rank {
		err = fmt.Errorf("wrong result: rank %d for a matrix of rank %d", t.result.Rank(), t.rank)
	}
	return elapsed, err
}

// A timing is the best of some runs.
type timing struct {
	elapsed time.Duration
	runs    int
	workers int
	loads   []spread.Load // of each process, if there are several
}

// timeBest times the given number of runs, or for 0 the default.
func timeBest(ctx context.Context, a *cli.App, t *trial, runs int, options []pluq.Option) (timing, error) {
	best := timing{elapsed: math.MaxInt64, workers: a.Pool.Workers()}
	long := int64(t.work.Rows())*int64(t.work.Cols()) >= longRunEntries
	err := repeat(a, "timing", runs, func(report func(float64)) error {
		if !long {
			report = nil
		}
		elapsed, err := t.run(ctx, append(slices.Clip(options), pluq.WithProgress(report)))
		best.elapsed, best.runs = min(best.elapsed, elapsed), best.runs+1
		return err
	})
	return best, err
}

// repeat calls once the given number of times, or for 0 the default. If a bar
// is shown, once gets a function that takes the fraction of its run that is done.
func repeat(a *cli.App, label string, runs int, once func(report func(fraction float64)) error) error {
	bar := a.StartBar(label)
	defer bar.Stop()
	deadline := time.Now()
	if runs == 0 {
		runs, deadline = leastRuns, deadline.Add(leastTime)
	}
	for done := 0; done < runs || time.Now().Before(deadline); done++ {
		var report func(float64)
		if bar != nil {
			report = func(fraction float64) { bar.Set((float64(done) + fraction) / float64(runs)) }
		}
		if err := once(report); err != nil {
			return err
		}
		bar.Set(float64(done+1) / float64(runs))
	}
	return nil
}

// check tests the last result against the original.
func check(ctx context.Context, a *cli.App, t *trial) error {
	defer a.StartBar("checking").Stop()
	return verifyTrial(ctx, a, t)
}

func verifyTrial(ctx context.Context, a *cli.App, t *trial) error {
	if err := pluq.Verify(ctx, t.original, t.result, a.PluqOptions()...); err != nil {
		return fmt.Errorf("checking the result: %w", err)
	}
	return nil
}
