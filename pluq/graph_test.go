package pluq_test

import (
	"bytes"
	"context"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

// mustPrecede returns the tasks that end before the given one can start.
func mustPrecede(tr *trace.Trace, task int) map[int]bool {
	children := map[int][]int{}
	for i, t := range tr.Tasks {
		children[t.Parent] = append(children[t.Parent], i)
	}
	before, done := map[int]bool{}, map[int]bool{}
	var started, finished func(int)
	started = func(i int) {
		if parent := tr.Tasks[i].Parent; parent != trace.NoParent && !before[parent] {
			before[parent] = true
			started(parent)
		}
		for _, earlier := range tr.Tasks[i].After {
			finished(earlier)
		}
	}
	finished = func(i int) {
		if !done[i] {
			done[i], before[i] = true, true
			started(i)
			for _, child := range children[i] {
				finished(child)
			}
		}
	}
	started(task)
	return before
}

func TestNoPathJoinsFAndGAndH(t *testing.T) {
	a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(1009)), 64, 64, 32, 1))
	tr := must(trace.Record(t.Context(), func(ctx context.Context) error {
		return errorOf(pluq.Decompose(ctx, a, pluq.WithCutoff(32), pluq.WithTiles(tiles.WithTileSize(16))))
	}))
	named := func(name string) int {
		i := slices.IndexFunc(tr.Tasks, func(task trace.Task) bool { return task.Name == name })
		if i < 0 {
			t.Fatalf("no task is called %s", name)
		}
		return i
	}
	a1, r, middle := named("PLUQ(A1)"), named("PLUQ(R)"), []int{named("PLUQ(F)"), named("PLUQ(G)"), named("MM H")}
	for _, x := range middle {
		before := mustPrecede(tr, x)
		if !before[a1] || !mustPrecede(tr, r)[x] {
			t.Errorf("%s does not lie between PLUQ(A1) and PLUQ(R)", tr.Tasks[x].Name)
		}
		for _, y := range middle {
			if before[y] {
				t.Errorf("%s waits for %s", tr.Tasks[x].Name, tr.Tasks[y].Name)
			}
		}
	}
}

// meeting is a context whose first two callers from inside a base case wait for each other.
type meeting struct {
	context.Context
	mutex   sync.Mutex
	inside  int
	arrived chan struct{}
	missed  bool
}

func (m *meeting) Err() error {
	if !calledFrom("pluq.(*search).open") {
		return nil
	}
	m.mutex.Lock()
	if m.inside++; m.inside == 2 && !m.missed {
		close(m.arrived)
	}
	m.mutex.Unlock()
	select {
	case <-m.arrived:
	case <-time.After(20 * time.Second): // only so that a failure ends
		m.mutex.Lock()
		defer m.mutex.Unlock()
		m.missed = true
		return context.DeadlineExceeded
	}
	return nil
}

func calledFrom(function string) bool { return bytes.Contains(debug.Stack(), []byte(function)) }

// A1 and R are zero or empty, and the pivots of F and G are off the diagonal. Each stops in
// its search until the other is there too.
func TestTwoWorkersAreInsideFAndGAtOnce(t *testing.T) {
	a := literal(1009, []uint64{0, 0, 0, 2}, []uint64{0, 0, 3, 4}, []uint64{0, 6, 1, 1}, []uint64{7, 8, 1, 1})
	ctx := &meeting{Context: t.Context(), arrived: make(chan struct{})}
	d := must(pluq.Decompose(ctx, a, pluq.WithCutoff(2), pluq.WithPool(poolOf(t, 2)), pluq.WithTiles(tiles.WithTileSize(2))))
	if ctx.inside < 2 || ctx.missed || d.Rank() != 4 {
		t.Errorf("%d arrivals, missed: %t, rank %d", ctx.inside, ctx.missed, d.Rank())
	}
}
