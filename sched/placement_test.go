package sched

import (
	"context"
	"slices"
	"sync"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/numa"
)

// absent is added to the numbers of made-up CPUs, so that the kernel refuses to
// pin to them and the pools run unpinned.
const absent = 20000

// twoSockets has CPUs 0 and 1 on node 0, 2 and 3 on node 1, and 4 to 7 as their siblings.
func twoSockets() *numa.Topology {
	machine := &numa.Topology{Nodes: []numa.Node{{ID: 0}, {ID: 1}}}
	for i := range 8 {
		node := i % 4 / 2
		machine.CPUs = append(machine.CPUs, numa.CPU{ID: absent + i, Core: absent + i%4, Cache: absent + 2*node, Socket: node, Node: node})
		machine.Nodes[node].CPUs = append(machine.Nodes[node].CPUs, absent+i)
	}
	return machine
}

func poolOnTwoSockets(t *testing.T, options ...Option) *Pool {
	pool, err := newPoolOn(twoSockets(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return pool
}

func cpusOf(workers []*worker) (cpus []int) {
	for _, w := range workers {
		cpus = append(cpus, w.cpu.ID-absent)
	}
	return cpus
}

func TestWorkersFillCoresBeforeSiblings(t *testing.T) {
	pool := poolOnTwoSockets(t, WithWorkers(4), WithCPUs(absent+7, absent+4, absent))
	if got, want := cpusOf(pool.workers), []int{0, 7, 4, 0}; !slices.Equal(got, want) {
		t.Errorf("the workers are on CPUs %v, want %v", got, want)
	}
}

func TestWorkersStealFromTheNearestFirst(t *testing.T) {
	pool := poolOnTwoSockets(t, WithWorkers(8))
	s := pool.newShare()
	for i, w := range pool.workers {
		w.attach(s)
		w.lane.own(0).Push(&job{index: int32(i)})
	}
	var got []int32
	for j := pool.workers[2].steal(0); j != nil; j = pool.workers[2].steal(0) {
		got = append(got, j.index)
	}
	if want := []int32{6, 3, 7, 4, 5, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("worker 2 stole from %v, want %v", got, want)
	}
}

// Both workers are busy while the tasks become ready, and then each takes one.
func TestTasksGoToTheNodeTheyPrefer(t *testing.T) {
	pool := poolOnTwoSockets(t, WithWorkers(2), WithCPUs(absent, absent+2))
	for round := range 20 {
		var busy, queued, taken sync.WaitGroup
		busy.Add(2)
		queued.Add(1)
		taken.Add(2)
		g := dag.New()
		g.Add(func(context.Context) error { busy.Done(); queued.Wait(); return nil })
		gate := g.Add(func(context.Context) error { busy.Done(); busy.Wait(); return nil })
		g.Add(func(context.Context) error { queued.Done(); return nil }).After(gate).Priority(1)
		for _, node := range []int{round % 2, 1 - round%2} {
			g.Add(func(ctx context.Context) error {
				if got := runnerOf(ctx).worker.cpu.Node; got != node {
					t.Errorf("a task for node %d ran on node %d", node, got)
				}
				taken.Done()
				taken.Wait()
				return nil
			}).After(gate).Node(node)
		}
		if err := pool.Run(t.Context(), g); err != nil {
			t.Fatal(err)
		}
	}
}

func TestANodeIsOnlyAHint(t *testing.T) {
	pool := poolOnTwoSockets(t, WithWorkers(8))
	for _, node := range []int{1, 99} {
		var all sync.WaitGroup
		all.Add(8)
		g := dag.New()
		g.Expand(func(_ context.Context, sub *dag.Graph) error {
			for range 8 {
				sub.Add(func(context.Context) error { all.Done(); all.Wait(); return nil })
			}
			return nil
		}).Node(node)
		if err := pool.Run(t.Context(), g); err != nil {
			t.Fatal(err)
		}
	}
}
