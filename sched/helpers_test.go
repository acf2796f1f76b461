package sched_test

import (
	"context"
	"testing"

	"go.uber.org/goleak"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func newPool(tb testing.TB, workers int, options ...sched.Option) *sched.Pool {
	tb.Helper()
	pool, err := sched.NewPool(append(options, sched.WithWorkers(workers))...)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(pool.Close)
	return pool
}

func mustRun(tb testing.TB, pool *sched.Pool, g *dag.Graph) {
	if err := pool.Run(context.Background(), g); err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}

// single returns a graph of one task.
func single(body func(context.Context) error) *dag.Graph {
	g := dag.New()
	g.Add(body)
	return g
}

func nothing(context.Context) error { return nil }
