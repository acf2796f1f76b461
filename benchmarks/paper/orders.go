package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

// rankSixteenths are the ranks that the orders are compared at.
var rankSixteenths = []int{1, 4, 8, 12, 16}

// A prediction is what the analysis and the simulator say of one graph.
type prediction struct{ work, span, elapsed time.Duration }

func (c *config) compareOrders(ctx context.Context) error {
	costs, err := sim.Measure(ctx)
	if err != nil {
		return err
	}
	n := c.orderSize
	c.table("Z-curve against row-major order", fmt.Sprintf(
		"n = %d, best of %d. Each graph is the one that so many workers would get, recorded on one. Speed-ups are simulated, with %v a task, "+
			"%v a steal and %v a wake-up, and all are taken against the measured one-worker time of the faster order. "+
			"\"G after F\" is the Z-curve's recording with an edge from every PLUQ(F) to its PLUQ(G); where G looks ahead, "+
			"the product that updates it is inside PLUQ(G) and waits too.",
		n, c.runs, costs.Dispatch, costs.Steal, costs.Wake),
		"Rank", "One worker", "Workers", "Graph", "Work", "Span", "Parallelism", "Simulated speed-up")
	for _, sixteenths := range rankSixteenths {
		s, err := newSubject(ctx, n, n*sixteenths/16)
		if err != nil {
			return err
		}
		if err := c.compareOrdersOn(ctx, s, costs); err != nil {
			return err
		}
	}
	return nil
}

func (c *config) compareOrdersOn(ctx context.Context, s *subject, costs sim.Costs) error {
	orders := []pluq.Order{pluq.ZCurve, pluq.RowMajor}
	serial := make([]time.Duration, len(orders))
	for i, order := range orders {
		var err error
		if serial[i], err = s.time(ctx, 1, c.runs, pluq.WithOrder(order)); err != nil {
			return err
		}
	}
	for _, workers := range c.simulated {
		report := func(name string, oneWorker time.Duration, p prediction) {
			c.row(strconv.Itoa(s.rank), seconds(oneWorker), strconv.Itoa(workers), name, seconds(p.work), fmt.Sprintf("%.1f ms", p.span.Seconds()*1000),
				fmt.Sprintf("%.0f", p.work.Seconds()/p.span.Seconds()), fmt.Sprintf("%.1f", slices.Min(serial).Seconds()/p.elapsed.Seconds()))
		}
		recorded, z, err := c.predictBest(ctx, s, pluq.ZCurve, workers, costs)
		if err != nil {
			return err
		}
		report("Z-curve", serial[0], z)
		// At full rank F and G are empty, and there is nothing to ask.
		if inTurn, edges := recorded.Serialize("PLUQ(F)", "PLUQ(G)"); edges > 0 {
			p, err := predict(inTurn, workers, costs)
			if err != nil {
				return err
			}
			report("Z-curve, G after F", serial[0], p)
		}
		_, rows, err := c.predictBest(ctx, s, pluq.RowMajor, workers, costs)
		if err != nil {
			return err
		}
		report("Row-major", serial[1], rows)
	}
	return nil
}

// predictBest returns the recording whose replay is fastest, and its prediction.
func (c *config) predictBest(ctx context.Context, s *subject, order pluq.Order, workers int, costs sim.Costs) (kept *trace.Trace, best prediction, err error) {
	pool, err := sched.NewPool(sched.WithWorkers(1))
	if err != nil {
		return nil, best, err
	}
	defer pool.Close()
	for range c.runs {
		recorded, err := s.record(ctx, pluq.WithPool(pool), pluq.WithOrder(order), pluq.WithTiles(tiles.WithPlannedWorkers(workers)))
		if err != nil {
			return nil, best, err
		}
		p, err := predict(recorded, workers, costs)
		if err != nil {
			return nil, best, err
		}
		if kept == nil || p.elapsed < best.elapsed {
			kept, best = recorded, p
		}
	}
	return kept, best, nil
}

func (s *subject) record(ctx context.Context, options ...pluq.Option) (*trace.Trace, error) {
	s.reset()
	var d *pluq.Decomposition
	recorded, err := trace.Record(ctx, func(ctx context.Context) (err error) {
		d, err = pluq.Decompose(ctx, s.work, options...)
		return err
	})
	if err != nil {
		return nil, err
	}
	return recorded, s.check(d)
}

func predict(t *trace.Trace, workers int, costs sim.Costs) (prediction, error) {
	analysis, err := t.Analyze()
	if err != nil {
		return prediction{}, err
	}
	replay, err := sim.Run(t, workers, costs)
	if err != nil {
		return prediction{}, err
	}
	return prediction{analysis.Work, analysis.Span, replay.Elapsed()}, nil
}
