package sim

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/internal/patience"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// Costs is the time that the scheduler and the memory take. With the zero Costs they take none.
type Costs struct {
	Dispatch time.Duration // before every task
	Steal    time.Duration // on top, for a task from another worker's queue
	Wake     time.Duration // until a sleeping worker looks for a task

	Transfer  time.Duration // on top, for each MiB of a task's bytes that another worker's cache holds
	Cache     int64         // the bytes of recent tasks that the recording found in its cache
	Bandwidth float64       // the bytes a second that all tasks together can move; 0 is no limit
}

// ErrOneCPU is the error of [Measure] where two workers cannot run at once.
var ErrOneCPU = errors.New("measuring a steal takes two CPUs")

const (
	maxCost = time.Second // keeps the simulated clock from overflowing
	samples = 51
)

// validate takes a valid trace.
func (c Costs) validate(t *trace.Trace) error {
	const longest = 10 * 24 * time.Hour // that a trace can hold
	var bytes float64
	for i := range t.Tasks {
		bytes += float64(t.Tasks[i].Bytes)
	}
	switch {
	case min(c.Dispatch, c.Steal, c.Wake, c.Transfer) < 0 || max(c.Dispatch, c.Steal, c.Wake, c.Transfer) > maxCost:
		return fmt.Errorf("the scheduler's costs must lie between 0 and %v, not %+v", maxCost, c)
	case c.Cache < 0 || c.Bandwidth < 0 || math.IsNaN(c.Bandwidth):
		return fmt.Errorf("the cache and the bandwidth must be at least 0, not %d and %v", c.Cache, c.Bandwidth)
	case c.Bandwidth > 0 && bytes/c.Bandwidth > longest.Seconds() || bytes/mebibyte*float64(c.Transfer) > float64(longest):
		return fmt.Errorf("moving the tasks' %.0f bytes would take more than ten days, which is too long to simulate", bytes)
	}
	return nil
}

// Measure times the real scheduler and caches on a pool of two workers, made with
// the given options. It takes about 50 ms, and needs two idle CPUs to be right. It
// leaves the bandwidth unlimited.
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
	transfer, err := transferDelay(ctx, pool)
	if err != nil {
		return Costs{}, err
	}
	steal := max(delays[1]-delays[0], 0)
	return Costs{
		Dispatch: delays[0], Steal: steal, Wake: max(delays[2]-delays[0]-steal, 0),
		Transfer: transfer, Cache: int64(numa.Caches().L3),
	}, nil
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
