package studies

import (
	"context"
	"math"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/spread"
	"github.com/pluqpar/pluqpar/tiles"
)

// A subject is the matrix of a recipe, as one process holds it or a crew.
type subject interface {
	// timeBest times the given number of runs, or for 0 the default.
	timeBest(ctx context.Context, runs int) (timing, error)

	// check tests the result of the last.
	check(ctx context.Context) error
}

func newSubject(ctx context.Context, a *cli.App, r recipe) (subject, error) {
	if a.Crew == nil {
		t, err := generateTrial(ctx, a, r)
		return ownSubject{a, t}, err
	}
	job, err := spread.Start(ctx, a)
	return crewSubject{a, job.NewTrial(r.Field, tiles.Recipe{Rows: r.Rows, Cols: r.Cols, Rank: r.rank, Seed: r.seed, Dense: r.dense})}, err
}

type ownSubject struct {
	app   *cli.App
	trial *trial
}

func (s ownSubject) timeBest(ctx context.Context, runs int) (timing, error) {
	return timeBest(ctx, s.app, s.trial, runs, s.app.PluqOptions())
}

func (s ownSubject) check(ctx context.Context) error { return check(ctx, s.app, s.trial) }

type crewSubject struct {
	app   *cli.App
	trial *spread.Trial
}

func (s crewSubject) timeBest(ctx context.Context, runs int) (timing, error) {
	best := timing{elapsed: math.MaxInt64}
	for _, seat := range s.app.Seats {
		best.workers += seat.Workers
	}
	err := repeat(s.app, "timing", runs, func(func(float64)) error {
		elapsed, loads, err := s.trial.Run(ctx)
		if best.runs++; elapsed < best.elapsed {
			best.elapsed, best.loads = elapsed, loads
		}
		return err
	})
	return best, err
}

func (s crewSubject) check(ctx context.Context) error { return s.trial.Check(ctx) }
