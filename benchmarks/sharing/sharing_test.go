package sharing

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

const samples = 300

func must(tb testing.TB, err error) {
	if err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}

func matrix(tb testing.TB, n int) *tiles.Matrix {
	field, err := tiles.NewField(1009)
	must(tb, err)
	a, err := tiles.RandomDense(tb.Context(), field, n, n, n, 1)
	must(tb, err)
	return a
}

// load has so many goroutines decompose matrices of order n, until the benchmark ends.
func load(b *testing.B, callers, n int) {
	a := matrix(b, n)
	var running sync.WaitGroup
	b.Cleanup(running.Wait)
	for range callers {
		running.Go(func() {
			for b.Context().Err() == nil {
				_, _ = pluq.Decompose(b.Context(), a.Clone())
			}
		})
	}
	time.Sleep(100 * time.Millisecond)
}

// quantiles times call, after pauses that keep it out of step with the load.
func quantiles(b *testing.B, n int, call func() time.Duration) (median time.Duration) {
	times := make([]time.Duration, n*b.N)
	for i := range times {
		time.Sleep(rand.N(10 * time.Millisecond))
		times[i] = call()
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "ms-median")
	b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "ms-p99")
	b.ReportMetric(times[len(times)-1].Seconds()*1000, "ms-worst")
	return times[len(times)/2]
}

func spin(while time.Duration) {
	for start := time.Now(); time.Since(start) < while; { //nolint:revive // the loop is the work
	}
}

func timeLoop(b *testing.B, eachRange time.Duration) {
	quantiles(b, samples, func() time.Duration {
		start := time.Now()
		must(b, sched.For(b.Context(), 8, 1, func(context.Context, int, int) error { spin(eachRange); return nil }))
		return time.Since(start)
	})
}

func BenchmarkEmptyLoopBesideFour(b *testing.B) {
	load(b, 4, 2000)
	timeLoop(b, 0)
}

func BenchmarkShortLoopBesideOneLarge(b *testing.B) {
	load(b, 1, 8000)
	timeLoop(b, time.Millisecond/8)
}

func BenchmarkDecomposeBesideFour(b *testing.B) {
	a := matrix(b, 4000)
	decompose := func() time.Duration {
		work := a.Clone()
		start := time.Now()
		_, err := pluq.Decompose(b.Context(), work)
		must(b, err)
		return time.Since(start)
	}
	alone := quantiles(b, 7, decompose)
	load(b, 4, 2000)
	b.ReportMetric(float64(quantiles(b, 7, decompose))/float64(alone), "times-alone")
}

// BenchmarkDeadline reports how long after its deadline a Run returns, while every
// worker is in a task that computes. A bare wait shows how much of that is Go's,
// which has to preempt a worker first.
func BenchmarkDeadline(b *testing.B) {
	g := dag.New()
	g.Add(func(context.Context) error { return nil })
	b.Run("Run", func(b *testing.B) { timeDeadline(b, func(ctx context.Context) error { return sched.Run(ctx, g) }) })
	b.Run("bare", func(b *testing.B) {
		timeDeadline(b, func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() })
	})
}

func timeDeadline(b *testing.B, wait func(context.Context) error) {
	const timeout = 20 * time.Millisecond
	var running sync.WaitGroup
	b.Cleanup(running.Wait)
	running.Go(func() {
		_ = sched.For(b.Context(), sched.Default().Workers(), 1, func(ctx context.Context, _, _ int) error {
			for ctx.Err() == nil {
				spin(time.Microsecond)
			}
			return nil
		})
	})
	time.Sleep(100 * time.Millisecond)
	quantiles(b, samples/3, func() time.Duration {
		start := time.Now()
		ctx, cancel := context.WithTimeout(b.Context(), timeout)
		defer cancel()
		if err := wait(ctx); !errors.Is(err, context.DeadlineExceeded) {
			b.Fatalf("got %v", err)
		}
		return time.Since(start) - timeout
	})
}

func TestDecomposeInsideAOnceThatALoopWaitsFor(t *testing.T) {
	const n = 1000
	a, rank := matrix(t, n), 0
	var once sync.Once
	var blocked atomic.Int32
	inside, result := make(chan struct{}), make(chan error, 2)
	go once.Do(func() {
		for close(inside); int(blocked.Load()) < sched.Default().Workers(); {
			time.Sleep(time.Millisecond)
		}
		d, err := pluq.Decompose(t.Context(), a)
		if err == nil {
			rank = d.Rank()
		}
		result <- err
	})
	<-inside
	go func() {
		result <- sched.For(t.Context(), 1000, 1, func(context.Context, int, int) error {
			blocked.Add(1)
			once.Do(func() {})
			return nil
		})
	}()
	for range 2 {
		select {
		case err := <-result:
			must(t, err)
		case <-time.After(20 * time.Second):
			t.Fatal("the two wait for each other")
		}
	}
	if rank != n {
		t.Errorf("the rank is %d, want %d", rank, n)
	}
}
