package sim

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/internal/patience"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// Costs is the time that the scheduler takes. With the zero Costs it takes none.
type Costs struct {
	Dispatch time.Duration // before every task
	Steal    time.Duration // on top, for a task from another worker's queue
	Wake     time.Duration // until a sleeping worker looks for a task
}

// ErrOneCPU is the error of [Measure] where two workers cannot run at once.
var ErrOneCPU = errors.New("measuring a steal takes two CPUs")

const (
	maxCost = time.Second // keeps the simulated clock from overflowing
	samples = 51
)

func (c Costs) validate() error {
	if min(c.Dispatch, c.Steal, c.Wake) < 0 || max(c.Dispatch, c.Steal, c.Wake) > maxCost {
		return fmt.Errorf("the scheduler's costs must lie between 0 and %v, not %+v", maxCost, c)
	}
	return nil
}

// Measure times the real scheduler on a pool of two workers, made with the given
// options. It takes about 50 ms, and needs two idle CPUs to be right.
func Measure(ctx context.Context, options ...sched.Option) (Costs, error) {
	if min(runtime.GOMAXPROCS(0), runtime.NumCPU()) < 2 {
		return Costs{}, ErrOneCPU
	}
	pool, err := sched.NewPool(append(slices.Clip(options), sched.WithWorkers(2))...)
	if err != nil {
		return Costs{}, err
	}
	defer pool.Close()
	var delays [3]time.Duration
	for k, probe := range []struct {
		width int
		pause time.Duration
	}{
		{1, 0},                  // the same worker goes on
		{2, 0},                  // the other is still looking
		{2, 3 * patience.Of(2)}, // the other has gone to sleep
	} {
		if delays[k], err = startDelay(ctx, pool, probe.width, probe.pause); err != nil {
			return Costs{}, err
		}
	}
	steal := max(delays[1]-delays[0], 0)
	return Costs{Dispatch: delays[0], Steal: steal, Wake: max(delays[2]-delays[0]-steal, 0)}, nil
}

// startDelay returns the median time from the end of a task that lasts for pause
// until all of its width successors run at once.
func startDelay(ctx context.Context, pool *sched.Pool, width int, pause time.Duration) (time.Duration, error) {
	g := dag.New()
	var round []*dag.Task
	for range samples {
		gate := g.Add(func(ctx context.Context) error {
			start := time.Now()
			return spinUntil(ctx, func() bool { return time.Since(start) >= pause })
		}).After(round...)
		var arrived atomic.Int32
		round = make([]*dag.Task, width)
		for k := range round {
			round[k] = g.Add(func(ctx context.Context) error {
				arrived.Add(1)
				return spinUntil(ctx, func() bool { return int(arrived.Load()) == width })
			}).After(gate).Kind("probe")
		}
	}
	t, err := trace.Record(ctx, func(ctx context.Context) error { return pool.Run(ctx, g) })
	if err != nil {
		return 0, err
	}
	byGate := make(map[int]time.Duration)
	for _, task := range t.Tasks {
		if task.Kind == "probe" {
			gate := task.After[0]
			byGate[gate] = max(byGate[gate], task.Start-t.Tasks[gate].End)
		}
	}
	return slices.Sorted(maps.Values(byGate))[samples/2], nil
}

// spinUntil keeps its processor: yielding would hand it to the worker whose
// waking is being timed.
func spinUntil(ctx context.Context, done func() bool) error {
	for !done() {
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
