package taskgraph

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/internal/taskgraph/limit"
)

func nothing(context.Context) error { return nil }

// The inferred edges must order exactly the pairs that a chain of conflicts
// orders, whatever the order in which the accesses were declared.
func TestInferredEdgesOrderExactlyTheConflicts(t *testing.T) {
	const tasks, data = 12, 4
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		var g Graph
		for range tasks {
			g.Add(nothing)
		}
		var modes [tasks][data]Mode
		for range random.IntN(40) {
			task, datum := random.Int32N(tasks), random.IntN(1+int(seed%data))
			mode := []Mode{Read, Read, Update, Update, Write}[random.IntN(5)]
			g.tasks.at(task).Access(datum, mode)
			modes[task][datum] |= mode
		}
		plan, err := g.Plan()
		if err != nil {
			t.Fatal(err)
		}
		var followers func(i int32) uint
		followers = func(i int32) (set uint) {
			for _, s := range plan.Successors(i) {
				set |= 1<<s | followers(s)
			}
			return set & (1<<tasks - 1)
		}
		var got, want [tasks]uint // the set of tasks that must follow each
		for i := int32(tasks - 1); i >= 0; i-- {
			got[i] = followers(i)
			for j := i + 1; j < tasks; j++ {
				commute := false
				for datum := range data {
					a, b := modes[i][datum], modes[j][datum]
					if commute = commute || a == Update && b == Update; a != 0 && b != 0 && a|b == Write {
						want[i] |= 1<<j | want[j]
					}
				}
				shared := slices.ContainsFunc(plan.Limits(i), func(l *limit.Limit) bool { return slices.Contains(plan.Limits(j), l) })
				if shared && !commute || commute && !shared && got[i]>>j&1 == 0 {
					t.Fatalf("seed %d: tasks %d and %d share a limit: %v, and an update: %v", seed, i, j, shared, commute)
				}
			}
		}
		if got != want {
			t.Fatalf("seed %d: followers are %b, want %b", seed, got, want)
		}
	}
}

func TestManyReadersAndUpdatersTakeFewEdges(t *testing.T) {
	const tasks = 3000
	var g Graph
	for i := range tasks {
		g.Add(nothing).Access("x", []Mode{Read, Update}[i/1000%2])
	}
	if plan, err := g.Plan(); err != nil || len(plan.successors) > 3*tasks {
		t.Errorf("%d edges, with error %v", len(plan.successors), err)
	}
}

func TestCriticalPathPriorities(t *testing.T) {
	var g Graph
	g.PrioritizeCriticalPath()
	head, tail, aside, fixed := g.Add(nothing), g.Add(nothing), g.Add(nothing), g.Add(nothing)
	tail.After(head)
	head.SetCost(21)
	tail.SetCost(10)
	aside.SetCost(0)
	fixed.SetPriority(3)
	plan, err := g.Plan()
	if err != nil {
		t.Fatal(err)
	}
	for inherited, want := range map[uint8][]uint8{0: {31, 10, 0, 3}, 28: {31, 29, 28, 3}} {
		var got []uint8
		for i := range plan.Len() {
			got = append(got, plan.Priority(i, inherited, 0))
		}
		if !slices.Equal(got, want) {
			t.Errorf("inheriting %d: priorities are %v, want %v", inherited, got, want)
		}
	}
}
