package sched_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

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

// patience is how long a test waits for what must happen, before it calls that a hang.
const patience = 20 * time.Second

// background calls a function on a new goroutine. Its result waits for the error,
// and ends the test if that does not come.
func background(t *testing.T, call func() error) (result func() error) {
	done := make(chan error, 1)
	go func() { done <- call() }()
	return func() error {
		t.Helper()
		select {
		case err := <-done:
			return err
		case <-time.After(patience):
			t.Fatal("the call hangs")
			return nil
		}
	}
}

func mustEnd(t *testing.T, call func() error) {
	t.Helper()
	if err := background(t, call)(); err != nil {
		t.Fatal(err)
	}
}

// eventually waits until a condition holds.
func eventually(condition func() bool) {
	for !condition() {
		time.Sleep(20 * time.Microsecond)
	}
}

// keepBusy has a task on every worker until the test ends. They sleep rather than
// block, so the pool takes them to be at work.
func keepBusy(t *testing.T, pool *sched.Pool) {
	var started atomic.Int32
	var stop atomic.Bool
	g := dag.New()
	for range pool.Workers() {
		g.Add(func(context.Context) error { started.Add(1); eventually(stop.Load); return nil })
	}
	result := background(t, func() error { return pool.Run(context.Background(), g) })
	t.Cleanup(func() { stop.Store(true); _ = result() })
	eventually(func() bool { return int(started.Load()) == pool.Workers() })
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// gauge counts the tasks that are under way, and has a limit for them.
type gauge struct {
	limit     *dag.Limit
	size      int32
	now, most atomic.Int32
}

func newGauge(size int32) *gauge { return &gauge{limit: dag.NewLimit(int(size)), size: size} }

func (g *gauge) enter() int32 {
	now := g.now.Add(1)
	for most := g.most.Load(); most < now && !g.most.CompareAndSwap(most, now); {
		most = g.most.Load()
	}
	return now
}

func (g *gauge) leave() { g.now.Add(-1) }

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
