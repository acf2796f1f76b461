package dag_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
)

func nothing(context.Context) error { return nil }

func TestMistakesNameTheTaskAndTheCause(t *testing.T) {
	for want, build := range map[string]func(g *dag.Graph) *dag.Task{
		"has a nil function": func(g *dag.Graph) *dag.Task { return g.Add(nil) },
		"a nil function":     func(g *dag.Graph) *dag.Task { return g.Expand(nil) },
		"nil function":       func(g *dag.Graph) *dag.Task { return g.Async(nil) },
		"holds a NaN":        func(g *dag.Graph) *dag.Task { return g.Add(nothing).Reads(math.NaN()) },
		"a nil limit":        func(g *dag.Graph) *dag.Task { return g.Add(nothing).Limit(nil) },
		"a limit of 0":       func(g *dag.Graph) *dag.Task { return g.Add(nothing).Limit(new(dag.Limit)) },
		"a limit of -2":      func(g *dag.Graph) *dag.Task { return g.Add(nothing).Limit(dag.NewLimit(-2)) },
		"func(), which cannot be": func(g *dag.Graph) *dag.Task {
			return g.Add(nothing).Reads(1, 2, 3, 4, 5, 6, 7, 8, 9).Updates(func() {})
		},
		"priority 32":              func(g *dag.Graph) *dag.Task { return g.Add(nothing).Priority(dag.MaxPriority + 1) },
		"priority -1":              func(g *dag.Graph) *dag.Task { return g.Add(nothing).Priority(-1) },
		"cost -1":                  func(g *dag.Graph) *dag.Task { return g.Add(nothing).Cost(-1) },
		"cost NaN":                 func(g *dag.Graph) *dag.Task { return g.Add(nothing).Cost(math.NaN()) },
		"cost +Inf":                func(g *dag.Graph) *dag.Task { return g.Add(nothing).Cost(math.Inf(1)) },
		"node -1":                  func(g *dag.Graph) *dag.Task { return g.Add(nothing).Node(-1) },
		"another graph":            func(g *dag.Graph) *dag.Task { return g.Add(nothing).After(dag.New().Add(nothing)) },
		"[]int, which cannot be":   func(g *dag.Graph) *dag.Task { return g.Add(nothing).Reads([]int{1}) },
		"float64, which cannot be": func(g *dag.Graph) *dag.Task { return g.Add(nothing).Writes(math.NaN()) },
		"<nil>, which cannot be":   func(g *dag.Graph) *dag.Task { return g.Add(nothing).Writes(nil) },
	} {
		g := dag.New()
		build(g).Name("culprit")
		if err := g.Validate(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), `"culprit"`) {
			t.Errorf("got %v, want an error with the task's name and %q", err, want)
		}
	}
}

func TestCycleNamesOnlyItsOwnTasks(t *testing.T) {
	g := dag.New()
	downstream := g.Add(nothing).Name("downstream")
	upstream := g.Add(nothing).Name("upstream")
	a := g.Add(nothing).Name("a").After(upstream).Writes("x")
	unnamed := g.Add(nothing).Reads("x")
	c := g.Add(nothing).Name("c").After(unnamed)
	a.After(c)
	downstream.After(c)
	err := g.Validate()
	if want := `: "a" -> #3 -> "c" -> "a"`; !errors.Is(err, dag.ErrCycle) || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v, want ErrCycle ending in %s", err, want)
	}
	if _, err := g.Span(); !errors.Is(err, dag.ErrCycle) {
		t.Errorf("Span gave %v, want ErrCycle", err)
	}
}

func TestCyclesOfOneAndOfMany(t *testing.T) {
	for length, want := range map[int]string{1: "#0 -> #0", 1000: "#31 -> (968 more) -> #0"} {
		g := dag.New()
		first := g.Add(nothing)
		last := first
		for range length - 1 {
			last = g.Add(nothing).After(last)
		}
		first.After(last)
		if err := g.Validate(); !errors.Is(err, dag.ErrCycle) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want ErrCycle ending in %s", err, want)
		}
	}
}

func TestAnEdgeMayPointToAnEarlierTask(t *testing.T) {
	var g dag.Graph
	late := g.Add(nothing).Cost(2)
	early := g.Add(nothing).Cost(3)
	late.After(early, nil, early)
	if span, err := g.Span(); span != 5 || err != nil {
		t.Errorf("Span = %v, %v; want 5", span, err)
	}
}

func ExampleGraph_Span() {
	var x, y, z float64
	g := dag.New()
	g.Add(nothing).Writes(&x).Cost(1)
	g.Add(nothing).Reads(&x).Writes(&y).Cost(4)
	g.Add(nothing).Reads(&x).Writes(&z).Cost(2)
	g.Add(nothing).Reads(&y, &z).Cost(1)

	span, err := g.Span()
	fmt.Println(g.Len(), g.Work(), span, err)
	// Output: 4 8 6 <nil>
}
