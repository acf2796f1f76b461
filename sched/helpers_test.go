package sched_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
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

var errBroken = errors.New("broken")

// onPools runs a test on pools of one, two and more workers than there are CPUs.
func onPools(t *testing.T, test func(t *testing.T, pool *sched.Pool)) {
	for _, workers := range []int{1, 2, 7} {
		t.Run(fmt.Sprint(workers, " workers"), func(t *testing.T) { test(t, newPool(t, workers)) })
	}
}

// rendezvous returns a task that blocks until n calls of it are running.
func rendezvous(n int) func(context.Context) error {
	var arrived sync.WaitGroup
	arrived.Add(n)
	return func(context.Context) error {
		arrived.Done()
		arrived.Wait()
		return nil
	}
}

// requireAllWorkers hangs if the pool has lost a worker.
func requireAllWorkers(t testing.TB, pool *sched.Pool) {
	g, meet := dag.New(), rendezvous(pool.Workers())
	for range pool.Workers() {
		g.Add(meet)
	}
	mustRun(t, pool, g)
}

// occupy starts a run whose task holds a worker until release is called, which
// returns the run's error.
func occupy(pool *sched.Pool, g *dag.Graph) (release func() error) {
	started, proceed, result := make(chan struct{}), make(chan struct{}), make(chan error)
	g.Add(func(context.Context) error {
		close(started)
		<-proceed
		return nil
	})
	go func() { result <- pool.Run(context.Background(), g) }()
	<-started
	return func() error {
		close(proceed)
		return <-result
	}
}

// journal notes the order in which tasks ran.
type journal struct {
	mu    sync.Mutex
	names []string
}

func (j *journal) task(name string) func(context.Context) error {
	return func(context.Context) error {
		j.mu.Lock()
		defer j.mu.Unlock()
		j.names = append(j.names, name)
		return nil
	}
}

func (j *journal) require(t *testing.T, want string) {
	t.Helper()
	if got := strings.Join(j.names, " "); got != want {
		t.Errorf("tasks ran as %q, want %q", got, want)
	}
}
