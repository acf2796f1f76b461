package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

// orderCases are what the orders are compared on. At full rank the two inputs are alike.
var orderCases = []struct {
	input
	sixteenths int // of full rank
}{{leu, 1}, {leu, 8}, {dense, 1}, {dense, 8}, {dense, 16}}

// A contender is an order, with a second graph that asks what if it were otherwise.
type contender struct {
	order  pluq.Order
	names  [2]string
	whatIf func(recorded *trace.Trace, workers int) *trace.Trace
}

var contenders = [...]contender{
	{pluq.ZCurve, [2]string{"Z-curve", "Z-curve, G after F"}, gAfterF},
	{pluq.RowMajor, [2]string{"Row-major", "Row-major, shared searches"}, shareSearches},
}

func gAfterF(recorded *trace.Trace, _ int) *trace.Trace {
	inTurn, _ := recorded.Serialize("PLUQ(F)", "PLUQ(G)")
	return inTurn
}

// shareSearches divides the time of each base case by the workers. No parallel
// base case could do better.
func shareSearches(recorded *trace.Trace, workers int) *trace.Trace {
	shared := *recorded
	shared.Tasks = slices.Clone(recorded.Tasks)
	for i, t := range shared.Tasks {
		if t.Kind == "pluq" && strings.HasPrefix(t.Name, "PLUQ(") {
			shared.Tasks[i].End, shared.Tasks[i].Bytes = t.Start+t.Duration()/time.Duration(workers), t.Bytes/int64(workers)
		}
	}
	return &shared
}

// A prediction is what the analysis and the simulator say of one graph.
type prediction struct{ work, span, elapsed time.Duration }

func (c *config) compareOrders(ctx context.Context) error {
	costs, err := sim.Measure(ctx)
	if err != nil {
		return err
	}
	n := c.orderSize
	c.table("Z-curve against row-major order", fmt.Sprintf(
		"n = %d, the median of %d. Each graph is the one that so many workers would get, recorded on one. Speed-ups are simulated, with %v a task, "+
			"%v a steal and %v a wake-up, and all are taken against the measured one-worker time of the faster order. "+
			"\"G after F\" is the Z-curve's recording with an edge from every PLUQ(F) to its PLUQ(G); where G looks ahead, "+
			"the product that updates it is inside PLUQ(G) and waits too. \"Shared searches\" is the row-major recording "+
			"with the time of every base case divided by the workers.",
		n, c.runs, costs.Dispatch, costs.Steal, costs.Wake),
		"Input", "Rank", "One worker", "Workers", "Graph", "Work", "Span", "Parallelism", "Simulated speed-up")
	for _, oc := range orderCases {
		s, err := oc.subject(ctx, n, n*oc.sixteenths/16)
		if err != nil {
			return err
		}
		for _, workers := range c.simulated {
			if err := c.compareOrdersOn(ctx, oc.name, s, workers, costs); err != nil {
				return err
			}
		}
	}
	return nil
}

// compareOrdersOn lets the orders take turns, since the machine's speed drifts.
func (c *config) compareOrdersOn(ctx context.Context, name string, s *subject, workers int, costs sim.Costs) error {
	pool, err := sched.NewPool(sched.WithWorkers(1))
	if err != nil {
		return err
	}
	defer pool.Close()
	var serial [len(contenders)][]time.Duration
	var predictions [len(contenders)][2][]prediction
	for range c.runs {
		for i, contender := range contenders {
			order := pluq.WithOrder(contender.order)
			elapsed, err := s.time(ctx, 1, 1, order)
			if err != nil {
				return err
			}
			serial[i] = append(serial[i], elapsed)
			recorded, err := s.record(ctx, pluq.WithPool(pool), order, pluq.WithTiles(tiles.WithPlannedWorkers(workers)))
			if err != nil {
				return err
			}
			for k, graph := range []*trace.Trace{recorded, contender.whatIf(recorded, workers)} {
				p, err := predict(graph, workers, costs)
				if err != nil {
					return err
				}
				predictions[i][k] = append(predictions[i][k], p)
			}
		}
	}
	fastest := min(median(serial[0], cmp.Compare), median(serial[1], cmp.Compare))
	for i, contender := range contenders {
		for k, graph := range contender.names {
			p := median(predictions[i][k], func(x, y prediction) int { return cmp.Compare(x.elapsed, y.elapsed) })
			c.row(name, strconv.Itoa(s.rank), seconds(median(serial[i], cmp.Compare)), strconv.Itoa(workers), graph, seconds(p.work),
				fmt.Sprintf("%.1f ms", p.span.Seconds()*1000), fmt.Sprintf("%.0f", p.work.Seconds()/p.span.Seconds()),
				fmt.Sprintf("%.1f", fastest.Seconds()/p.elapsed.Seconds()))
		}
	}
	return nil
}

func median[T any](values []T, compare func(x, y T) int) T {
	return slices.SortedFunc(slices.Values(values), compare)[len(values)/2]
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
