package sched_test

import (
	"context"
	"fmt"
	"golang.org/x/sys/unix"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched"
)

// affinity returns the CPUs of a thread; 0 is the calling one.
func affinity(thread int) (cpus []int) {
	set := unix.NewCPUSet(1 << 13)
	if unix.SchedGetaffinityDynamic(thread, set) != nil {
		return nil
	}
	for cpu := range 1 << 13 {
		if set.IsSet(cpu) {
			cpus = append(cpus, cpu)
		}
	}
	return cpus
}

func allowedCPUs(t *testing.T) []int {
	allowed := affinity(0)
	if len(allowed) < 2 {
		t.Skip("pinning cannot be seen with fewer than two CPUs")
	}
	restore, err := numa.Pin(allowed[0])
	if err != nil {
		t.Skip(err)
	}
	if err := restore(); err != nil {
		t.Fatal(err)
	}
	return allowed
}

// workerAffinities keeps all workers busy for a while, then returns the CPUs of
// each one's thread, in order.
func workerAffinities(t *testing.T, pool *sched.Pool, while time.Duration) [][]int {
	seen := make([][]int, pool.Workers())
	g, before, after := dag.New(), rendezvous(len(seen)), rendezvous(len(seen))
	for i := range seen {
		warmUp := g.Add(func(ctx context.Context) error { _ = before(ctx); time.Sleep(while); return nil })
		g.Add(func(ctx context.Context) error { seen[i] = affinity(0); return after(ctx) }).After(warmUp)
	}
	mustRun(t, pool, g)
	slices.SortFunc(seen, slices.Compare)
	return seen
}

func TestPinningPolicies(t *testing.T) {
	allowed := allowedCPUs(t)
	n, last := len(allowed), allowed[len(allowed)-1]
	oneEach := slices.Collect(slices.Chunk(allowed, 1))
	unpinned := func(workers int) [][]int { return slices.Repeat([][]int{allowed}, workers) }
	for name, c := range map[string]struct {
		pool *sched.Pool
		want [][]int
	}{
		"on":                  {newPool(t, n, sched.WithPinning(sched.PinOn)), oneEach},
		"off":                 {newPool(t, n, sched.WithPinning(sched.PinOff)), unpinned(n)},
		"auto, on all CPUs":   {newPool(t, n), oneEach},
		"auto, on fewer":      {newPool(t, n-1), unpinned(n - 1)},
		"auto, on more":       {newPool(t, n+1), unpinned(n + 1)},
		"two workers, on one": {newPool(t, 2, sched.WithCPUs(last)), [][]int{{last}, {last}}},
	} {
		if got := workerAffinities(t, c.pool, 10*time.Millisecond); fmt.Sprint(got) != fmt.Sprint(c.want) {
			t.Errorf("%s: the workers may run on %v, want %v", name, got, c.want)
		}
	}
}

func TestCloseRestoresEveryThread(t *testing.T) {
	allowed := allowedCPUs(t)
	pool := newPool(t, len(allowed), sched.WithPinning(sched.PinOn))
	for seed := range uint64(100) { // with waits, panics and Goexit
		if err := runTrial(pool, seed, newLimits()); err != nil {
			t.Fatal(err)
		}
	}
	pool.Close()
	threads, err := os.ReadDir("/proc/self/task")
	if err != nil {
		t.Skip(err)
	}
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name())
		if got := affinity(id); got != nil && !slices.Equal(got, allowed) {
			t.Errorf("thread %d may run on %v, want %v", id, got, allowed)
		}
	}
}
