package studies

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/scaling"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

// An experiment takes the timings of a scaling study.
type experiment struct {
	*cli.App
	*scaleFlags
	name   string // of the file, if the matrix is read from one
	base   recipe // or else what one worker gets
	trial  *trial
	costs  sim.Costs
	traced int // the measured count of workers that is also recorded, or 0

	subject                     cli.RankReport // the matrix that one worker got
	title                       string
	series                      []scaling.Series
	lastMeasured, lastSimulated *trace.Trace
}

func (e *experiment) prepare(ctx context.Context, args []string) (err error) {
	if len(args) > 0 {
		if err := holder.Check(e.App, args[0]); err != nil {
			return err
		}
		e.name = cli.InputName(args[0])
		m, err := holder.ReadDense(ctx, e.App, args[0])
		if err != nil {
			return err
		}
		e.trial, err = newTrial(e.App, cli.ShapeOf(m), unset, func() (*tiles.Matrix, error) { return m, nil })
		return err
	}
	if e.base, err = newRecipe(e.App, e.matrix); err != nil {
		return err
	}
	if e.weak && e.base.rank == 0 {
		return cli.UsageErrorf("--weak needs work to grow, and a matrix of rank 0 takes none")
	}
	e.trial, err = generateTrial(ctx, e.App, e.base)
	return err
}

// run times each count of workers, the first of which is 1, and simulates the
// others. If keepTrace is set, the last count is also recorded.
func (e *experiment) run(ctx context.Context, measured []int, keepTrace bool) (err error) {
	if len(e.simulated.workers) > 0 {
		if e.costs, err = e.simulated.costs(ctx, e.App); err != nil {
			return err
		}
	}
	for _, workers := range measured {
		e.series = append(e.series, scaling.Series{Workers: workers})
	}
	for _, workers := range e.simulated.workers {
		e.series = append(e.series, scaling.Series{Workers: workers, Simulated: true})
	}
	if keepTrace {
		e.traced = slices.Max(measured)
	}
	if !e.weak {
		return e.takeTurns(ctx, e.series)
	}
	for i := range e.series { // each has a matrix of its own
		if err := e.grow(ctx, &e.series[i]); err != nil {
			return err
		}
		if err := e.takeTurns(ctx, e.series[i:i+1]); err != nil {
			return err
		}
	}
	return nil
}

// takeTurns runs each series once a round, so that a machine whose speed drifts
// treats them all alike.
func (e *experiment) takeTurns(ctx context.Context, series []scaling.Series) error {
	options := make([][]pluq.Option, len(series))
	for i, s := range series {
		workers := s.Workers
		if s.Simulated {
			workers = 1
		}
		pool, err := e.NewPool(workers)
		if err != nil {
			return err
		}
		defer pool.Close()
		options[i] = e.PluqOptions(pluq.WithPool(pool), pluq.WithTiles(tiles.WithPlannedWorkers(s.Workers)))
	}
	return repeat(e.App, "timing", e.runs, func(report func(float64)) error {
		for i := range series {
			if err := e.turn(ctx, &series[i], options[i]); err != nil {
				return err
			}
			if report != nil {
				report(float64(i+1) / float64(len(series)))
			}
		}
		return nil
	})
}

// turn adds a time to s. The first turn also checks the result.
func (e *experiment) turn(ctx context.Context, s *scaling.Series, options []pluq.Option) error {
	once := e.measure
	if s.Simulated {
		once = e.simulate
	}
	if err := once(ctx, s, options); err != nil || len(s.Times) > 1 {
		return err
	}
	if !s.Simulated && s.Workers == e.traced { // in a run of its own, so that the timings are not of traced ones
		recorded, graph, err := e.recordRun(ctx, options)
		if err != nil {
			return err
		}
		e.lastMeasured, recorded.Workers, s.Parallelism = recorded, s.Workers, graph.Parallelism()
	}
	if e.title == "" {
		e.subject, e.title = cli.RankReport{Heading: cli.ShapeOf(e.trial.original).Heading(), Rank: e.trial.result.Rank()}, e.describeTrial()
	}
	return verifyTrial(ctx, e.App, e.trial)
}

func (e *experiment) measure(ctx context.Context, s *scaling.Series, options []pluq.Option) error {
	elapsed, err := e.trial.run(ctx, options)
	s.Times = append(s.Times, elapsed)
	return err
}

// simulate replays a new recording, and keeps the replay if it is the best so far.
func (e *experiment) simulate(ctx context.Context, s *scaling.Series, options []pluq.Option) error {
	recorded, graph, err := e.recordRun(ctx, options)
	if err != nil {
		return err
	}
	replay, err := sim.Run(recorded, s.Workers, e.costs)
	if err != nil {
		return err
	}
	if s.Times = append(s.Times, replay.Elapsed()); replay.Elapsed() > slices.Min(s.Times) {
		return nil
	}
	s.Parallelism, s.Limit = graph.Parallelism(), scaling.LimitOf(graph, s.Workers, e.costs.Bandwidth)
	if s.Workers == slices.Max(e.simulated.workers) {
		e.lastSimulated = replay
	}
	return nil
}

// recordRun traces one decomposition.
func (e *experiment) recordRun(ctx context.Context, options []pluq.Option) (*trace.Trace, *trace.Analysis, error) {
	e.trial.work.CopyFrom(e.trial.original)
	t, err := trace.Record(ctx, func(ctx context.Context) (err error) {
		e.trial.result, err = pluq.Decompose(ctx, e.trial.work, options...)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	t.Title = e.describeTrial()
	graph, err := t.Analyze()
	return t, graph, err
}

// grow makes the trial's sides and rank the cube root of the workers times the
// base's, which multiplies the operations by about the workers.
func (e *experiment) grow(ctx context.Context, s *scaling.Series) (err error) {
	scaled := func(n int) int { return int(min(math.Round(float64(n)*math.Cbrt(float64(s.Workers))), tiles.MaxSide)) }
	r := e.base
	r.Rows, r.Cols, r.rank = scaled(r.Rows), scaled(r.Cols), scaled(r.rank)
	s.Rows, s.Cols, s.Load = r.Rows, r.Cols, r.operations()/e.base.operations()
	if r.Shape == cli.ShapeOf(e.trial.original) && r.rank == e.trial.rank {
		return nil
	}
	e.trial, e.Budget = nil, memlimit.NewBudget(e.Budget.Limit()) // the last matrix is let go
	e.trial, err = generateTrial(ctx, e.App, r)
	return err
}

func (e *experiment) describeTrial() string {
	s := cli.ShapeOf(e.trial.original)
	text := fmt.Sprintf("%v over %v, rank %d", s, s.Field, e.trial.result.Rank())
	if e.name != "" {
		text = e.name + ", " + text
	}
	return text
}
