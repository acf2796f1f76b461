package sched_test

import (
	"context"
	"fmt"
	"maps"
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

// BenchmarkStream passes ten million tasks through a window of 1024, each reading
// one of 1000 cells and writing the next. It reports all that Go took from the system.
func BenchmarkStream(b *testing.B) {
	const tasks = 10_000_000
	cells := make([]int, 1000)
	for range b.N {
		clear(cells)
		err := sched.Stream(b.Context(), 1024, func(ctx context.Context, submit func(context.Context, *dag.Graph) error) (err error) {
			for i := 0; i < tasks && err == nil; i++ {
				g, from, to := dag.New(), &cells[i%len(cells)], &cells[(i+1)%len(cells)]
				g.Add(func(context.Context) error { *to = *from + 1; return nil }).Reads(from).Writes(to)
				err = submit(ctx, g)
			}
			return err
		})
		if err != nil || cells[0] != tasks {
			b.Fatalf("the count reached %d, with error %v", cells[0], err)
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
	reportPerTask(b, tasks)
}

// BenchmarkEmptyCalls times calls that do nothing, from outside the pool and from a task.
func BenchmarkEmptyCalls(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(calls)) {
		repeat := func(ctx context.Context, n int) (err error) {
			for i := 0; i < n && err == nil; i++ {
				err = calls[name](ctx, nothing)
			}
			return err
		}
		b.Run(name+"/outside", func(b *testing.B) {
			if err := repeat(b.Context(), b.N); err != nil {
				b.Fatal(err)
			}
		})
		b.Run(name+"/inside", func(b *testing.B) {
			mustRun(b, sched.Default(), single(func(ctx context.Context) error { return repeat(ctx, b.N) }))
		})
	}
}
