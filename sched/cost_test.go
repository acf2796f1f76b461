package sched_test

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

// BenchmarkShapes builds and runs graphs of empty tasks at two sizes, to show
// that the cost of a task does not grow with the graph.
func BenchmarkShapes(b *testing.B) {
	shapes := []struct {
		name  string
		build func(g *dag.Graph, tasks int)
	}{
		{"chain", func(g *dag.Graph, tasks int) {
			var last *dag.Task
			for range tasks {
				last = g.Add(nothing).After(last)
			}
		}},
		{"fan", func(g *dag.Graph, tasks int) {
			source, sink := g.Add(nothing), g.Add(nothing)
			for range tasks - 2 {
				sink.After(g.Add(nothing).After(source))
			}
		}},
		{"inferred", func(g *dag.Graph, tasks int) {
			cells := make([]int, 1000)
			for i := range tasks {
				g.Add(nothing).Reads(&cells[(i+1)%len(cells)]).Writes(&cells[i%len(cells)])
			}
		}},
		{"expand", func(g *dag.Graph, tasks int) { g.Expand(halves(tasks)) }},
	}
	for _, shape := range shapes {
		for _, tasks := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(shape.name, "/", tasks), func(b *testing.B) {
				pool := newPool(b, runtime.GOMAXPROCS(0))
				for range b.N {
					g := dag.New()
					shape.build(g, tasks)
					mustRun(b, pool, g)
				}
				reportPerTask(b, tasks)
			})
		}
	}
}

// halves returns the root of a binary tree of so many expanding tasks.
func halves(tasks int) func(context.Context, *dag.Graph) error {
	return func(_ context.Context, sub *dag.Graph) error {
		for _, half := range []int{tasks / 2, (tasks - 1) / 2} {
			if half > 0 {
				sub.Expand(halves(half))
			}
		}
		return nil
	}
}

func busy(duration time.Duration) {
	for start := time.Now(); time.Since(start) < duration; { //nolint:revive // the loop is the work
	}
}

// BenchmarkShortRun times Run on graphs of 25 µs tasks: back to back, and after
// a pause in which the workers have gone to sleep.
func BenchmarkShortRun(b *testing.B) {
	for _, pause := range []time.Duration{0, time.Millisecond} {
		for _, tasks := range []int{1, 4, 40} {
			b.Run(fmt.Sprintf("pause=%v/work=%v", pause, time.Duration(tasks)*shortTask), func(b *testing.B) {
				g := dag.New()
				for range tasks {
					g.Add(func(context.Context) error { busy(shortTask); return nil })
				}
				reportLatency(b, g, pause)
			})
		}
	}
}

// BenchmarkShortLoops times 1 ms of work in five loops, one after the other.
func BenchmarkShortLoops(b *testing.B) {
	reportLatency(b, single(func(ctx context.Context) (err error) {
		for i := 0; i < 5 && err == nil; i++ {
			err = sched.For(ctx, 8, 1, func(context.Context, int, int) error { busy(shortTask); return nil })
		}
		return err
	}), 0)
}

const shortTask = 25 * time.Microsecond

// reportLatency reports the median time of a run as ns/op, with two percentiles and the mean.
func reportLatency(b *testing.B, g *dag.Graph, pause time.Duration) {
	pool := newPool(b, runtime.GOMAXPROCS(0))
	times := make([]time.Duration, b.N)
	var total time.Duration
	for i := range times {
		time.Sleep(pause)
		start := time.Now()
		mustRun(b, pool, g)
		times[i] = time.Since(start)
		total += times[i]
	}
	slices.Sort(times)
	b.ReportMetric(float64(times[b.N/2]), "ns/op")
	b.ReportMetric(float64(times[b.N/10]), "ns-p10")
	b.ReportMetric(float64(times[b.N*9/10]), "ns-p90")
	b.ReportMetric(float64(total)/float64(b.N), "ns-mean")
}
