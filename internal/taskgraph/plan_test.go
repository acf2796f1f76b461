package taskgraph

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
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
		var reads, writes [tasks]uint
		for range random.IntN(30) {
			task, datum, write := random.Int32N(tasks), random.IntN(data), random.IntN(3) == 0
			g.tasks.at(task).Access(datum, write)
			if reads[task] |= 1 << datum; write {
				writes[task] |= 1 << datum
			}
		}
		plan, err := g.Plan()
		if err != nil {
			t.Fatal(err)
		}
		var got, want [tasks]uint // the set of tasks that must follow each
		for i := int32(tasks - 1); i >= 0; i-- {
			for _, s := range plan.Successors(i) {
				got[i] |= 1<<s | got[s]
			}
			for j := i + 1; j < tasks; j++ {
				if writes[i]&reads[j] != 0 || reads[i]&writes[j] != 0 {
					want[i] |= 1<<j | want[j]
				}
			}
		}
		if got != want {
			t.Fatalf("seed %d: followers are %b, want %b", seed, got, want)
		}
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
			got = append(got, plan.Priority(i, inherited))
		}
		if !slices.Equal(got, want) {
			t.Errorf("inheriting %d: priorities are %v, want %v", inherited, got, want)
		}
	}
}
