package sched_test

import (
	"context"
	"runtime"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func reportPerTask(b *testing.B, tasks int) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(tasks), "ns/task")
}

func fib(ctx context.Context, n int) (int, error) {
	if n < 2 {
		return n, nil
	}
	x, y, err := sched.Split(ctx, fib, n-2, n-1)
	return x + y, err
}

func fibByClosures(ctx context.Context, n int) (int, error) {
	if n < 2 {
		return n, nil
	}
	var x, y int
	err := sched.Join(ctx,
		func(ctx context.Context) (err error) { x, err = fibByClosures(ctx, n-2); return err },
		func(ctx context.Context) (err error) { y, err = fibByClosures(ctx, n-1); return err })
	return x + y, err
}

// BenchmarkForkJoin computes fib(30) with a stealable task for each inner call.
func BenchmarkForkJoin(b *testing.B) { benchmarkFib(b, fib) }

// BenchmarkJoinClosures does the same, and pays for two allocations a task.
func BenchmarkJoinClosures(b *testing.B) { benchmarkFib(b, fibByClosures) }

func benchmarkFib(b *testing.B, fib func(context.Context, int) (int, error)) {
	const n, want, innerCalls = 30, 832040, 1346268
	pool := newPool(b, runtime.GOMAXPROCS(0))
	for range b.N {
		var got int
		mustRun(b, pool, single(func(ctx context.Context) (err error) {
			got, err = fib(ctx, n)
			return err
		}))
		if got != want {
			b.Fatalf("fib(%d) = %d, want %d", n, got, want)
		}
	}
	reportPerTask(b, innerCalls)
}

// BenchmarkWavefront builds and runs a grid in which each cell follows its upper
// and left neighbours.
func BenchmarkWavefront(b *testing.B) {
	const n = 512
	pool := newPool(b, runtime.GOMAXPROCS(0))
	for range b.N {
		depth := new([n * n]int32)
		g := dag.New()
		var above [n]*dag.Task
		for i := range n {
			var left *dag.Task
			for j := range n {
				left = g.Add(func(context.Context) error {
					var deepest int32
					if i > 0 {
						deepest = depth[(i-1)*n+j]
					}
					if j > 0 {
						deepest = max(deepest, depth[i*n+j-1])
					}
					depth[i*n+j] = deepest + 1
					return nil
				}).After(above[j], left)
				above[j] = left
			}
		}
		mustRun(b, pool, g)
		if got := depth[n*n-1]; got != 2*n-1 {
			b.Fatalf("the last cell has depth %d, want %d", got, 2*n-1)
		}
	}
	reportPerTask(b, n*n)
}
